//! Infix to prefix. An operator is printed before it has been read, so its action is deferred.
//!
//!     cargo run --example prefix -- "3 * 5 + 4"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

sdt! {
    grammar Prefix(out: &mut Vec<&'input str>);
    inspect;

    skip r"\s+";
    token Num = r"[0-9]+";

    pub E -> { out.push("+"); } E1 "+" T | T;
    T -> { out.push("*"); } T1 "*" F | F;
    F -> "(" E ")" | Num { out.push(Num.text); };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "3 * 5 + 4",
    explanation: Prefix::explain(),
    trace: |input| Prefix::E.trace(input, &mut Vec::new()),
    translate: |input| {
        let mut out = Vec::new();
        Prefix::parse(input, &mut out)?;
        Ok(out.join(" "))
    },
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "+ * 3 5 4");
}
