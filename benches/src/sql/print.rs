//! The grammar as programs.

use super::{Associativity, Grammar, Level, Production, SCRIPT, is_nonterminal};

/// What follows the grammar in the program for ready tokens. It does what `bison/sentences.c` does.
const RUST_DRIVER: &str = r#"
fn parse_all(sentences: &[Vec<Token>], log: &mut Vec<u16>) {
    log.clear();
    for sentence in sentences {
        Sql::parse(sentence.iter().enumerate().map(|(place, &token)| (token, place..place + 1)), log).unwrap();
    }
}

#[inline(never)]
fn timed_work(work: &mut dyn FnMut()) -> u128 {
    let start = std::time::Instant::now();
    work();
    start.elapsed().as_nanos()
}

fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let token = |number: &str| TOKENS[number.parse::<usize>().unwrap()];
    let sentences: Vec<Vec<Token>> = text.lines().map(|line| line.split_whitespace().map(token).collect()).collect();
    let mut log = Vec::new();
    parse_all(&sentences, &mut log);
    let time = timed_work(&mut || parse_all(&sentences, &mut log));
    println!("{time} {}", log.iter().fold(0u64, |sum, &rule| sum.rotate_left(5) ^ u64::from(rule)));
}
"#;

impl Level {
    /// With the keyword that both tools have.
    fn declaration(&self, spell: impl Fn(&str) -> String) -> String {
        let keyword = match self.associativity {
            Associativity::Left => "left",
            Associativity::Right => "right",
            Associativity::None => "nonassoc",
        };
        format!("{keyword} {};\n", self.tokens.iter().map(|token| spell(token)).collect::<String>())
    }
}

/// A token that only gives productions their precedence has no number.
fn spelling(tokens: &[&str], symbol: &str, of_token: impl Fn(usize) -> String) -> String {
    tokens.binary_search(&symbol).map_or_else(|_| symbol.into(), of_token) + " "
}

impl Grammar {
    /// Rules for `sdt!`, with `attributes` on every head.
    fn sdt_rules(&self, attributes: &str, action: impl Fn(usize, &Production) -> String) -> String {
        let tokens = self.tokens();
        let quoted = |symbol: &str| spelling(&tokens, symbol, |_| format!("{symbol:?}"));
        let mut text: String = self.levels.iter().map(|level| level.declaration(quoted)).collect();
        let mut number = 0;
        for rule in self.rules() {
            let alternatives = rule.iter().map(|production| {
                let symbol = |(place, symbol): (usize, &String)| match is_nonterminal(symbol) {
                    true => format!("s{place}:{symbol} "),
                    false => quoted(symbol),
                };
                let body: String = production.body.iter().enumerate().map(symbol).collect();
                number += 1;
                let precedence: String =
                    production.precedence.iter().map(|it| format!("prec {}", quoted(it))).collect();
                format!("{} {precedence}{}", if body.is_empty() { "empty" } else { &body }, action(number, production))
            });
            let (head, alternatives) = (&rule[0].head, alternatives.collect::<Vec<_>>().join("\n| "));
            text += &format!("{}{head}{attributes} -> {alternatives};\n", if head == SCRIPT { "pub " } else { "" });
        }
        text
    }

    /// A program with the built-in lexer, in which every nonterminal has an attribute each way.
    pub fn with_attributes(&self, inspects: bool) -> String {
        let rules = self.sdt_rules("(auto inh depth: usize, syn size: usize)", |number, production| {
            let children = production.body.iter().enumerate().filter(|(_, symbol)| is_nonterminal(symbol));
            let sizes: String = children.map(|(place, _)| format!(" + s{place}.size")).collect();
            format!("=> {{ {}.depth + {number}{sizes} }}", production.head)
        });
        let (setting, report) = if inspects {
            ("inspect;", r#"println!("{}", Sql::explain().lines().nth(2).unwrap());"#)
        } else {
            ("", "")
        };
        format!(
            r#"sdt_runtime::sdt! {{ grammar Sql; {setting} skip " "; {rules} }}
            fn main() {{ assert!(Sql::parse("select name;", 0).is_ok()); {report} }}"#
        )
    }

    /// A program for ready tokens, in which every production adds its number to a log.
    pub fn for_sdt(&self) -> String {
        let tokens = self.tokens();
        let variants: String = (0..tokens.len()).map(|number| format!("T{number}, ")).collect();
        let declare = |(number, token)| format!("token {token:?} = Token::T{number};\n");
        let declarations: String = tokens.iter().enumerate().map(declare).collect();
        let rules = self.sdt_rules("", |number, _| format!("{{ log.push({number}); }}"));
        format!(
            "#[derive(Clone, Copy)] enum Token {{ {variants} }}
            const TOKENS: &[Token] = {{ use Token::*; &[{variants}] }};
            sdt_runtime::sdt! {{ #[allow(unused)] grammar Sql(log: &mut Vec<u16>); input Token; {declarations} {rules} }} {RUST_DRIVER}"
        )
    }

    /// The same for Bison.
    pub fn for_bison(&self) -> String {
        let tokens = self.tokens();
        let spell = |symbol: &str| spelling(&tokens, symbol, |number| format!("T{number}"));
        let mut text =
            "%{\nint yylex(void);\nvoid yyerror(const char *);\nextern unsigned short *log_end;\n%}\n".to_string();
        text += &format!("%expect 0\n%token {}\n", tokens.iter().map(|token| spell(token)).collect::<String>());
        text.extend(self.levels.iter().map(|level| format!("%{}", level.declaration(spell))));
        text += "%%\n";
        for (number, Production { head, body, precedence }) in (1..).zip(&self.productions) {
            let body: String = body.iter().map(|symbol| spell(symbol)).collect();
            let precedence: String = precedence.iter().map(|token| format!("%prec {}", spell(token))).collect();
            text += &format!("{head}: {body} {precedence} {{ *log_end++ = {number}; }};\n");
        }
        text + "%%\nconst int first_token = T0;\n"
    }
}
