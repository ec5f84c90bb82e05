//! The policy of `syntax_tree`, and its result.

use super::green::Builder;
use super::kinds::SyntaxMachine;
use super::record::Record;
use crate::api::error::Error;
use crate::parser::sink::Sink;
use crate::parser::{Driver, report};
use crate::policy::Policy;
use crate::repair::{Listener, repair};
use crate::source::{KeepsSkips, Rewindable};
use alloc::vec::Vec;
use rowan::{GreenNode, Language, SyntaxNode};

/// Puts the tree here, unless the input is too long for one.
pub struct KeepTree<'a>(pub &'a mut Option<GreenNode>);

impl<'input, M: SyntaxMachine, S: Rewindable<M> + KeepsSkips<'input>> Policy<M, S> for KeepTree<'_> {
    const RECOVERS: bool = M::TABLE.recovers;
    const REPAIRS: bool = true;

    fn run<K: Sink<M>>(
        &mut self,
        driver: Driver<'_, M, S, K>,
        errors: &mut Vec<Error<M::Error>>,
    ) -> Result<(), Error<M::Error>> {
        let Driver { machine, source, sink, stack, .. } = driver;
        let (input, root) = (source.reader().keep_skips(), M::KINDS.roots[stack.top.0 as usize]);
        if u32::try_from(input.len()).is_err() {
            return Err(report::too_large(source, "a syntax tree holds less than 4 GiB"));
        }
        let mut record = Record::new(M::KINDS, root);
        let outcome = repair(Driver::new(&mut *machine, &mut *source, sink, stack), &mut record, errors);
        errors.iter().filter_map(Error::fix).for_each(|fix| record.cover(fix.span));
        if !record.is_accepted {
            source.reader().read_rest(machine, record.end(), |terminal, span| record.skip(terminal, span));
        }
        *self.0 = Some(Builder::new(input, source.reader(), M::DFA, M::KINDS).build(record));
        outcome
    }
}

/// The result of `syntax_tree`, from that of `repair`.
pub fn with_tree<L: Language, T, E>(
    tree: Option<GreenNode>,
    root: L::Kind,
    (value, errors): (Option<T>, Vec<Error<E>>),
) -> (SyntaxNode<L>, Option<T>, Vec<Error<E>>) {
    (SyntaxNode::new_root(tree.unwrap_or_else(|| GreenNode::new(L::kind_to_raw(root), []))), value, errors)
}
