//! Knuth's binary numerals. A fraction's scale depends on its own length, which takes `evaluate graph`.
//!
//!     cargo run --example binary -- "1101.01"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

sdt! {
    grammar Binary;
    evaluate graph;
    inspect;

    pub N(syn value: f64)
        -> L where { L.scale = 0; N.value = L.value; }
        |  L1 "." L2 where { L1.scale = 0; L2.scale = -L2.length; N.value = L1.value + L2.value; };

    L(inh scale: i32, syn value: f64, syn length: i32)
        -> L1 B where { L1.scale = L.scale + 1; L.value = L1.value + B.value; L.length = L1.length + 1; }
        |  B where { L.value = B.value; L.length = 1; };

    B(auto inh scale: i32, syn value: f64)
        -> "0" => { 0.0 }
        |  "1" => { 2f64.powi(B.scale) };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "1101.01",
    explanation: Binary::explain(),
    trace: |input| Binary::N.trace(input),
    translate: |input| Ok(Binary::parse(input)?.to_string()),
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "13.25");
}
