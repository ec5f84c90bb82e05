//! Helpers for the tests. Each test crate uses some of them.
#![allow(dead_code, unused_imports, unused_macros)]

mod counted;
mod hard;

pub use counted::Counted;
pub use hard::{assert_sound, hard_inputs};

/// The `markers: N` of an explanation.
pub fn markers(explanation: &str) -> usize {
    explanation
        .lines()
        .nth(1)
        .and_then(|line| line.strip_prefix("markers: ")?.parse().ok())
        .expect("the second line counts markers")
}

/// Defines the same grammar and test once for each evaluator, in modules named after them.
macro_rules! under {
    ([$($evaluator:ident)*] $test:ident $grammar:tt $check:block) => {
        mod $test {
            #[allow(unused_imports)]
            use super::*;
            $($crate::support::under!(@one $evaluator $grammar $check);)*
        }
    };
    (@one $evaluator:ident { $($grammar:tt)* } $check:block) => {
        #[test]
        fn $evaluator() {
            sdt_runtime::sdt! { $($grammar)* evaluate $evaluator; }
            $check
        }
    };
}
pub(crate) use under;
