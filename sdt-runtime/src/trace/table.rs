//! A trace as the textbook's table.

use super::record::{NodeId, Trace, TraceStep, Waiting};
use alloc::{format, string::String, vec::Vec};
use core::fmt;

/// The table shows this many entries from the top of the stack.
const MAX_ENTRIES: usize = 12;

impl Trace {
    /// The values in a stack entry before the step with index `now`.
    #[inline]
    fn entry_values(&self, node: NodeId, now: usize) -> String {
        let known = self
            .computed(node)
            .filter(|&(slot, _, instance)| self[node].symbol.stores(slot) && instance.step < Some(now));
        match &known.map(|(.., instance)| instance.value.as_deref().unwrap_or("?")).collect::<Vec<_>>()[..] {
            [] => "-".into(),
            [only] => (*only).into(),
            several => format!("({})", several.join(", ")),
        }
    }

    /// The entries that wait, in brackets.
    #[inline]
    fn waiting(&self, Waiting { top, count }: Waiting) -> String {
        let mut names: Vec<&str> =
            self.stack(top).take(count.min(MAX_ENTRIES)).map(|node| self[node].symbol.name).collect();
        names.extend((count > MAX_ENTRIES).then_some("…"));
        names.reverse();
        if count == 0 { String::new() } else { format!("[{}]", names.join(" ")) }
    }

    #[inline]
    fn row(&self, index: usize, step: &TraceStep) -> [String; 4] {
        let mut entries: Vec<Option<NodeId>> = self.stack(step.top).take(MAX_ENTRIES + 1).map(Some).collect();
        if let Some(beyond) = entries.get_mut(MAX_ENTRIES) {
            *beyond = None;
        }
        let column = |show: &dyn Fn(NodeId) -> String| {
            entries.iter().rev().map(|entry| entry.map_or("…".into(), show)).collect::<Vec<_>>().join(" ")
        };
        let (stack, values) =
            (column(&|node| self[node].symbol.name.into()), column(&|node| self.entry_values(node, index)));
        let stack = format!("{stack} {}", self.waiting(step.waiting)).trim().into();
        [stack, values, self.remaining(step.tokens_read), format!("{} {}", step.action, step.code).trim_end().into()]
    }
}

impl fmt::Display for Trace {
    #[inline]
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = ["stack", "values", "input", "action"].map(String::from);
        let rows: Vec<[String; 4]> = [heading]
            .into_iter()
            .chain(self.steps.iter().enumerate().map(|(index, step)| self.row(index, step)))
            .collect();
        let [first, second, third] =
            [0, 1, 2].map(|column| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0));
        rows.iter().try_for_each(|[stack, values, input, action]| {
            writeln!(formatter, "{stack:first$}  {values:second$}  {input:>third$}  {action}")
        })
    }
}
