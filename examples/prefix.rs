//! Infix to prefix. An operator is printed before it has been read, which takes `evaluate tree`.
//!
//!     cargo run --example prefix -- "3 * 5 + 4"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

sdt! {
    grammar Prefix(out: &mut Vec<&'input str>);
    evaluate tree;
    inspect;

    skip r"\s+";
    token Num = r"[0-9]+";

    pub E -> { out.push("+"); } E1 "+" T | T;
    T -> { out.push("*"); } T1 "*" F | F;
    F -> "(" E ")" | Num { out.push(Num.text); };
}

fn main() -> std::process::ExitCode {
    let example = textbook::Example {
        sample: "3 * 5 + 4",
        explanation: Prefix::explain(),
        trace: |input| Prefix::E.trace(input, &mut Vec::new()),
        translate: |input| {
            let mut out = Vec::new();
            Prefix::parse(input, &mut out)?;
            Ok(out.join(" "))
        },
    };
    example.main()
}
