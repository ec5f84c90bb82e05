//! Python's line structure: prints each `NEWLINE`, `INDENT` and `DEDENT` of a file, with the line on which the
//! token before it ends. They are those of Python's own `tokenize`.
//!
//!     cargo run --example python_lines -- FILE...

#[path = "support/files.rs"]
mod files;

use sdt_runtime::sdt;
use std::io::Write;

sdt! {
    grammar Python(found: &mut Vec<(&'static str, usize)>);
    // A source file names its own encoding.
    input [u8];

    lines Newline Indent Dedent;
    brackets "(" ")" "[" "]" "{" "}";
    skip r"[ \t\f\r\n]+";
    skip br"#[^\n]*";
    skip r"\\\r?\n" joins;

    token Word = br#"[^ \t\f\r\n#\\'"()\[\]{}]+"#;
    token Short = br#"(?s)'([^'\\\n]|\\.|\\\r\n)*'|"([^"\\\n]|\\.|\\\r\n)*""#;
    token Long = br#"(?s)'''([^\\]|\\.)*?'''|"""([^\\]|\\.)*?""""#;

    pub File -> Statement*;
    Statement -> Line | Line Indent { found.push(("INDENT", Indent.span.end)); } Statement+ Dedent {
        found.push(("DEDENT", Dedent.span.end));
    };
    Line -> Atom+ Newline { found.push(("NEWLINE", Newline.span.end)); };
    Atom -> Word | Short | Long | Group<"(", ")"> | Group<"[", "]"> | Group<"{", "}">;
    Group<Open, Close> -> Open Atom* Close;
}

fn structure(source: &[u8]) -> Result<String, sdt_runtime::Error> {
    let (mut found, mut out, mut line, mut counted) = (Vec::new(), String::new(), 1, 0);
    Python::parse(source, &mut found)?;
    for (name, offset) in found {
        line += source[counted..offset].iter().filter(|&&byte| byte == b'\n').count();
        counted = offset;
        out += &format!("{name} {line}\n");
    }
    Ok(out)
}

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        let source = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        let out =
            structure(source).map_err(|error| files::report(name, &error, &error.snippet_of_bytes(name, source)))?;
        std::io::stdout().write_all(out.as_bytes()).map_err(|error| error.to_string())
    })
}

#[test]
fn finds_the_blocks() {
    let source = b"if (a,\nb): # c\n\n  '''d\n'''\\\n e\nf";
    assert_eq!(structure(source).unwrap(), "NEWLINE 2\nINDENT 2\nNEWLINE 6\nDEDENT 6\nNEWLINE 7\n");
}
