//! Writes a random program as a module.

use super::writer::{CHILDREN, Program};

/// The program as a plain function and as a grammar under each evaluator, and a `check` that compares them.
pub fn module(program: &Program) -> String {
    let Program { seed, vocabulary, is_wrapped, suits_graph, twin_actions, .. } = program;
    let (point, deep) = (vocabulary.point, vocabulary.deep);
    let parameters = format!("v0: u64, lent: &mut {point}, shared: &{deep}");
    let arguments = format!("round, &mut {point}::new(round), &{deep}::default()");
    let inherited = format!("mix(round, 1), {point}::new(mix(round, 2)), vec![round; 2]");
    let mut code = format!(
        "fn plain({parameters}, mut A_n: u64, mut A_p: {point}, mut A_l: Vec<u64>) \
         -> Result<(u64, {point}, Vec<u64>, u64), String> {{\n{}Ok((A_out_n, A_out_p, A_out_l, A_all)) }}\n",
        plain(program)
    );
    let mut twins = Vec::new();
    for (number, action) in twin_actions.iter().flatten().enumerate() {
        code += &format!("fn twin{number}({parameters}) {{ {action} }}\n");
        twins.push(format!("\"{number}\" {{ {action} }} \".\""));
    }
    let twins = if twins.is_empty() { String::new() } else { format!("pub Twins -> {};\n", twins.join("\n| ")) };
    let mut checks = String::new();
    for (index, evaluator) in ["lr", "ll", "graph"][..2 + usize::from(*suits_graph)].iter().enumerate() {
        code += &format!(
            "sdt! {{ grammar G{index}({parameters}); evaluate {evaluator};\n\
             pub A(inh n: u64, inh p: {point}, inh l: Vec<u64>, syn out_n: u64, syn out_p: {point}, syn out_l: Vec<u64>, \
             syn all: u64) -> {};\n{twins}\
             X(inh n: u64, inh p: {point}, inh l: Vec<u64>, syn s: u64) -> \"x\" => {{ log(0); digest(&(X.n, X.p, &X.l)) }}; }}\n",
            body(program)
        );
        checks += &format!(
            "compare({seed}, {evaluator:?}, |round| plain({arguments}, {inherited}).ok(), \
             |round| G{index}::parse(\"ax,x,x,\", {arguments}, {inherited}).ok());\n"
        );
        for number in (0..2).filter(|_| twin_actions.is_some()) {
            checks += &format!(
                "compare({seed}, \"twin {number}\", |round| twin{number}({arguments}), \
                 |round| G{index}::Twins.parse(\"{number}.\", {arguments}).unwrap());\n"
            );
        }
    }
    if *is_wrapped {
        code = format!("macro_rules! wrapped {{ ($own:ident, $sum:expr) => {{ {code} }} }}\nwrapped!(v1, 1 + 2);\n");
    }
    format!("use super::*;\n{}{code}pub fn check() {{\n{checks}}}\n", vocabulary.items())
}

fn plain(program: &Program) -> String {
    let (mut plain, point) = (String::new(), program.vocabulary.point);
    for (child, segment) in (1..).zip(&program.segments) {
        let owner = if child > CHILDREN { "A·out_".into() } else { format!("X{child}·") };
        plain += &format!("let mut {owner}n: u64; let mut {owner}p: {point}; let mut {owner}l: Vec<u64>;");
        plain += &match child > CHILDREN {
            true => format!(" let A·all;\n{segment}\n"),
            false => format!("\n{segment}\nlog(0); let {owner}s = digest(&({owner}n, {owner}p, &{owner}l));\n"),
        };
    }
    plain.replace('·', "_")
}

fn body(Program { uses_where, segments, .. }: &Program) -> String {
    let mut body = String::from("\"a\" ");
    for (child, segment) in (1..).zip(segments) {
        body += &if *uses_where { String::new() } else { format!("{{\n{segment}\n}} ") };
        body += &if child > CHILDREN { String::new() } else { format!("X{child} \",\" ") };
    }
    if *uses_where {
        body += &format!("where {{\n{}\n}}", segments.join("\n"));
    }
    body.replace('·', ".")
}
