//! Array types: the base type goes down to the innermost dimension, and is moved, not cloned.
//!
//!     cargo run --example array_types -- "int[2][3]"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

/// A type expression as text. It has no `Clone`.
#[derive(Debug)]
struct Type(String);

sdt! {
    grammar ArrayTypes;
    inspect;

    skip r"\s+";
    token Num(val: u64) = r"[0-9]+" { Num.val = Num.text.parse()?; };

    pub T(syn type: Type) -> B C where { C.base = B.type; T.type = C.type; };

    B(syn type: Type) -> "int" => { Type("integer".into()) } | "float" => { Type("float".into()) };

    C(auto inh base: Type, syn type: Type)
        -> "[" Num "]" C1 => { Type(format!("array({}, {})", Num.val, C1.type.0)) }
        |  empty => { C.base };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "int[2][3]",
    explanation: ArrayTypes::explain(),
    trace: |input| ArrayTypes::T.trace(input),
    translate: |input| Ok(ArrayTypes::parse(input)?.0),
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "array(2, array(3, integer))");
}
