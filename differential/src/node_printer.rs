//! Makes an alternative log the node that the manual promises for it.

#[derive(Default)]
pub struct Node {
    /// What stands before the alternative.
    pub attribute: String,
    /// The last of its code, which calls `Phrases::push`.
    pub statement: String,
}

impl Node {
    /// `number` chooses whether there is a `#[node]`, and which.
    pub fn new(head: &str, number: usize, is_one_nonterminal: bool) -> Self {
        let (attribute, made) = match number % 7 {
            2 => ("#[node(Shared)] ".into(), r#"Named("Shared")"#.into()),
            4 => (format!("#[node(Of{head})] "), format!(r#"Named("Of{head}")"#)),
            5 => ("#[node(_)] ".into(), "Nothing".into()),
            _ if is_one_nonterminal => (String::new(), "Nothing".into()),
            _ => (String::new(), format!("Head({head:?})")),
        };
        Self { attribute, statement: format!("phrases.push(Made::{made}, {head}.span); ") }
    }
}
