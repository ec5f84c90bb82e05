//! Compares `syntax_tree`, `fix.text()` and `completions` with what the other methods and the actions see.

use super::inputs::Inputs;
use super::nodes::{Outline, Phrases};
use crate::values::Digest;
use sdt_runtime::{Error, ErrorKind};
use std::fmt::Debug;
use std::ops::Range;

type Method<L, T> = fn(&str, &mut Phrases, &mut L) -> T;
type Repaired<V> = (Option<V>, Vec<Error>);

/// One compiled grammar, whose actions write to an `L` and give a `V`.
pub struct Parser<L, V> {
    pub setting: &'static str,
    pub entry: &'static str,
    pub parse: Method<L, Result<V, Error>>,
    pub repair: Method<L, Repaired<V>>,
    pub syntax_tree: Method<L, (Outline, Repaired<V>)>,
    pub expected_after: Method<L, Result<Vec<&'static str>, Error>>,
    pub completions: Method<L, Vec<&'static str>>,
}

/// Whether a guard or a condition reads where a token lies. Then any edit changes the meaning of all the text after it.
#[derive(PartialEq)]
pub enum Offsets {
    Read,
    Ignored,
}

impl<L> Inputs<L> {
    fn run<T>(&self, method: Method<L, T>, text: &str, failing: Option<usize>) -> (T, Phrases, L) {
        let (mut phrases, mut log) = (Phrases::default(), (self.log)(failing));
        (method(text, &mut phrases, &mut log), phrases, log)
    }
}

/// The first parser has the default evaluator.
pub fn check<L: Debug + PartialEq, V: Digest>(parsers: &[Parser<L, V>], inputs: &Inputs<L>, offsets: Offsets) {
    for parser in parsers {
        check_text_and_results(parser, inputs);
        check_nodes(parser, &parsers[0], inputs);
        check_completions(parser, inputs);
        if offsets == Offsets::Ignored {
            check_fixes(parser, inputs);
        }
    }
}

fn check_text_and_results<L: Debug + PartialEq, V: Digest>(parser: &Parser<L, V>, inputs: &Inputs<L>) {
    let shown = |(value, errors): Repaired<V>| {
        let fixes = Vec::from_iter(errors.iter().map(|error| error.fix().map(|fix| (fix.span(), fix.text()))));
        (value.map(V::into_digest), format!("{errors:?}"), fixes)
    };
    for (round, text) in inputs.texts.iter().enumerate() {
        for failing in [None, Some(round % 4)] {
            let context = format!("{} on {text:?}, failing at {failing:?}", parser.setting);
            let ((outline, found), phrases, log) = inputs.run(parser.syntax_tree, text, failing);
            assert_eq!((&outline.text, outline.root.as_str()), (text, parser.entry), "{context}");
            let (expected, expected_phrases, expected_log) = inputs.run(parser.repair, text, failing);
            assert_eq!((shown(found), phrases, log), (shown(expected), expected_phrases, expected_log), "{context}");
        }
    }
}

fn fixes_of(errors: &[Error]) -> Vec<Option<(Range<usize>, String)>> {
    errors.iter().map(|error| error.fix().map(|fix| (fix.span(), fix.to_string()))).collect()
}

fn check_nodes<L, V>(parser: &Parser<L, V>, default: &Parser<L, V>, inputs: &Inputs<L>) {
    let (mut valid, mut repaired) = (0, 0);
    for text in &inputs.texts {
        let ((Some(_), errors), mut phrases, _) = inputs.run(parser.repair, text, None) else { continue };
        // The actions of a phrase that has failed do not all run, so they cannot say what it was.
        if errors.iter().any(|error| error.kind() == ErrorKind::Action) {
            continue;
        }
        let fixes = fixes_of(&errors);
        let context = format!("{} on {text:?}, with {fixes:?} and {phrases:?}", parser.setting);
        // `graph` promises the same spans, not the same order.
        if parser.setting == "evaluate graph;" {
            let ((_, errors), ordered, _) = inputs.run(default.repair, text, None);
            assert_eq!(fixes, fixes_of(&errors), "the fixes differ from the default's, {context}");
            assert_eq!(phrases.sorted(), ordered.clone().sorted(), "{context}");
            phrases = ordered;
        }
        let (outline, _) = inputs.run(parser.syntax_tree, text, None).0;
        assert_eq!(outline.nodes, phrases.nodes(), "{context}");
        assert!(!errors.is_empty() || outline.errors.is_empty(), "{outline:?} {context}");
        for span in fixes.into_iter().flatten().map(|(span, _)| span).filter(|span| !span.is_empty()) {
            let is_in_error = |offset| outline.errors.iter().any(|error| error.contains(&offset));
            assert!(is_in_error(span.start) && is_in_error(span.end - 1), "{span:?} in {outline:?} {context}");
        }
        *(if errors.is_empty() { &mut valid } else { &mut repaired }) += 1;
    }
    assert!(valid > 0 && repaired >= 5, "only {valid} valid and {repaired} repaired");
}

fn check_fixes<L, V>(parser: &Parser<L, V>, inputs: &Inputs<L>) {
    let (mut damaged, mut mended) = (0, 0);
    for text in &inputs.texts {
        let (_, errors) = inputs.run(parser.repair, text, None).0;
        if errors.is_empty() {
            continue;
        }
        damaged += 1;
        let edits = errors.iter().map(|error| error.fix().and_then(|fix| Some((fix.span(), fix.text()?))));
        let Some(edits) = edits.collect::<Option<Vec<_>>>() else { continue };
        let context = format!("{} on {text:?}, with {edits:?}", parser.setting);
        assert!(edits.is_sorted_by(|one, next| one.0.end <= next.0.start), "{context}");
        let mut edited = text.clone();
        for (span, replacement) in edits.into_iter().rev() {
            edited.replace_range(span, &replacement);
        }
        if let Err(error) = inputs.run(parser.parse, &edited, None).0 {
            panic!("{error} in {edited:?}, {context}");
        }
        mended += 1;
    }
    assert!(mended * 10 > damaged, "only {mended} of {damaged}");
}

fn check_completions<L: Debug + PartialEq, V>(parser: &Parser<L, V>, inputs: &Inputs<L>) {
    let (mut compared, rng) = (0, &mut fastrand::Rng::with_seed(0));
    for text in &inputs.texts {
        let cursor = rng.choice(Vec::from_iter(text.char_indices())).map_or(0, |(offset, _)| offset);
        for prefix in [text, &text[..cursor]] {
            // This runs on prefixes with mistakes too, where it must not panic.
            let found = inputs.run(parser.completions, prefix, None);
            if let (Ok(expected), phrases, log) = inputs.run(parser.expected_after, prefix, None) {
                assert_eq!(found, (expected, phrases, log), "{} on {prefix:?}", parser.setting);
                compared += 1;
            }
        }
    }
    assert!(compared >= 20, "only {compared}");
}
