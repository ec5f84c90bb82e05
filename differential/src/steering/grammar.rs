//! A grammar with conditions and counts, as plain data.

use std::collections::BTreeSet;

pub const WORDS: [&str; 8] = ["a", "b", "c", "+", "*", "<", "]", "#"];
/// Those of `WORDS` that have a level, from the loosest. `+` is `left`, `*` is `right` and `<` is `nonassoc`.
pub const OPERATORS: [Token; 3] = [Token::Word(5), Token::Word(3), Token::Word(4)];
pub const CLOSER: Token = Token::Word(6);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Token {
    End,
    Word(usize),
    Digit,
    /// The first token of the one production with this number.
    Opener(usize),
}

/// What a condition tests a bit of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    Parameter,
    /// The head's.
    Inherited,
    /// That of the symbol so many symbols back.
    Synthesized(usize),
    /// The length and the start of that symbol.
    Span(usize),
    Lookahead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Condition {
    pub subject: Subject,
    pub bit: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Part {
    Token(Token),
    Nonterminal(usize),
    /// As many of this nonterminal as the digit before it says.
    Counted(usize),
    Condition(Condition),
    Action,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Production {
    pub head: usize,
    pub body: Vec<Part>,
    pub yields: bool,
}

#[derive(Clone, Debug)]
pub struct Grammar {
    pub nonterminal_count: usize,
    /// In the order of the text.
    pub productions: Vec<Production>,
    /// If so, it has no actions inside its bodies. If not, its conditions read only what the parser itself knows.
    pub reads_attributes: bool,
}

impl Grammar {
    pub fn tokens(&self) -> BTreeSet<Token> {
        let parts = self.productions.iter().flat_map(|production| &production.body);
        parts.filter_map(|part| if let Part::Token(token) = part { Some(*token) } else { None }).collect()
    }
}

impl Part {
    pub fn is_symbol(self) -> bool {
        !matches!(self, Self::Condition(_) | Self::Action)
    }
}

impl Production {
    /// Whether it is `opener X "]"`, whose `X` inherits a new value.
    pub fn opens_scope(&self) -> bool {
        self.body.iter().any(|part| matches!(part, Part::Token(Token::Opener(_))))
    }
}

pub fn mix(one: u64, other: u64) -> u64 {
    let mixed = (one.rotate_left(17) ^ other).wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    mixed ^ mixed >> 31
}

/// True two times in three.
pub fn holds(value: u64, bit: u32) -> bool {
    !mix(value, bit.into()).is_multiple_of(3)
}
