fn main() {
    let out = std::env::var("OUT_DIR").unwrap();
    lalrpop::Configuration::new()
        .set_in_dir("grammars")
        .set_out_dir(out)
        .emit_rerun_directives(true)
        .process()
        .unwrap();
}
