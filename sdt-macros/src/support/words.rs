//! Phrasing for messages.

/// `a`, `a and b`, `a, b and c`; past eight, a count of the rest.
pub fn listed(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.as_ref().to_owned()).collect();
    if items.len() > 8 {
        let rest = items.split_off(7).len();
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} {conjunction} {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// Like [`listed`], each in backticks.
pub fn quoted(items: impl IntoIterator<Item = impl AsRef<str>>, conjunction: &str) -> String {
    listed(items.into_iter().map(|item| format!("`{}`", item.as_ref())), conjunction)
}

/// The candidate that `word` is most likely a slip for.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let lower = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let word = lower(word);
    let scored = candidates.into_iter().map(|candidate| (distance(&word, &lower(candidate)), candidate));
    scored
        .filter(|(distance, _)| *distance <= word.len().div_ceil(3) && *distance < word.len())
        .min()
        .map(|(_, best)| best)
}

/// Edit distance, where swapping two neighbours counts as one edit.
fn distance(one: &[char], other: &[char]) -> usize {
    let mut table: Vec<Vec<usize>> = (0..=one.len()).map(|row| (row..=row + other.len()).collect()).collect();
    for row in 1..=one.len() {
        for column in 1..=other.len() {
            let replace = table[row - 1][column - 1] + usize::from(one[row - 1] != other[column - 1]);
            let mut best = replace.min(table[row - 1][column] + 1).min(table[row][column - 1] + 1);
            if row > 1 && column > 1 && one[row - 1] == other[column - 2] && one[row - 2] == other[column - 1] {
                best = best.min(table[row - 2][column - 2] + 1);
            }
            table[row][column] = best;
        }
    }
    table[one.len()][other.len()]
}

/// Text or bytes as a string literal.
pub fn literal(bytes: &[u8]) -> String {
    str::from_utf8(bytes).map_or_else(|_| format!("\"{}\"", bytes.escape_ascii()), |text| format!("{text:?}"))
}

/// `word`, and then what is left as the digits at its end are taken off one by one.
pub fn stems(word: &str) -> impl Iterator<Item = &str> {
    let shortest = word.trim_end_matches(|character: char| character.is_ascii_digit()).len();
    (shortest..=word.len()).rev().map(|length| &word[..length])
}
