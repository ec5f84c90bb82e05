//! Compile errors, word for word. `TRYBUILD=overwrite cargo test --test ui` rewrites the expected
//! output; read each change as a user would before you keep it.

#[test]
fn compile_errors() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
