//! The desk calculator of the textbooks. It is S-attributed, so it needs no marker.
//!
//!     cargo run --example desk -- "3*5+4n"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

sdt! {
    grammar Desk;
    inspect;

    skip r"\s+";
    token digit(val: u64) = r"[0-9]" { digit.val = digit.text.parse()?; };

    pub L(auto syn val: u64) -> E "n";
    E(auto syn val: u64) -> E1 "+" T => { E1.val.checked_add(T.val).ok_or("overflow")? } | T;
    T(auto syn val: u64) -> T1 "*" F => { T1.val.checked_mul(F.val).ok_or("overflow")? } | F;
    F(auto syn val: u64) -> "(" E ")" | digit;
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "3*5+4n",
    explanation: Desk::explain(),
    trace: |input| Desk::L.trace(input),
    translate: |input| Ok(Desk::parse(input)?.to_string()),
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "19");
}
