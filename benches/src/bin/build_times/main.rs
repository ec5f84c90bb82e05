//! Times builds of small crates that use `sdt!`, all with Cargo's defaults for debug builds.
//!
//!     cargo run --release --bin build_times

mod project;
mod sql;

use project::Project;
use std::path::Path;

const SDT_CALCULATOR: &str = r#"
sdt_runtime::sdt! {
    grammar Calc;
    skip r"\s+";
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub E(auto syn val: i64) -> E1 "+" T => { E1.val + T.val } | E1 "-" T => { E1.val - T.val } | T;
    T(auto syn val: i64) -> T1 "*" F => { T1.val * F.val } | F;
    F(auto syn val: i64) -> Num | "(" E ")";
}
fn main() { println!("{:?}", Calc::parse("1 + 2")); }
"#;

const LALRPOP_CALCULATOR: &str = r#"
grammar;
pub E: i64 = { <l:E> "+" <r:T> => l + r, <l:E> "-" <r:T> => l - r, T };
T: i64 = { <l:T> "*" <r:F> => l * r, F };
F: i64 = { r"[0-9]+" => <>.parse().unwrap(), "(" <E> ")" };
"#;

fn main() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("benches/ is in the repository");
    let runtime = format!("sdt-runtime = {{ path = {:?} }}", root.join("sdt-runtime"));

    let ours = Project::new("with_sdt", &runtime);
    ours.write("src/main.rs", SDT_CALCULATOR);
    let theirs = Project::new(
        "with_lalrpop",
        "lalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n[build-dependencies]\nlalrpop = '0.23'",
    );
    theirs.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }");
    theirs.write("src/calc.lalrpop", LALRPOP_CALCULATOR);
    theirs.write(
        "src/main.rs",
        r#"lalrpop_util::lalrpop_mod!(calc); fn main() { println!("{:?}", calc::EParser::new().parse("1 + 2")); }"#,
    );
    // Cargo builds a path dependency incrementally, which makes its first build slower.
    let from_git = Project::new("from_git", &format!("sdt-runtime = {{ git = 'file://{}' }}", root.display()));
    from_git.write("src/main.rs", SDT_CALCULATOR);
    assert!(from_git.cargo("update").succeeded);
    let rounds = [(); 3].map(|()| [&from_git, &ours, &theirs].map(Project::cold_build));
    let [git, path, lalrpop] = [0, 1, 2].map(|which| {
        let mut times = rounds.map(|round| round[which]);
        times.sort_by(f64::total_cmp);
        times[1]
    });
    println!("cold build of a calculator with LALRPOP: {lalrpop:.1} s");
    println!(
        "with sdt! from git: {git:.1} s, ratio {:.2}; by path: {path:.1} s, ratio {:.2}",
        git / lalrpop,
        path / lalrpop
    );

    let example =
        |name: &str| std::fs::read_to_string(root.join("examples/lua").join(name)).expect("the Lua example is there");
    for module in ["grammar.rs", "jumps.rs", "lexical.rs", "scope.rs"] {
        ours.write(&format!("src/{module}"), &example(module));
    }
    ours.write("src/main.rs", "#![allow(dead_code)] mod grammar; mod jumps; mod lexical; mod scope; fn main() {}");
    ours.cargo("check");
    ours.write("src/grammar.rs", &example("grammar.rs").replace("\"nil\" |", "\"nil\" | \"none\" |"));
    println!(
        "Lua: expansion {:.2} s, cargo check after an edit {:.2} s",
        ours.expansion(),
        ours.cargo("check").seconds
    );

    for productions in [3000, 6000] {
        ours.write("src/main.rs", &sql::program(productions, "inspect;", ""));
        let states = ours.run();
        ours.write("src/main.rs", &sql::program(productions, "", ""));
        ours.forget_earlier_builds();
        let (expansion, build) = (ours.expansion(), ours.cargo("build"));
        assert!(build.succeeded);
        println!(
            "SQL, {productions} productions, {}: expansion {expansion:.1} s, build {:.1} s{}",
            states.trim(),
            build.seconds,
            build.memory
        );
    }

    let [clean, conflicting] = ["", r#"| Expr "kw0" Expr => { 0 } | "kw1" Expr => { 0 }"#].map(|extra| {
        ours.write("src/main.rs", &sql::program(500, "", extra));
        ours.forget_earlier_builds();
        let build = ours.cargo("build");
        assert_eq!(build.succeeded, extra.is_empty());
        build.seconds
    });
    println!(
        "500 productions: clean build {clean:.1} s, with conflicts {conflicting:.1} s, ratio {:.2}",
        conflicting / clean
    );
}
