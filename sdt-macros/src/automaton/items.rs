//! LR(0) items, numbered so that moving the dot adds one.

use crate::support::bits::TerminalSets;
use crate::support::cfg::{
    Cfg, NonterminalIndex, ReductionIndex, Symbol, TerminalIndex, TestKind, is_in, leading_count,
};
use crate::support::index::{IndexVec, define_index};

define_index! { ItemIndex; }

impl ItemIndex {
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self(self.0 + 1)
    }
}

#[derive(Clone, Copy)]
pub struct Item {
    /// `None` in `S' -> S END`, which each entry point has.
    pub rule: Option<ReductionIndex>,
    pub dot: usize,
    pub next: Option<Symbol>,
    /// Whether everything after `next` can be empty.
    pub ends_with_next: bool,
}

pub struct Items {
    pub items: IndexVec<ItemIndex, Item>,
    /// The terminals that can come first after each item's `next`.
    pub first_after: TerminalSets<ItemIndex>,
    /// The items with the dot first, by head.
    pub initial: IndexVec<NonterminalIndex, Vec<ItemIndex>>,
    pub starts: Vec<ItemIndex>,
    pub test_kinds: IndexVec<NonterminalIndex, Option<TestKind>>,
}

impl Items {
    pub fn new(cfg: &Cfg) -> Self {
        let (nullable, terminal_count) = (cfg.nullable(), cfg.terminals.len());
        let mut first: TerminalSets<NonterminalIndex> = TerminalSets::new(cfg.nonterminal_count, terminal_count);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for rule in cfg.rules.iter().rev() {
                for &symbol in &rule.body[..leading_count(&rule.body, &nullable)] {
                    changed |= match symbol {
                        Symbol::Terminal(terminal) => first.insert(rule.head, terminal),
                        Symbol::Nonterminal(leading) => first.flow(leading, rule.head),
                    };
                }
            }
        }

        let count = cfg.rules.iter().map(|rule| rule.body.len() + 1).sum::<usize>() + 3 * cfg.starts.len();
        let (mut items, mut first_after) = (IndexVec::new(), TerminalSets::new(count, terminal_count));
        let mut add = |rule: Option<ReductionIndex>, body: &[Symbol]| {
            let initial = items.next_index();
            for dot in 0..=body.len() {
                let rest = body.get(dot + 1..).unwrap_or_default();
                let ends_with_next = rest.iter().all(|&symbol| is_in(&nullable, symbol));
                let item = items.push(Item { rule, dot, next: body.get(dot).copied(), ends_with_next });
                for &symbol in &rest[..leading_count(rest, &nullable)] {
                    match symbol {
                        Symbol::Terminal(terminal) => first_after.insert(item, terminal),
                        Symbol::Nonterminal(leading) => first_after.add(item, first.row(leading)),
                    };
                }
            }
            initial
        };
        let mut initial = IndexVec::filled(Vec::new(), cfg.nonterminal_count);
        for (index, rule) in cfg.rules.enumerated().filter(|(_, rule)| !rule.is_replaced) {
            initial[rule.head].push(add(Some(index), &rule.body));
        }
        let starts = cfg
            .starts
            .iter()
            .map(|&start| add(None, &[Symbol::Nonterminal(start), Symbol::Terminal(TerminalIndex::END)]))
            .collect();
        Self { items, first_after, initial, starts, test_kinds: cfg.test_kinds() }
    }
}
