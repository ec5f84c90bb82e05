//! A calculator without left recursion: the running result is an inherited attribute.
//!
//!     cargo run --example calc -- "9 - 5 + 2"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

sdt! {
    grammar Calc;
    inspect;

    skip r"\s+";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };

    pub E(syn val: i64)
        -> T R where { R.acc = T.val; E.val = R.val; };

    R(inh acc: i64, syn val: i64)
        -> "+" T R1 where { R1.acc = R.acc.checked_add(T.val).ok_or("overflow")?; R.val = R1.val; }
        |  "-" T R1 where { R1.acc = R.acc.checked_sub(T.val).ok_or("overflow")?; R.val = R1.val; }
        |  empty => { R.acc };

    T(auto syn val: i64)
        -> T1 "*" F => { T1.val.checked_mul(F.val).ok_or("overflow")? }
        |  T1 "/" F => { T1.val.checked_div(F.val).ok_or("division by zero, or overflow")? }
        |  F;

    F(auto syn val: i64)
        -> Num
        |  "(" E ")"
        |  "-" F1 => { F1.val.checked_neg().ok_or("overflow")? };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "9 - 5 + 2",
    explanation: Calc::explain(),
    trace: |input| Calc::E.trace(input),
    translate: |input| Ok(Calc::parse(input)?.to_string()),
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "6");
}
