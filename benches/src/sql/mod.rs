//! Large grammars as data, which can be printed for `sdt!` and for Bison: a generated one, or one that Bison reads.

mod generated;
mod print;
mod report;
mod sample;

/// The start symbol.
const SCRIPT: &str = "Script";

struct Production {
    head: String,
    body: Vec<String>,
    /// The token whose precedence it has, if not its last.
    precedence: Option<String>,
}

#[derive(Clone, Copy)]
enum Associativity {
    Left,
    Right,
    None,
}

struct Level {
    associativity: Associativity,
    tokens: Vec<String>,
}

pub struct Grammar {
    /// Those of one nonterminal are adjacent, and those of [`SCRIPT`] come first.
    productions: Vec<Production>,
    /// From the loosest to the tightest.
    levels: Vec<Level>,
}

fn is_nonterminal(symbol: &str) -> bool {
    symbol.starts_with(char::is_uppercase)
}

impl Grammar {
    /// `body` has spaces between its symbols.
    pub fn add(&mut self, head: &str, body: &str) {
        let body = body.split_whitespace().map(String::from).collect();
        self.insert(Production { head: head.into(), body, precedence: None });
    }

    fn insert(&mut self, production: Production) {
        let last = self.productions.iter().rposition(|known| known.head == production.head);
        self.productions.insert(last.map_or(self.productions.len(), |last| last + 1), production);
    }

    pub fn production_count(&self) -> usize {
        self.productions.len()
    }

    fn rules(&self) -> impl Iterator<Item = &[Production]> {
        self.productions.chunk_by(|one, next| one.head == next.head)
    }

    /// Sorted. A token's number is its place here.
    fn tokens(&self) -> Vec<&str> {
        let symbols = self.productions.iter().flat_map(|production| &production.body).map(String::as_str);
        let tokens: std::collections::BTreeSet<&str> = symbols.filter(|symbol| !is_nonterminal(symbol)).collect();
        tokens.into_iter().collect()
    }
}
