//! The code of a step as a text that is equal only for steps which do the same.

use crate::grammar::{Grammar, Meaning, Origin, Piece, Purpose, ValueIndex, anywhere};
use crate::rust::Identifier;
use crate::scheme::{CopyEvent, Scheme, StepIndex};
use crate::support::tokens::Peek;
use proc_macro2::TokenTree;
use std::collections::BTreeMap;

/// Rust's tokens of several characters, each before those that it starts with.
const OPERATORS: [&str; 24] = [
    "<<=", ">>=", "...", "..=", "&&", "||", "<<", ">>", "+=", "-=", "*=", "/=", "%=", "^=", "&=", "|=", "==", "!=",
    ">=", "<=", "..", "::", "->", "=>",
];

/// Each value is replaced by a number.
pub(super) fn canonical(grammar: &Grammar, scheme: &Scheme, step: StepIndex) -> String {
    let step = &scheme.steps[step];
    let (code, roots) = (&grammar.productions[step.production].code, &scheme.plans[step.production].roots);
    let values: Vec<ValueIndex> =
        step.inputs.iter().map(|input| input.value).chain(step.outputs.iter().copied()).collect();
    let describe = |value: &ValueIndex| {
        let details = &code.values[*value];
        // Two steps can come to have one inferred type by being equal otherwise.
        let ty =
            details.ty.filter(|&ty| grammar.types[ty].purpose != Purpose::Inferred || !step.outputs.contains(value));
        (ty, details.is_let().then_some(&details.name))
    };
    let text = format!("{:?}", values.iter().map(describe).collect::<Vec<_>>());
    let mut spelling = Spelling { text, values, contexts: BTreeMap::new() };

    let has_rules = step.statements.iter().any(|&statement| code.statements[statement].origin == Origin::Rule);
    let items = code
        .statements
        .indices()
        .filter(|&item| has_rules && code.statements[item].origin == Origin::Rule && code.statements[item].is_item());
    // A production's own types and statics are not another's, however they are spelled.
    let mut is_unique = !step.hidden.is_empty();
    let is_static = |pieces: &[Piece], index| pieces.is_word(index, "static") && !pieces.follows(index, "'");
    for index in items.chain(step.statements.iter().copied()) {
        let statement = &code.statements[index];
        let private_copies = step.private_copies.iter().find(|private_copies| private_copies.statement == index);
        for &event in private_copies.iter().flat_map(|private_copies| &private_copies.events) {
            let source = if let CopyEvent::Part { source, .. } = event { source } else { None };
            let root = code.original_of(event.private_copy()).map(|copy| roots[copy]);
            spelling.text += &format!("{:?}", std::mem::discriminant(&event));
            [Some(event.private_copy()), source, root].into_iter().flatten().for_each(|value| spelling.value(value));
        }
        for variable in &statement.variables {
            match variable.meaning {
                Meaning::Let(value) => spelling.value(value),
                Meaning::Parameter(parameter) => spelling.text += &format!("{parameter:?}"),
                Meaning::Item => spelling.text += "item ",
            }
        }
        statement.defines.iter().for_each(|defined| spelling.value(defined.value));
        let version = |value| {
            private_copies.and_then(|private_copies| private_copies.names.get(&value).copied()).unwrap_or(roots[value])
        };
        spelling.pieces(&statement.pieces, &version);
        is_unique |= (statement.is_unique_item() && statement.is_rule()) || anywhere(&statement.pieces, &is_static);
        if !spelling.text.ends_with("; ") {
            spelling.text += "; ";
        }
    }
    if is_unique { format!("{:?}{}", step.production, spelling.text) } else { spelling.text }
}

struct Spelling {
    text: String,
    values: Vec<ValueIndex>,
    /// The syntax contexts that each name has been seen with. Only which of them are equal matters.
    contexts: BTreeMap<String, Vec<Option<u32>>>,
}

/// The position of `item` among `known`, to which it is added if it is new.
fn number<T: PartialEq>(known: &mut Vec<T>, item: T) -> usize {
    known.iter().position(|other| *other == item).unwrap_or_else(|| {
        known.push(item);
        known.len() - 1
    })
}

impl Spelling {
    fn value(&mut self, value: ValueIndex) {
        self.text += &format!("#{} ", number(&mut self.values, value));
    }

    fn hygiene(&mut self, name: Identifier) {
        let context = name.context();
        self.text += &format!("{} ", number(self.contexts.entry(name.text).or_default(), context));
    }

    /// `version` gives the value that an attribute stands for.
    fn pieces(&mut self, pieces: &[Piece], version: &dyn Fn(ValueIndex) -> ValueIndex) {
        let mut index = 0;
        while let Some(piece) = pieces.get(index) {
            if let Some(operator) = OPERATORS.iter().find(|operator| pieces.is_operator(index, operator)) {
                self.text += &format!("{operator} ");
                index += operator.len();
                continue;
            }
            match piece {
                Piece::Token(token) | Piece::Name(token, _) => self.token(token),
                Piece::Mention(mention) => self.value(version(mention.value)),
                Piece::Group(group, inner) => {
                    self.text += &format!("{:?}(", group.delimiter());
                    self.pieces(inner, version);
                    self.text.push(')');
                }
            }
            index += 1;
        }
    }

    fn token(&mut self, token: &TokenTree) {
        let text = token.to_string();
        self.text += &format!("{text} ");
        match token {
            // It is another crate in each.
            TokenTree::Ident(name) if text == "$crate" => {
                self.text += &format!("{:?}", Identifier::from(name).context())
            }
            TokenTree::Ident(name) => self.hygiene(name.into()),
            // A format string names variables with its own hygiene.
            TokenTree::Literal(_) if text.contains('{') => {
                let names: Vec<String> = self.contexts.keys().filter(|name| text.contains(*name)).cloned().collect();
                names.into_iter().for_each(|text| self.hygiene(Identifier { text, span: token.span() }));
            }
            _ => {}
        }
    }
}
