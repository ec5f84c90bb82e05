//! A generated grammar in the shape of SQL: 400 tokens, many statements made of keywords and
//! clauses, keywords that are also names, and one expression grammar that all of them use.

use fastrand::Rng;

const KEYWORDS: usize = 384;
/// These come last among the keywords, and are names too.
const UNRESERVED: usize = 100;
const FUNCTIONS: usize = 40;
const CLAUSE_WORDS: std::ops::Range<usize> = 100..KEYWORDS - UNRESERVED - FUNCTIONS;

/// `settings` are more declarations, and `extra` more alternatives of `Expr`.
pub fn program(productions: usize, settings: &str, extra: &str) -> String {
    let rng = &mut Rng::with_seed(1974);
    let keyword = |number: usize| format!("\"kw{number}\"");
    let operators = ["=", "<", ">", "+", "-", "*", "/", "%", "||"];
    let binary: String = operators
        .iter()
        .map(|operator| format!("| Expr1 {operator:?} Expr2 => {{ Expr1.size + Expr2.size }}\n"))
        .collect();
    let functions: String =
        (0..FUNCTIONS).map(|number| format!("| {} \"(\" List \")\"\n", keyword(CLAUSE_WORDS.end + number))).collect();
    let names: String = (KEYWORDS - UNRESERVED..KEYWORDS).map(|number| format!("| {}", keyword(number))).collect();
    let levels: String = operators
        .chunks(3)
        .map(|level| format!("left {};\n", level.iter().map(|operator| format!("{operator:?} ")).collect::<String>()))
        .collect();
    let attributes = "(auto inh depth: u32, auto syn size: usize)";
    let mut rules = format!(
        r#"skip " "; token Id = r"[a-z][a-z0-9]*"; token Num = r"[0-9]+"; {levels}
        pub Script{attributes} -> Statement ++ ";" => {{ Statement.size.len() }};
        Name -> Id {names};
        List{attributes} -> Expr | List1 "," Expr => {{ List1.size + Expr.size }};
        Expr{attributes} -> Num => {{ 1 }} | Name ("." Name)? => {{ Expr.depth as usize }}
            | "(" Expr1 ")" where {{ Expr1.depth = Expr.depth + 1; }} {binary} {functions} {extra};
        "#
    );
    // Each statement has three clauses of three alternatives, and so ten productions.
    let mut statements = Vec::new();
    for number in 0..(productions - UNRESERVED - FUNCTIONS - 20) / 10 {
        let mut words: Vec<usize> = CLAUSE_WORDS.collect();
        rng.shuffle(&mut words);
        for (clause, words) in words.chunks(4).take(3).enumerate() {
            let [first, second, third, fourth] = [0, 1, 2, 3].map(|index| keyword(words[index]));
            let body = if rng.bool() { "Expr => { Expr.size + 1 }" } else { r#""(" List ")""# };
            rules += &format!(
                "C{number}x{clause}x{attributes} -> {first} {body} | {second} Name {third} Num => {{ {number} }} | {fourth} Name => {{ {clause} }};\n"
            );
        }
        let sum = "=> { a.size + b.size + c.size }";
        statements.push(format!(
            "{} {} Name a:C{number}x0x b:C{number}x1x c:C{number}x2x {sum}",
            keyword(number % 100),
            keyword(number / 100)
        ));
    }
    let report = if settings.is_empty() { "" } else { r#"println!("{}", Sql::explain().lines().nth(2).unwrap());"# };
    format!(
        "sdt_runtime::sdt! {{ grammar Sql; {settings} {rules} Statement{attributes} -> {}; }}\nfn main() {{ assert!(Sql::parse(\"kw0\", 0).is_err()); {report} }}",
        statements.join("\n| ")
    )
}
