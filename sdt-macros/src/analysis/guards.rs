//! Whether the code that runs while a token is read can tell that other code has run.

use crate::grammar::{Code, Grammar, HookKind, Meaning, ParameterIndex, Pattern, Piece, Statement, anywhere};
use crate::rust::{Identifier, is_plain_data};
use crate::support::index::Idx;
use crate::support::tokens::Peek;
use std::collections::BTreeSet;

/// Whether a guard or an `extend` may give another answer once an action has run.
///
/// The macro cannot see a static behind a function, or a lock inside a type. So only code that names neither a function
/// nor a type of the user's is known to give one answer. A needless `true` costs time, and changes no value.
pub fn guards_may_vary(grammar: &Grammar) -> bool {
    let mut hooks = grammar.patterns.iter().flat_map(Pattern::hooks);
    hooks.any(|hook| hook.kind != HookKind::SkipAction && !reads_only_constants(grammar, hook.statement))
}

fn reads_only_constants(grammar: &Grammar, statement: &Statement) -> bool {
    let has_path = |pieces: &[Piece], index: usize| {
        let is_standard = pieces.is_any_word(index.wrapping_sub(1), &["char", "str", "u8"]);
        pieces.is_operator(index, "::") && !is_standard && pieces.punct(index + 2) != Some('<')
    };
    let is_constant = |meaning: Meaning, name: &Identifier| match meaning {
        Meaning::Parameter(index) => {
            let parameter = &grammar.header.parameters[index.index()];
            is_plain_data(&parameter.ty) && !(parameter.can_change() && parameters_of_actions(grammar).contains(&index))
        }
        Meaning::Item => ["Some", "None", "Ok", "Err"].contains(&name.text.as_str()),
        Meaning::Let(_) => true,
    };
    statement.variables.iter().all(|variable| is_constant(variable.meaning, &variable.name))
        && statement.called_macros.iter().all(|name| name == "matches")
        && !anywhere(&statement.pieces, &has_path)
}

/// Those that an action or a rule names. No other code may change a parameter.
pub fn parameters_of_actions(grammar: &Grammar) -> BTreeSet<ParameterIndex> {
    let of_productions = grammar.productions.iter().map(|production| &production.code);
    let of_tokens = grammar.terminals.iter().map(|terminal| &terminal.code);
    let of_skips = grammar.patterns.iter().filter_map(|pattern| pattern.skip_action.as_ref());
    of_productions.chain(of_tokens).chain(of_skips).flat_map(Code::parameters).collect()
}
