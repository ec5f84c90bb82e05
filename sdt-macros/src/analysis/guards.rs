//! Whether the code that runs while a token is read can tell that other code has run.

use crate::grammar::{Code, Grammar, Meaning, ParameterIndex, Pattern, Piece, Statement, Variable, anywhere};
use crate::layout::{Layout, Reduction};
use crate::rust::is_plain_data;
use crate::support::cfg::ReductionIndex;
use crate::support::index::Idx;
use crate::support::tokens::Peek;
use crate::syntax::Evaluator;
use std::collections::BTreeSet;

/// Which code of a pattern may give another answer once an action has run.
///
/// The macro cannot see a static behind a function, or a lock inside a type. So only a guard that names no function,
/// method or type of the user's is known to give one answer. A needless `true` costs time, and changes no value. An
/// `extend` is judged by its parameters alone: nearly all call a function, and asking again would read a long token
/// again.
pub struct Variation {
    pub of_guard: bool,
    pub of_extension: bool,
}

impl Variation {
    pub fn of(grammar: &Grammar, pattern: &Pattern) -> Self {
        let names_changing = |code: &Code| code.parameters().any(|index| may_change(grammar, index));
        let guard_varies = |code: &Code| names_changing(code) || code.statements.iter().any(may_read_statics);
        let of_extension = pattern.extend_code.as_ref().is_some_and(names_changing);
        Self { of_guard: pattern.guard.as_ref().is_some_and(guard_varies), of_extension }
    }

    pub fn is_any(&self) -> bool {
        self.of_guard || self.of_extension
    }
}

pub fn guards_may_vary(grammar: &Grammar) -> bool {
    grammar.patterns.iter().any(|pattern| Variation::of(grammar, pattern).is_any())
}

/// Those whose production names a parameter that a guard reads. That may be in an earlier action, whose `let` ends
/// here.
pub fn reductions_that_change_guards(grammar: &Grammar, layout: &Layout) -> Vec<ReductionIndex> {
    let guards = grammar.patterns.iter().flat_map(|pattern| pattern.guard.iter().chain(&pattern.extend_code));
    let changing: BTreeSet<_> = guards.flat_map(Code::parameters).filter(|&index| may_change(grammar, index)).collect();
    let does_change = |&index: &ReductionIndex| {
        let Reduction { production, instructions, .. } = &layout.reductions[index];
        !instructions.is_empty() && grammar.productions[*production].code.parameters().any(|it| changing.contains(&it))
    };
    let runs_while_parsing = matches!(grammar.settings.evaluator, Evaluator::Lr | Evaluator::Ll);
    layout.reductions.indices().take_while(|_| runs_while_parsing && !changing.is_empty()).filter(does_change).collect()
}

fn may_change(grammar: &Grammar, index: ParameterIndex) -> bool {
    let parameter = &grammar.header.parameters[index.index()];
    !is_plain_data(&parameter.ty) || (parameter.can_change() && parameters_of_actions(grammar).contains(&index))
}

fn may_read_statics(statement: &Statement) -> bool {
    const METHODS: &str = "all any as_bytes as_str bytes chars contains contains_key count ends_with eq \
        eq_ignore_ascii_case filter find first get is_alphabetic is_alphanumeric is_digit is_empty is_err is_lowercase \
        is_none is_none_or is_numeric is_ok is_some is_some_and is_uppercase is_whitespace iter last len lines next \
        next_back nth skip skip_while split starts_with strip_prefix strip_suffix take take_while to_ascii_lowercase \
        to_ascii_uppercase to_lowercase to_uppercase trim trim_end trim_start trim_start_matches unwrap unwrap_or";
    let is_foreign = |pieces: &[Piece], index: usize| {
        let is_called = matches!(pieces.get(index + 1), Some(Piece::Group(..))) || pieces.is_operator(index + 1, "::");
        let is_member = pieces.follows(index, ".") || pieces.follows(index, "::");
        let Some(name) = pieces.ident(index).filter(|_| is_member).map(ToString::to_string) else { return false };
        let is_standard = name.starts_with("is_ascii") || METHODS.split(' ').any(|method| method == name);
        match pieces.follows(index, "::") {
            true => !(is_standard && pieces.is_any_word(index.wrapping_sub(3), &["char", "str", "u8"])),
            false => is_called && !is_standard,
        }
    };
    let is_item = |variable: &Variable| {
        variable.meaning == Meaning::Item && !["Some", "None", "Ok", "Err"].contains(&variable.name.text.as_str())
    };
    statement.variables.iter().any(is_item)
        || statement.called_macros.iter().any(|name| name != "matches")
        || anywhere(&statement.pieces, &is_foreign)
}

/// Those that an action or a rule names. No other code may change a parameter.
pub fn parameters_of_actions(grammar: &Grammar) -> BTreeSet<ParameterIndex> {
    let of_skips = grammar.patterns.iter().filter_map(|pattern| pattern.skip_action.as_ref());
    grammar.parameters_of_symbols().chain(of_skips.flat_map(Code::parameters)).collect()
}
