//! One language of assignments: as plain text, as bytes, with its strings in a mode, and with `lines`.

use sdt_benches::race::Contestant;
use sdt_runtime::sdt;

macro_rules! assignments {
    ($name:ident { $($lexing:tt)* } [$($end:tt)*] [$($string:tt)*]) => {
        sdt! {
            grammar $name;
            $($lexing)*
            skip r"[ \n]+";
            token Name = r"[a-z]+";
            token Num = r"[0-9]+";
            pub File(syn sum: u64) -> File1 Name "=" E $($end)* => { File1.sum + E.val } | empty => { 0 };
            E(auto syn val: u64) -> E1 "+" T => { E1.val + T.val } | T;
            T(auto syn val: u64) -> Name => { 1 } | Num => { Num.text.len() as u64 } | "(" E ")" | $($string)* => { 5 };
        }
    };
}

assignments!(Plain { token Str = r#""[^"]*""#; } [";"] [Str]);
assignments!(Bytes { input [u8]; token Str = br#""[^"]*""#; } [";"] [Str]);
assignments!(Modes { mode Quoted { token Text = r#"[^"]+"#; token Close = "\""; } } [";"] ["\"" Text Close]);
assignments!(Lines { lines Newline; brackets "(" ")"; skip ";"; token Str = r#""[^"]*""#; } [Newline] [Str]);

pub fn contestants() -> Vec<Contestant> {
    vec![
        Contestant::of_value("text", |text| Plain::parse(text).ok()),
        Contestant::of_value("bytes", |text| Bytes::parse(text.as_bytes()).ok()),
        Contestant::of_value("a mode", |text| Modes::parse(text).ok()),
        Contestant::of_value("lines", |text| Lines::parse(text).ok()),
    ]
}

/// About `size` bytes, with one assignment on each line.
pub fn input(size: usize) -> String {
    let (mut text, rng) = (String::new(), &mut fastrand::Rng::with_seed(15));
    let terms = ["count", "x", "1024", "7", "\"some words\"", "\"é\"", "(total + 12)"];
    while text.len() < size {
        let sum: Vec<&str> = (0..rng.usize(1..6)).map(|_| terms[rng.usize(..terms.len())]).collect();
        text += &format!("{} = {};\n", terms[rng.usize(..2)], sum.join(" + "));
    }
    text
}
