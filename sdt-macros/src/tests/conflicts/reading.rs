//! What a user reads from an error.

use crate::pipeline::compile;
use crate::support::diagnostic::{Diagnostic, Remark};
use std::collections::BTreeSet;

pub fn errors(grammar: &str) -> Vec<Diagnostic> {
    compile(&quote::quote!(runtime), grammar.parse().unwrap()).errors
}

pub fn notes(error: &Diagnostic) -> impl Iterator<Item = &str> {
    error.remarks.iter().filter_map(|remark| if let Remark::Note(note) = remark { Some(note.as_str()) } else { None })
}

pub fn helps(error: &Diagnostic) -> impl Iterator<Item = &str> {
    error.remarks.iter().filter_map(|remark| if let Remark::Help(help) = remark { Some(help.as_str()) } else { None })
}

/// What `text` has in backticks.
pub fn quotes(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

pub fn lost_sentences(help: &str) -> Vec<Vec<&str>> {
    help.lines().skip(1).map(|line| line.split_whitespace().filter(|word| word.starts_with('"')).collect()).collect()
}

/// The tokens of an error, and the productions that could end.
#[derive(Debug, PartialEq)]
pub struct Subject {
    pub tokens: BTreeSet<String>,
    pub endings: BTreeSet<String>,
}

impl Subject {
    /// Of the one conflict that the error shows in full.
    pub fn shown(error: &Diagnostic) -> Self {
        let endings = notes(error).filter(|note| note.starts_with("ending `")).map(|note| quotes(note)[0].into());
        Self { tokens: Self::tokens(&error.message), endings: endings.collect() }
    }

    /// Of all that it names. `None` if a list is cut short.
    pub fn whole(error: &Diagnostic) -> Option<Self> {
        let mut subject = Self::shown(error);
        for note in notes(error) {
            if note.ends_with(" more") {
                return None;
            } else if note.starts_with("the same goes for") {
                subject.endings.extend(quotes(note).into_iter().map(String::from));
            } else if let Some((first, rest)) = note.split_once('\n').filter(|_| note.starts_with("there is another")) {
                subject.tokens.extend(Self::tokens(first));
                subject.endings.extend(quotes(rest).into_iter().map(String::from));
            } else if note.starts_with("the conflict is also on") {
                subject.tokens.extend(Self::tokens(note));
            }
        }
        Some(subject)
    }

    pub fn tokens(text: &str) -> BTreeSet<String> {
        quotes(text).into_iter().chain(text.contains("end of input").then_some("end")).map(String::from).collect()
    }
}
