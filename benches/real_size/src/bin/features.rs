//! What each feature costs: one language of statements, without it and with it.
//!
//!     cargo run --release --bin features

#[path = "../../../src/race.rs"]
#[allow(dead_code)]
mod race;

use fastrand::Rng;
use race::{Contestant, race};
use sdt_runtime::sdt;
use std::hint::black_box;

/// `$statement` and `$factor` are more alternatives. `$skipping` and `$extension` follow the patterns of white space and numbers.
macro_rules! language {
    ($name:ident($types:ident) { $($declaration:tt)* } [$($statement:tt)*] [$($factor:tt)*] $(skip $skipping:tt)? $(number [$($extension:tt)*])?) => {
        sdt! {
            grammar $name($types: &[&str]);
            skip r"[ \n]+" $($skipping)?;
            $($declaration)*
            token Id = r"[a-z][a-z0-9]*";
            token Num(val: u64) = r"[0-9]+" $($($extension)*)? { Num.val = Num.text.parse()?; };

            pub Block(auto inh depth: u64, syn sum: u64)
                -> Block1 S => { Block1.sum.rotate_left(1) ^ S.sum }
                |  empty => { $types.len() as u64 };
            S(auto inh depth: u64, syn sum: u64)
                -> Id "=" E ";" => { E.val ^ S.depth }
                |  "print" E ";" => { E.val }
                |  "while" "(" E ")" "{" Block "}" where { Block.depth = S.depth + 1; S.sum = E.val ^ Block.sum; }
                $($statement)*;
            E(auto syn val: u64) -> E1 "+" T => { E1.val.wrapping_add(T.val) } | T;
            T(auto syn val: u64) -> T1 "*" F => { T1.val.wrapping_mul(F.val) } | F;
            F(auto syn val: u64) -> Num | "(" E ")" | Id => { Id.text.len() as u64 } $($factor)*;
        }
    };
}

language!(Plain(types) {} [] []);
language!(Recovering(types) {} [| error ";" => { 0 }] []);
language!(Soft(types) { contextual "print"; } [] []);
language!(Guarded(types) { token Type = r"[a-z][a-z0-9]*" if { types.contains(&Type.text) }; } [] [| Type => { 1 }]);
language!(Asking(types) {} [] [| Id if { types.contains(&Id.text) } => { 1 }]);
language!(Skipping(types) {} [] [] skip { black_box(types); });
language!(Extending(types) {} [] [] number [extend |_, _| black_box(Some(0))]);
language!(Repairing(types) {} [] []);
language!(Walking(types) { evaluate tree; } [] []);
language!(Graph(types) { evaluate graph; } [] []);

fn expression(rng: &mut Rng, depth: usize) -> String {
    let names = ["count", "x", "total2", "i", "width", "previous", "n", "index"];
    let mut text = String::new();
    for index in 0..rng.usize(1..5) {
        text += if index == 0 { "" } else { [" + ", " + ", " * "][rng.usize(..3)] };
        text += &match rng.u8(..8) {
            0 if depth < 3 => format!("({})", expression(rng, depth + 1)),
            0..3 => rng.u32(..2000).to_string(),
            _ => names[rng.usize(..names.len())].into(),
        };
    }
    text
}

fn statement(rng: &mut Rng, depth: usize) -> String {
    let (indent, value) = ("  ".repeat(depth), expression(rng, 0));
    match rng.u8(..8) {
        0 if depth < 4 => {
            let body: String = (0..rng.usize(1..6)).map(|_| statement(rng, depth + 1)).collect();
            format!("{indent}while ({value}) {{\n{body}{indent}}}\n")
        }
        0..3 => format!("{indent}print {value};\n"),
        _ => format!("{indent}{} = {value};\n", ["result", "y", "offset"][rng.usize(..3)]),
    }
}

fn main() -> Result<(), String> {
    let (mut text, rng) = (String::new(), &mut Rng::with_seed(18));
    while text.len() < 4_000_000 {
        text += &statement(rng, 0);
    }
    const TYPES: &[&str] = &["fraction_t"];
    let contestants = vec![
        Contestant::of_value("plain", |text| Plain::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("recover", |text| Recovering::Block.recover(text, black_box(TYPES), 0).0),
        Contestant::of_value("a soft keyword", |text| Soft::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("a guard", |text| Guarded::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("a condition", |text| Asking::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("a skip's action", |text| Skipping::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("extend", |text| Extending::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("repair", |text| Repairing::Block.repair(text, black_box(TYPES), 0).0),
        Contestant::of_value("tree", |text| Walking::parse(text, black_box(TYPES), 0).ok()),
        Contestant::of_value("graph", |text| Graph::parse(text, black_box(TYPES), 0).ok()),
    ];
    race("a language of statements", &text, contestants).map(drop)
}
