//! Hard input, and what must hold of the errors that it draws.

/// Seeded hard input: arbitrary text, and `valid` texts with parts cut, repeated or put in.
pub fn hard_inputs(valid: &[impl AsRef<str>], count: u64) -> impl Iterator<Item = String> {
    const ODD: [char; 12] = ['\0', '\n', '\r', '\t', '"', '\\', 'é', '漢', '😀', '\u{feff}', '\u{2003}', '\u{301}'];
    (0..count).map(move |seed| {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut text: Vec<char> = valid[rng.usize(..valid.len())].as_ref().chars().filter(|_| seed % 10 > 0).collect();
        for _ in 0..rng.usize(1..if text.is_empty() { 12 } else { 4 }) {
            let (start, at) = (rng.usize(..=text.len()), rng.usize(..=text.len()));
            let part = start..text.len().min(start + rng.usize(..5));
            match rng.u32(..5) {
                0 => drop(text.drain(part)),
                1 | 2 => drop(text.splice(at..at, text[part].to_vec())),
                3 => text.insert(at, rng.char(' '..='~')),
                _ => text.insert(at, rng.choice(ODD).unwrap()),
            }
        }
        text.into_iter().collect()
    })
}

/// Checks that an error lies on character boundaries, at the line and column that it says.
pub fn assert_sound<E>(error: &sdt_runtime::Error<E>, text: &str) {
    assert!(text.get(error.span()).is_some(), "{error} in {text:?}");
    let before = &text[..error.span().start];
    let lines: Vec<&str> = before.strip_prefix('\u{feff}').unwrap_or(before).split('\n').collect();
    assert_eq!((error.line(), error.column()), (lines.len(), lines[lines.len() - 1].chars().count() + 1), "{text:?}");
    assert!(!error.to_string().contains('\n') && error.snippet("file", text).starts_with("error"));
    let place = format!("--> file:{}:{}\n", error.line(), error.column());
    assert!(error.snippet("file", text).contains(&place), "{error} in {text:?}:\n{}", error.snippet("file", text));
}
