//! The grammar as programs.

use super::{Grammar, LEVELS, Production, is_nonterminal};

/// What follows the grammar in the program for ready tokens. It does what `bison/main.c` does.
const RUST_DRIVER: &str = r#"
fn main() {
    let text = std::fs::read_to_string(std::env::args().nth(1).unwrap()).unwrap();
    let tokens: Vec<Token> = text.split(' ').map(|number| TOKENS[number.parse::<usize>().unwrap()]).collect();
    let rounds = [(); 2].map(|()| {
        let (start, mut sum) = (std::time::Instant::now(), 0);
        Sql::parse(tokens.iter().enumerate().map(|(place, &token)| (token, place..place + 1)), &mut sum).unwrap();
        (start.elapsed().as_nanos(), sum)
    });
    println!("{} {}", rounds[1].0, rounds[1].1);
}
"#;

/// The lexer that `bison/main.c` calls. Tokens are decoded before the clock starts.
const C_LEXER: &str = r"
static short *next;
void *yy_scan_buffer(char *text, size_t size) {
  short *token = next = calloc(size, sizeof(short));
  while (*text) *token++ = T0 + strtol(text, &text, 10);
  sum = 0;
  return next;
}
int yylex(void) { return *next++; }
uint64_t checksum(void) { return sum; }
";

impl Grammar {
    /// Rules for `sdt!`, with `attributes` on every head.
    fn sdt_rules(&self, attributes: &str, action: impl Fn(usize, &Production) -> String) -> String {
        let quoted = |symbol: &str| format!("{symbol:?} ");
        let mut text: String = LEVELS
            .iter()
            .map(|level| format!("left {};\n", level.split(' ').map(quoted).collect::<String>()))
            .collect();
        let mut number = 0;
        for rule in self.rules() {
            let alternatives = rule.iter().map(|production| {
                let symbol = |(place, symbol): (usize, &String)| match is_nonterminal(symbol) {
                    true => format!("s{place}:{symbol} "),
                    false => quoted(symbol),
                };
                let body: String = production.body.iter().enumerate().map(symbol).collect();
                number += 1;
                format!("{} {}", if body.is_empty() { "empty" } else { &body }, action(number, production))
            });
            let (head, alternatives) = (&rule[0].head, alternatives.collect::<Vec<_>>().join("\n| "));
            text += &format!("{}{head}{attributes} -> {alternatives};\n", if head == "Script" { "pub " } else { "" });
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

    /// A program for ready tokens, in which every production adds its number to a checksum.
    pub fn for_sdt(&self) -> String {
        let tokens = self.tokens();
        let variants: String = (0..tokens.len()).map(|number| format!("T{number}, ")).collect();
        let declare = |(number, token)| format!("token {token:?} = Token::T{number};\n");
        let declarations: String = tokens.iter().enumerate().map(declare).collect();
        let rules = self.sdt_rules("", |number, _| format!("{{ *sum = sum.rotate_left(5) ^ {number}; }}"));
        format!(
            "#[derive(Clone, Copy)] enum Token {{ {variants} }}
            const TOKENS: &[Token] = {{ use Token::*; &[{variants}] }};
            sdt_runtime::sdt! {{ grammar Sql(sum: &mut u64); input Token; {declarations} {rules} }} {RUST_DRIVER}"
        )
    }

    /// The same for Bison.
    pub fn for_bison(&self) -> String {
        let tokens = self.tokens();
        let spell = |symbol: &str| tokens.binary_search(&symbol).map_or(format!("{symbol} "), |at| format!("T{at} "));
        let mut text = "%{\n#include <stdint.h>\n#include <stdlib.h>\nint yylex(void);\n".to_string();
        text += "void yyerror(const char *);\nstatic uint64_t sum;\n%}\n%expect 0\n";
        text += &format!("%token {}\n", tokens.iter().map(|token| spell(token)).collect::<String>());
        text.extend(LEVELS.iter().map(|level| format!("%left {}\n", level.split(' ').map(spell).collect::<String>())));
        text += "%%\n";
        for (number, Production { head, body, .. }) in (1..).zip(&self.0) {
            let body: String = body.iter().map(|symbol| spell(symbol)).collect();
            text += &format!("{head}: {body} {{ sum = (sum << 5 | sum >> 59) ^ {number}; }};\n");
        }
        text + "%%" + C_LEXER
    }
}
