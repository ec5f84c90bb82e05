//! Traces: the table, the two graphs and the page's data.

use sdt_runtime::sdt;

mod support;
use support::under;

/// The table's rows with runs of spaces folded.
fn rows(trace: &sdt_runtime::Trace) -> Vec<String> {
    trace.to_string().lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

/// The labels of a graph's nodes.
fn labels(dot: &str) -> Vec<&str> {
    dot.lines().filter_map(|line| Some(line.split_once("[label=\"")?.1.rsplit_once('"')?.0)).collect()
}

#[test]
fn the_desk_calculator_reads_like_the_textbook() {
    sdt! {
        grammar Desk;
        inspect;
        token digit(val: u32) = r"[0-9]" { digit.val = digit.text.parse()?; };
        pub L(auto syn val: u32) -> E "n";
        E(auto syn val: u32) -> E1 "+" T => { E1.val + T.val } | T;
        T(auto syn val: u32) -> T1 "*" F => { T1.val * F.val } | F;
        F(auto syn val: u32) -> "(" E ")" | digit;
    }
    let rows = rows(&Desk::L.trace("3*5+4n"));
    let expected = [
        "stack values input action",
        "3*5+4n shift digit",
        "digit 3 *5+4n reduce F -> digit",
        "F 3 *5+4n reduce T -> F",
        r#"T 3 *5+4n shift "*""#,
        r#"T "*" 3 - 5+4n shift digit"#,
        r#"T "*" digit 3 - 5 +4n reduce F -> digit"#,
        r#"T "*" F 3 - 5 +4n reduce T -> T1 "*" F"#,
        "T 15 +4n reduce E -> T",
        r#"E 15 +4n shift "+""#,
        r#"E "+" 15 - 4n shift digit"#,
        r#"E "+" digit 15 - 4 n reduce F -> digit"#,
        r#"E "+" F 15 - 4 n reduce T -> F"#,
        r#"E "+" T 15 - 4 n reduce E -> E1 "+" T"#,
        r#"E 19 n shift "n""#,
        r#"E "n" 19 - reduce L -> E "n""#,
        "L 19 accept",
    ];
    assert_eq!(rows.iter().map(|row| row.split(" { ").next().unwrap()).collect::<Vec<_>>(), expected);
    assert!(rows[7].ends_with("{ T.val = val[top-2].val * val[top].val; }"));
}

under!([lr ll tree graph] every_evaluator_draws_the_same_tree_and_dependencies {
    grammar G;
    inspect;
    token N(val: u32) = r"[0-9]" { N.val = N.text.parse()?; };
    pub T(inh unit: String, syn out: String) -> N R where { R.acc = N.val; R.unit = T.unit; T.out = R.out; };
    R(inh acc: u32, auto inh unit: String, auto syn out: String)
        -> "*" N R1 where { R1.acc = R.acc * N.val; }
        |  empty => { format!("{}{}", R.acc, R.unit) };
} {
    let trace = G::T.trace("3*5", "m".into());
    let tree = [
        r#"T\n↓ unit = \"m\"\n↑ out = \"15m\""#,
        r"N\n3\n↑ val = 3",
        r#"R\n↓ acc = 3\n↓ unit = \"m\"\n↑ out = \"15m\""#,
        r#"\"*\""#,
        r"N\n5\n↑ val = 5",
        r#"R\n↓ acc = 15\n↓ unit = \"m\"\n↑ out = \"15m\""#,
    ];
    assert_eq!(labels(&trace.tree_dot()), tree);

    let dot = trace.dependency_dot();
    let number = |instance: &str| labels(&dot).iter().position(|label| label.ends_with(instance)).unwrap() + 1;
    let edges: Vec<(usize, usize)> = (dot.lines())
        .filter_map(|line| line.trim().strip_prefix('a')?.strip_suffix(';')?.split_once(" -> a"))
        .map(|(from, to)| (from.parse().unwrap(), to.parse().unwrap()))
        .collect();
    assert_eq!((labels(&dot).len(), edges.len()), (10, 9));
    assert!(edges.iter().all(|(from, to)| from < to), "{dot}");
    assert!(edges.contains(&(number("N.val = 5"), number("R.acc = 15"))) && edges.contains(&(number("R.acc = 3"), number("R.acc = 15"))));

    let failed = G::T.trace("3**", "m".into());
    assert!(rows(&failed).last().unwrap().ends_with(r#"* error: 1:3: unexpected "*", expected N"#), "{failed}");
    assert!(failed.tree_dot().contains(r#"\"*\""#) && failed.html().contains("expected N"));
    assert_eq!(rows(&G::T.trace("", "m".into())).len(), 2);

    let long = G::T.trace(&format!("1{}", "*1".repeat(4000)), "m".repeat(1000));
    assert!(rows(&long).last().unwrap().ends_with("cut after 5000 steps; in the end: accept"));
    assert!(long.tree_dot().contains("cut after") && long.html().contains("cut after"));
    assert!(long.to_string().lines().all(|line| line.chars().count() < 400));
});

#[test]
fn text_stays_text_and_values_need_not_be_debug() {
    struct Opaque;
    sdt! {
        grammar G;
        inspect;
        token Any = r"(?s).+";
        pub S(syn text: String, syn hidden: Opaque) -> { let marked: Opaque = Opaque; } Any where { S.text = Any.text.into(); S.hidden = marked; };
    }
    let trace = G::S.trace("</script><!-- \"\\N&lt;\n/* data */");
    assert_eq!(trace.html().matches("</script>").count(), 2);
    assert!(!trace.html().contains("<!--"));
    assert!(trace.tree_dot().contains(r#"</script><!-- \"\\N&amp;lt;\\n/* data */"#), "{}", trace.tree_dot());
    assert!(rows(&trace)[1].contains("reduce M1 -> empty") && rows(&trace)[2].starts_with("M1 ? "));
    assert!(G::S.trace(&"x".repeat(500)).to_string().contains(&format!("\"{}…", "x".repeat(39))));
}

#[test]
fn own_tokens_are_traced_by_name() {
    sdt! {
        grammar G;
        inspect;
        input char;
        token Letter(value: char) = value @ 'a'..='z';
        pub S(syn word: String) -> Letter+ => { Letter.value.into_iter().collect() };
    }
    let rows = rows(&G::S.trace([('o', 0..1), ('k', 1..2)]));
    assert_eq!((rows[1].as_str(), rows.last().unwrap().as_str()), ("Letter Letter shift Letter", r#"S "ok" accept"#));
}

#[test]
fn a_graph_has_no_character_that_xml_forbids() {
    struct Raw(&'static str);
    impl std::fmt::Debug for Raw {
        fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            formatter.write_str(self.0)
        }
    }
    sdt! {
        grammar G;
        inspect;
        token Any = r"(?s).";
        pub S(syn raw: Raw) -> Any => { Raw("\u{1}\u{ffff}\0") };
    }
    let trace = G::S.trace("\u{fffe}");
    for graph in [trace.tree_dot(), trace.dependency_dot()] {
        assert!(graph.contains(r"\\u{1}\\u{ffff}\\u{0}"), "{graph}");
        assert!(graph.chars().all(|character| matches!(character, '\n' | ' '..='\u{fffd}')), "{graph:?}");
    }
}
