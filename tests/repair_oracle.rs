//! `repair` on random damage, against `parse` on every edit of one token.

use sdt_runtime::sdt;
use std::ops::Range;

mod support;
use support::Counted;

/// Defines `$name`, whose value is its tokens, each list followed by its depth.
macro_rules! lists {
    ($name:ident $($tokens:tt)*) => {
        sdt! {
            grammar $name(made: &mut usize);
            $($tokens)*
            pub All(syn out: String) -> (E ";")* where { E.depth = Counted::new(0); All.out = E.out.iter().map(|it| format!("{it};")).collect(); };
            E(auto inh depth: Counted, syn out: String) -> T ++ "+" => { T.out.join("+") };
            T(auto inh depth: Counted, syn out: String)
                -> "x" => { *made += 1; "x".into() }
                |  "[" E ** "," "]" where {
                       E.depth = Counted::new(T.depth.value + 1);
                       T.out = format!("[{}]{}", E.out.join(","), T.depth.value);
                   };
        }
    };
}

lists!(Text);
lists!(Own input char; token "x" = 'x'; token "+" = '+'; token "," = ','; token ";" = ';'; token "[" = '['; token "]" = ']';);

const TOKENS: [&str; 6] = ["x", "+", ",", ";", "[", "]"];

fn expression(rng: &mut fastrand::Rng, depth: usize) -> String {
    match rng.usize(..1 + depth.min(2)) {
        0 => "x".into(),
        1 => format!("[{}]", Vec::from_iter((0..rng.usize(..3)).map(|_| expression(rng, depth - 1))).join(",")),
        _ => format!("{}+{}", expression(rng, depth - 1), expression(rng, depth - 1)),
    }
}

fn spliced(text: &str, range: Range<usize>, new: &str) -> String {
    [&text[..range.start], new, &text[range.end..]].concat()
}

/// Whether inserting or deleting one token at one of `places` makes `text` valid.
fn is_one_token_off(text: &str, mut places: Range<usize>) -> bool {
    places.any(|at| {
        let deleted = (at < text.len()).then(|| spliced(text, at..at + 1, ""));
        TOKENS
            .iter()
            .map(|new| spliced(text, at..at, new))
            .chain(deleted)
            .any(|text| Text::parse(&text, &mut 0).is_ok())
    })
}

#[test]
fn the_value_is_that_of_the_text_with_the_fixes_applied() {
    let (mut rng, mut near_misses) = (fastrand::Rng::with_seed(1), 0);
    for round in 0..3_000 {
        let mut text: String = (0..rng.usize(1..5)).map(|_| expression(&mut rng, 3) + ";").collect();
        for _ in 0..round % 4 {
            let (at, new) =
                (rng.usize(..=text.len()), rng.choice(["", "", "@"].into_iter().chain(TOKENS).collect::<Vec<_>>()));
            text = spliced(&text, at..text.len().min(at + rng.usize(..2)), new.unwrap());
        }
        let (tokens, mut made) = (text.char_indices().map(|(at, token)| (token, at..at + 1)), [0; 2]);
        let outcomes = [(Text::All.repair(&text, &mut made[0]), 8), (Own::All.repair(tokens, &mut made[1]), 0)];
        for (((value, errors), back_up), made) in outcomes.into_iter().zip(made) {
            let (mut mended, mut changes) = (text.clone(), 0);
            for fix in errors.iter().rev().map(|error| error.fix().unwrap()) {
                let advice = fix.to_string();
                let new = advice.strip_prefix("insert").or(advice.split(" with ").nth(1)).unwrap_or_default();
                let new: String = new.split('"').skip(1).step_by(2).collect();
                changes += fix.span().len() + new.len();
                mended = spliced(&mended, fix.span(), &new);
            }
            let value = value.unwrap();
            assert_eq!(Text::parse(&mended, &mut 0).ok().as_ref(), Some(&value), "{text} became {mended}");
            assert_eq!(made, value.matches('x').count(), "{text}");
            let first = Text::parse(&text, &mut 0).err();
            assert_eq!(
                errors.first().map(|it| (it.span(), it.expected())),
                first.as_ref().map(|it| (it.span(), it.expected()))
            );
            let at = first.map(|error| error.span().start);
            if at.is_some_and(|at| is_one_token_off(&text, at.saturating_sub(back_up)..at + 1)) {
                assert_eq!(changes, 1, "{text} became {mended}");
                near_misses += 1;
            }
        }
        assert_eq!(Counted::alive(), 0);
    }
    assert!(near_misses > 1_000, "only {near_misses}");
}
