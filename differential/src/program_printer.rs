//! Writes a random program as a test.

use crate::program::{CHILDREN, Program};

/// A test of the program of `seed`: as a plain function, and as a grammar under each evaluator.
pub fn program_test(seed: u64) -> String {
    let Program { uses_where, is_wrapped, suits_graph, segments } = Program::random(seed);
    let (mut plain, mut body) = (String::new(), String::from("\"a\" "));
    for (child, segment) in (1..).zip(&segments) {
        let (declared, result) = match child > CHILDREN {
            true => (
                "let mut A·out_n: u64; let mut A·out_p: Point; let mut A·out_l: Vec<u64>; let A·all;".into(),
                String::new(),
            ),
            false => (
                format!("let mut X{child}·n: u64; let mut X{child}·p: Point; let mut X{child}·l: Vec<u64>;"),
                format!("let X{child}·s = digest(&(X{child}·n, X{child}·p, &X{child}·l));"),
            ),
        };
        plain += &format!("{declared}\n{segment}\n{result}\n");
        body += &if uses_where { String::new() } else { format!("{{\n{segment}\n}} ") };
        body += &if child > CHILDREN { String::new() } else { format!("X{child} \",\" ") };
    }
    if uses_where {
        body += &format!("where {{\n{}\n}}", segments.join("\n"));
    }
    let (plain, body) = (plain.replace('·', "_"), body.replace('·', "."));
    let mut code = format!(
        "fn plain(v0: u64, mut A_n: u64, mut A_p: Point, mut A_l: Vec<u64>) -> Results {{\n\
         {plain}(A_out_n, A_out_p, A_out_l, A_all) }}\n"
    );
    let mut grammars = String::new();
    for (index, evaluator) in ["lr", "ll", "graph"][..2 + usize::from(suits_graph)].iter().enumerate() {
        code += &format!(
            "sdt! {{ grammar G{index}(v0: u64); evaluate {evaluator};\n\
             pub A(inh n: u64, inh p: Point, inh l: Vec<u64>, syn out_n: u64, syn out_p: Point, syn out_l: Vec<u64>, \
             syn all: u64) -> {body};\n\
             X(inh n: u64, inh p: Point, inh l: Vec<u64>, syn s: u64) -> \"x\" => {{ digest(&(X.n, X.p, &X.l)) }}; }}\n"
        );
        grammars += &format!("({evaluator:?}, |v0, n, p, l| G{index}::parse(\"ax,x,x,\", v0, n, p, l).unwrap()), ");
    }
    if is_wrapped {
        code = format!("macro_rules! wrapped {{ ($own:ident, $sum:expr) => {{ {code} }} }}\nwrapped!(v1, 1 + 2);\n");
    }
    format!("#[test]\nfn seed_{seed}() {{\n{code}check(plain, &[{grammars}]);\n}}\n")
}
