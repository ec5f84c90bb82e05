//! Times builds of crates that use `sdt!`, with Cargo's default profiles.
//!
//!     cargo run --release --bin build_times [calculator] [lua] [python] [sql] [deferred]

use sdt_benches::project::{Project, root, runtime_with_trees};
use sdt_benches::sql::Grammar;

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
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    let parts: [(&str, fn()); 5] =
        [("calculator", calculator), ("lua", lua), ("python", python), ("sql", sql), ("deferred", deferred)];
    for (name, measure) in parts {
        if chosen.is_empty() || chosen.iter().any(|chosen| chosen == name) {
            measure();
        }
    }
}

fn example(path: &str) -> String {
    std::fs::read_to_string(root().join("examples").join(path)).expect("the example is there")
}

fn calculator() {
    let ours = Project::with_sdt("with_sdt");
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
    let from_git = Project::new("from_git", &format!("sdt-runtime = {{ git = 'file://{}' }}", root().display()));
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
}

fn lua() {
    let ours = Project::new("lua_in_sdt", &runtime_with_trees());
    for module in ["grammar.rs", "jumps.rs", "lexical.rs", "scope.rs"] {
        ours.write(&format!("src/{module}"), &example(&format!("lua/{module}")));
    }
    ours.write("src/report.rs", &example("support/report.rs"));
    ours.write(
        "src/main.rs",
        "#![allow(dead_code)] mod grammar; mod jumps; mod lexical; mod report; mod scope; fn main() {}",
    );
    ours.cargo("check");
    ours.write("src/grammar.rs", &example("lua/grammar.rs").replace("\"nil\" |", "\"nil\" | \"none\" |"));
    println!(
        "Lua: expansion {:.2} s, cargo check after an edit {:.2} s",
        ours.expansion(),
        ours.cargo("check").seconds
    );
}

fn python() {
    let ours = Project::new("python_in_sdt", &format!("{}\nunicode_names2 = '1'", runtime_with_trees()));
    let mut main = "#![allow(dead_code)]".to_string();
    for module in ["ast", "children", "fstrings", "grammar", "lists", "literals", "nodes", "outline"] {
        ours.write(&format!("src/{module}.rs"), &example(&format!("python/{module}.rs")));
        main += &format!("mod {module};");
    }
    main += "fn main() { assert!(grammar::parse(&std::env::args().collect::<String>()).is_ok()); }";
    ours.write("src/main.rs", &main);
    assert!(ours.cargo("check").succeeded && ours.cargo("build --release").succeeded);
    let edited = example("python/grammar.rs").replace(r#""pass""#, r#"("pass" | "nothing")"#);
    ours.write("src/grammar.rs", &edited);
    let [check, release] = ["check", "build --release"].map(|arguments| ours.cargo(arguments));
    assert!(check.succeeded && release.succeeded);
    println!("Python, after an edit: cargo check {:.1} s, a release build {:.1} s", check.seconds, release.seconds);
}

fn sql() {
    let ours = Project::with_sdt("with_sdt");
    for productions in [3100, 6200] {
        let grammar = Grammar::new(productions);
        ours.write("src/main.rs", &grammar.with_attributes(true));
        let states = ours.run();
        ours.write("src/main.rs", &grammar.with_attributes(false));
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

    let [clean, conflicting] = [&[][..], &["Expr kw0 Expr", "kw1 Expr"]].map(|extra| {
        let mut grammar = Grammar::new(1200);
        extra.iter().for_each(|body| grammar.add("Expr", body));
        ours.write("src/main.rs", &grammar.with_attributes(false));
        ours.forget_earlier_builds();
        let build = ours.cargo("build");
        assert_eq!(build.succeeded, extra.is_empty());
        build.seconds
    });
    println!(
        "1,200 productions: clean build {clean:.1} s, with conflicts {conflicting:.1} s, ratio {:.2}",
        conflicting / clean
    );
}

/// Each pair of productions starts alike and has different actions, so those must wait if they come first.
fn deferred() {
    let ours = Project::with_sdt("with_sdt");
    let [last, first] = [false, true].map(|is_first| {
        let production = |(keyword, end): (usize, usize)| match is_first {
            true => format!(r#"| {{ *sum += {end}; }} "k{keyword}" S1 "{end}" "#),
            false => format!(r#"| "k{keyword}" S1 "{end}" {{ *sum += {end}; }} "#),
        };
        let rules: String = (0..500).flat_map(|keyword| [(keyword, 1), (keyword, 2)]).map(production).collect();
        let grammar = format!(r#"sdt_runtime::sdt! {{ grammar G(sum: &mut u32); pub S -> "x" {rules}; }}"#);
        ours.write("src/main.rs", "fn main() {}");
        assert!(ours.cargo("build").succeeded);
        ours.write("src/main.rs", &(grammar + r#"fn main() { G::parse("x", &mut 0).unwrap(); }"#));
        let build = ours.cargo("build");
        assert!(build.succeeded);
        build.seconds
    });
    println!("500 pairs: actions last {last:.1} s, first {first:.1} s, ratio {:.2}", first / last);
}
