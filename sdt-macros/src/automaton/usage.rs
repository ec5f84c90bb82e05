//! Which rules a parse can still end, once precedence has taken moves out of the table.

use super::build::Automaton;
use super::resolution::Action;
use super::states::StateIndex;
use crate::support::cfg::{Cfg, NonterminalIndex, ReductionIndex};
use crate::support::index::IndexVec;

pub struct Usage {
    /// False only for a rule that is certain never to be reduced.
    pub is_reduced: IndexVec<ReductionIndex, bool>,
    /// Whether a parse can come to a place where each could start.
    pub is_awaited: IndexVec<NonterminalIndex, bool>,
    /// Whether any of its rules is reduced.
    pub is_made: IndexVec<NonterminalIndex, bool>,
}

impl Automaton {
    /// A search from the start that follows a goto only once its nonterminal has been made somewhere.
    pub fn usage(&self, cfg: &Cfg) -> Usage {
        let none = IndexVec::filled(false, cfg.nonterminal_count);
        let mut usage = Usage { is_reduced: cfg.rules.map(|_| false), is_awaited: none.clone(), is_made: none };
        let mut blocked: IndexVec<NonterminalIndex, Vec<StateIndex>> =
            IndexVec::filled(Vec::new(), cfg.nonterminal_count);
        let (mut is_seen, mut pending) =
            (self.rows.map(|_| false), Vec::from_iter(self.rows.indices().take(cfg.starts.len())));
        while let Some(state) = pending.pop() {
            if std::mem::replace(&mut is_seen[state], true) {
                continue;
            }
            let row = &self.rows[state];
            for action in self.moves(state) {
                match action {
                    Action::Shift(target) if !is_seen[target] => pending.push(target),
                    Action::Reduce(rule) if !usage.is_reduced[rule] => {
                        let head = cfg.rules[rule].head;
                        (usage.is_reduced[rule], usage.is_made[head]) = (true, true);
                        pending.append(&mut blocked[head]);
                    }
                    _ => {}
                }
            }
            for &(head, target) in &row.gotos {
                usage.is_awaited[head] = true;
                if usage.is_made[head] { pending.push(target) } else { blocked[head].push(target) }
            }
        }
        usage
    }
}
