//! Compares random lexers that have a mode and `lines` with a plain loop that follows the reference.

use crate::lexicon::{Lexicon, Neighbours, ignores_case};
use crate::lexing::{Parser, Shifted, phrase};
use sdt_runtime::{ErrorKind, sdt};

/// The numbers that the grammars log. The tokens of the main mode start at 0.
const INNER: usize = Neighbours::INNER;
const NEWLINE: usize = 20;
const INDENT: usize = 21;
const DEDENT: usize = 22;

/// The width of the blanks that start `line`, with tabs 8 columns apart and 1.
fn widths(line: &str) -> [usize; 2] {
    let blanks = line.chars().take_while(|&character| character != '\n' && character.is_whitespace());
    [8, 1].map(|tab| {
        blanks.clone().fold(0, |width, blank| if blank == '\t' { width / tab * tab + tab } else { width + 1 })
    })
}

/// The `Indent` or the `Dedent`s before a line, as CPython's tokenizer finds them.
fn indentation(levels: &mut Vec<[usize; 2]>, [wide, narrow]: [usize; 2]) -> Option<Vec<usize>> {
    let [top, narrow_top] = *levels.last()?;
    if wide > top {
        levels.push([wide, narrow]);
        return (narrow > narrow_top).then(|| vec![INDENT]);
    }
    let level = levels.iter().position(|&level| level == [wide, narrow])?;
    Some(levels.drain(level + 1..).map(|_| DEDENT).collect())
}

/// Where the first token from `start` on begins, if it continues the line before.
fn continuation(lexicon: &Lexicon, rules: &Neighbours, text: &str, mut start: usize) -> Option<usize> {
    loop {
        start = match lexicon.longest(text, start) {
            Some((pattern, end)) if pattern >= lexicon.token_count => end,
            Some((pattern, _)) => return rules.joins_before.contains(&pattern).then_some(start),
            None => text[start..].starts_with([' ', '\t']).then_some(start + 1)?,
        };
    }
}

fn expected(
    [outer, inner]: [&Lexicon; 2],
    rules: &Neighbours,
    text: &str,
    shifted: &mut Shifted,
) -> Option<(ErrorKind, usize)> {
    let (mut start, mut last_end, mut is_inside, mut brackets) = (0, 0, false, 0);
    // Where the line starts, while it has no token.
    let (mut levels, mut line) = (vec![[0, 0]], Some(0));
    let (mut may_end, mut opened) = (true, 0);
    while start < text.len() {
        let lexicon = if is_inside { inner } else { outer };
        let found = lexicon.longest(text, start);
        if let Some((_, end)) = found.filter(|&(pattern, _)| pattern >= lexicon.token_count) {
            let line_break = text[start..end].rfind('\n').filter(|_| !is_inside && brackets == 0);
            start = match (line_break, line, continuation(outer, rules, text, end)) {
                (None, ..) => end,
                (_, None, _) if !may_end => end,
                (_, None, Some(token)) => token,
                (Some(index), ..) => {
                    shifted.extend(line.replace(start + index + 1).is_none().then_some((NEWLINE, last_end..last_end)));
                    end
                }
            };
            continue;
        }
        if found.is_none() && is_inside && may_end && brackets == 0 && text[start..].starts_with('\n') {
            return Some((ErrorKind::UnexpectedToken, last_end));
        } else if found.is_none() && line.is_some() && text[start..].starts_with([' ', '\t']) {
            start += 1;
            continue;
        }
        if let Some(line) = line.take() {
            let Some(tokens) = indentation(&mut levels, widths(&text[line..])) else {
                return Some((ErrorKind::InvalidToken, start));
            };
            shifted.extend(tokens.into_iter().map(|token| (token, last_end..last_end)));
        }
        let Some((pattern, end)) = found else { return Some((ErrorKind::InvalidToken, start)) };
        let token = if is_inside { INNER + pattern } else { pattern };
        shifted.push((token, start..end));
        shifted.extend((token == INNER).then(|| phrase(&text[opened..end], opened..end)));
        opened = if token == 0 { start } else { opened };
        may_end = rules.ends_after.as_ref().is_none_or(|listed| listed.contains(&token));
        is_inside ^= pattern == 0;
        brackets = (brackets + usize::from(token == 1)).saturating_sub(usize::from(token == 2));
        (start, last_end) = (end, end);
        if text[..end].ends_with('\n') && !is_inside && brackets == 0 && may_end {
            match continuation(outer, rules, text, end) {
                Some(token) => start = token,
                None => {
                    shifted.push((NEWLINE, end..end));
                    line = Some(end);
                }
            }
        }
    }
    if !is_inside && brackets == 0 {
        let ending =
            (line.is_none() && may_end).then_some(NEWLINE).into_iter().chain(levels[1..].iter().map(|_| DEDENT));
        shifted.extend(ending.map(|token| (token, last_end..last_end)));
    }
    is_inside.then_some((ErrorKind::UnexpectedEnd, start))
}

pub fn text([outer, inner]: [&Lexicon; 2], pieces: usize, rng: &mut fastrand::Rng) -> String {
    let piece = |_| match rng.usize(..8) {
        0 => outer.patterns[0].sample(rng) + &inner.text(rng) + &inner.patterns[0].sample(rng),
        1..=3 => "\n".to_owned() + rng.choice(["", "", " ", "  ", "\t", "\n", "\t "]).unwrap(),
        _ => outer.patterns[rng.usize(1..outer.patterns.len())].sample(rng),
    };
    (0..pieces).map(piece).collect()
}

fn check(seed: u64, parsers: [Parser; 2]) {
    let (outer, inner, rng) =
        (Lexicon::for_lines(seed), Lexicon::random(!seed, ignores_case(seed)), &mut fastrand::Rng::with_seed(seed));
    let (rules, mut line_ends) = (Neighbours::random(seed, &outer), 0);
    for _ in 0..400 {
        let (text, mut all) = (text([&outer, &inner], 12, rng), Vec::new());
        let failure = expected([&outer, &inner], &rules, &text, &mut all);
        line_ends += all.iter().filter(|token| token.0 == NEWLINE).count();
        for parse in parsers {
            let mut shifted = Vec::new();
            let error = parse(&text, &mut shifted).err().map(|error| (error.kind(), error.span().start));
            assert_eq!((&shifted, error), (&all, failure), "on {text:?}");
        }
    }
    assert!(line_ends > 0);
}

include!(concat!(env!("OUT_DIR"), "/layers.rs"));
