//! What an editor asks for, on random grammars of every kind: syntax trees, the text of fixes, and completions.

mod checks;
mod inputs;
mod nodes;

use crate::definition::Family;
use crate::lexing::{Shifted, phrase};
use crate::steering::{digest, holds, mix};
use crate::values::{Counted, Digest, Log, Make};
use checks::{Offsets, Parser, check};
use nodes::{Made, Outline, Phrases};
use sdt_runtime::sdt;

#[allow(unused_macros, reason = "a run may have no seed of this kind")]
macro_rules! parser {
    ($setting:literal, $grammar:ident::$entry:ident, |$log:ident| $($argument:expr),*) => {
        Parser {
            setting: $setting,
            entry: stringify!($entry),
            parse: |text, phrases, $log| $grammar::$entry.parse(text, phrases, $($argument),*),
            repair: |text, phrases, $log| $grammar::$entry.repair(text, phrases, $($argument),*),
            syntax_tree: |text, phrases, $log| {
                let (tree, value, errors) = $grammar::$entry.syntax_tree(text, phrases, $($argument),*);
                (Outline::of(&tree), (value, errors))
            },
            expected_after: |text, phrases, $log| $grammar::$entry.expected_after(text, phrases, $($argument),*),
            completions: |text, phrases, $log| $grammar::$entry.completions(text, phrases, $($argument),*),
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/editing.rs"));
