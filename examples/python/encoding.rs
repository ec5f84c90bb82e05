//! From the bytes of a file to the text that is parsed.

use sdt_runtime::Error;

const BOM: &[u8] = "\u{feff}".as_bytes();

/// The text without its byte-order mark. A lone carriage return becomes a line feed, so offsets stay as they are.
pub fn decode(bytes: &[u8]) -> (Vec<u8>, Option<Error<String>>) {
    let mut text = bytes.strip_prefix(BOM).unwrap_or(bytes).to_vec();
    for index in 0..text.len() {
        if text[index] == b'\r' && text.get(index + 1) != Some(&b'\n') {
            text[index] = b'\n';
        }
    }
    let objection = objection(&text, bytes.starts_with(BOM));
    let error = objection.map(|(offset, message)| Error::new(&text, offset..offset + 1, message));
    (text, error)
}

fn objection(text: &[u8], has_mark: bool) -> Option<(usize, String)> {
    if let Some((offset, declared)) = declaration(text) {
        let name = declared.to_ascii_lowercase().replace('_', "-");
        let is_utf8 = name == "utf-8" || name.starts_with("utf-8-") || (!has_mark && name == "utf8");
        if !is_utf8 && (has_mark || !text.is_ascii() || !extends_ascii(&name)) {
            return Some((offset, format!("the file declares the encoding {declared}; only UTF-8 is read")));
        }
    }
    if let Err(error) = std::str::from_utf8(text) {
        return Some((error.valid_up_to(), "this byte is not UTF-8; save the file as UTF-8".into()));
    } else if text.starts_with(BOM) {
        return Some((0, "a second byte-order mark".into()));
    }
    text.iter().position(|&byte| byte == 0).map(|offset| (offset, "source code cannot hold a zero byte".into()))
}

/// Whether a file of ASCII means the same in this encoding as in UTF-8.
fn extends_ascii(name: &str) -> bool {
    let is_latin =
        ["latin-1-", "iso-8859-1-", "iso-latin-1-"].iter().any(|prefix| format!("{name}-").starts_with(prefix));
    let words = Vec::from_iter(name.split('-').filter(|word| !word.is_empty())).join("_");
    let mut known = include_str!("encodings.txt").lines().skip(1).flat_map(str::split_whitespace);
    is_latin || known.any(|known| known == words || known == words.replace('.', "_"))
}

/// The offset and the name of the encoding that a comment in the first two lines declares.
fn declaration(text: &[u8]) -> Option<(usize, String)> {
    let mut offset = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n').take(2) {
        if !matches!(line.trim_ascii_start(), [] | [b'#', ..]) {
            return None;
        }
        for index in 0..line.len() {
            if let Some([b':' | b'=', rest @ ..]) = line[index..].strip_prefix(b"coding") {
                let rest = rest.trim_ascii_start();
                let name = rest.iter().take_while(|&it| it.is_ascii_alphanumeric() || b"-_.".contains(it));
                let name: String = name.map(|&byte| char::from(byte)).collect();
                if !name.is_empty() {
                    return Some((offset + line.len() - rest.len(), name));
                }
            }
        }
        offset += line.len();
    }
    None
}
