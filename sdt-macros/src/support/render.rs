//! Rust tokens as one line of text, spaced much as a person would write them.

use super::tokens::{Peek, trees};
use proc_macro2::{Delimiter, Spacing, TokenTree};

#[derive(Clone, Copy, PartialEq, Default)]
enum Last {
    /// Nothing, an opening bracket, or an operator that clings to what follows.
    #[default]
    Tight,
    Operand,
    Keyword,
    Operator,
}

#[derive(Default)]
pub struct Line {
    text: String,
    last: Last,
    /// Inside `::<...>`.
    angles: usize,
    in_closure_head: bool,
}

impl Line {
    fn put(&mut self, text: &str, spaced: bool, last: Last) {
        if spaced && self.last != Last::Tight {
            self.text.push(' ');
        }
        self.text += text;
        self.last = last;
    }

    pub fn operand(&mut self, text: &str) {
        self.put(text, true, Last::Operand);
    }

    pub fn group(&mut self, delimiter: Delimiter, inside: &str) {
        let spaced = self.last != Last::Operand || delimiter == Delimiter::Brace;
        let text = match delimiter {
            Delimiter::Parenthesis => format!("({inside})"),
            Delimiter::Bracket => format!("[{inside}]"),
            Delimiter::Brace if inside.is_empty() => "{}".into(),
            Delimiter::Brace => format!("{{ {inside} }}"),
            Delimiter::None => inside.into(),
        };
        self.put(&text, spaced, Last::Operand);
    }

    /// `next` is the punctuation that follows, if any does.
    pub fn token(&mut self, token: &TokenTree, next: Option<char>) {
        let TokenTree::Punct(punct) = token else {
            let text = token.to_string();
            let is_keyword =
                ["if", "in", "let", "match", "mut", "return", "while", "move", "else"].contains(&text.as_str());
            return self.put(&text, true, if is_keyword { Last::Keyword } else { Last::Operand });
        };
        let (character, after_operand) = (punct.as_char(), self.last == Last::Operand);
        let next = next.filter(|_| punct.spacing() == Spacing::Joint);
        let continues = self.last == Last::Tight && self.text.ends_with(|last: char| last.is_ascii_punctuation());
        let (spaced, last) = match (character, next) {
            (',' | ';', _) => (false, Last::Operator),
            ('?', _) => (false, Last::Operand),
            ('.', _) | (':', Some(':')) => (!after_operand, Last::Tight),
            (':', _) => (false, if continues { Last::Tight } else { Last::Operator }),
            ('<', _) if self.angles > 0 || self.text.ends_with("::") => {
                self.angles += 1;
                (false, Last::Tight)
            }
            ('>', _) if self.angles > 0 => {
                self.angles -= 1;
                (false, Last::Operand)
            }
            ('!', None) if after_operand => (false, Last::Operand),
            ('|', _) if self.in_closure_head || (!after_operand && !continues) => {
                self.in_closure_head = !self.in_closure_head;
                (self.in_closure_head, if self.in_closure_head { Last::Tight } else { Last::Operator })
            }
            (_, Some('=' | '>' | '<' | '&' | '|')) | ('\'' | '#', _) => (true, Last::Tight),
            ('&' | '*' | '-' | '!', _) if !after_operand && !continues => (true, Last::Tight),
            _ => (true, Last::Operator),
        };
        self.put(character.encode_utf8(&mut [0; 4]), spaced, last);
    }

    pub fn finish(self) -> String {
        self.text
    }
}

pub fn one_line(tokens: &[TokenTree]) -> String {
    let mut line = Line::default();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => line.group(group.delimiter(), &one_line(&trees(group))),
            _ => line.token(token, tokens.punct(index + 1)),
        }
    }
    line.finish()
}
