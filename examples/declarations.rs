//! A type that is read once and reaches every name of a left-recursive list, with no marker.
//!
//!     cargo run --example declarations -- "real p, q, r"

use sdt_runtime::sdt;

#[path = "support/textbook.rs"]
mod textbook;

#[derive(Clone, Copy, Debug)]
enum Type {
    Integer,
    Real,
}

sdt! {
    grammar Declarations(table: &mut Vec<(&'input str, Type)>);
    inspect;

    skip r"\s+";
    token id = r"[a-z][a-z0-9]*";

    pub D -> T L where { L.in = T.type; };

    T(syn type: Type) -> "int" => { Type::Integer } | "real" => { Type::Real };

    L(auto inh in: Type)
        -> L1 "," id { table.push((id.text, L.in)); }
        |  id { table.push((id.text, L.in)); };
}

const EXAMPLE: textbook::Example = textbook::Example {
    sample: "real p, q, r",
    explanation: Declarations::explain(),
    trace: |input| Declarations::D.trace(input, &mut Vec::new()),
    translate: |input| {
        let mut table = Vec::new();
        Declarations::parse(input, &mut table)?;
        Ok(table.iter().map(|(name, ty)| format!("{name}: {ty:?}")).collect::<Vec<_>>().join("\n"))
    },
};

fn main() -> std::process::ExitCode {
    EXAMPLE.main()
}

#[test]
fn translates_its_sample_and_survives_hard_input() {
    assert_eq!(EXAMPLE.check_on_hard_input(), "p: Real\nq: Real\nr: Real");
}
