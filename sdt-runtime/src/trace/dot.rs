//! A trace as Graphviz graphs.

use super::record::{InstanceId, MAX_STEPS, NodeId, Trace, annotation};
use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

/// A DOT string that shows these lines as they are.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escape = |character: char| match character {
        '\\' | '"' => format!("\\{character}"),
        '&' => "&amp;".into(),
        // Graphviz would copy these into an SVG file, where XML forbids most of them.
        _ if character.is_control() || matches!(character, '\u{fffe}' | '\u{ffff}') => {
            format!("\\{}", character.escape_default())
        }
        _ => character.into(),
    };
    let escaped = lines.into_iter().map(|line| line.chars().map(escape).collect::<String>());
    format!("\"{}\"", escaped.collect::<Vec<_>>().join("\\n"))
}

impl Trace {
    #[inline]
    fn graph(&self, name: &str, style: &str, lines: Vec<String>) -> String {
        let cut = self.is_cut.then(|| format!("label=\"cut after {MAX_STEPS} steps\";"));
        let lines: String =
            [style.into()].into_iter().chain(cut).chain(lines).map(|line: String| format!("  {line}\n")).collect();
        format!("digraph {name} {{\n{lines}}}\n")
    }

    /// The nodes to draw. A marker is drawn only while it has no parent to give its values to.
    #[inline]
    fn drawn_nodes(&self) -> Vec<NodeId> {
        let roots: Vec<NodeId> = self.stack(self.steps.last().and_then(|last| last.top)).collect();
        self.forest().into_iter().filter(|node| !self[*node].symbol.is_marker || roots.contains(node)).collect()
    }

    /// The annotated parse tree, in Graphviz's DOT language. `↓` marks an inherited attribute and
    /// `↑` a synthesized one. After a failed parse it shows the trees that were on the stack.
    #[inline]
    pub fn tree_dot(&self) -> String {
        let mut lines = Vec::new();
        for node in self.drawn_nodes() {
            let title = [self[node].symbol.name.into()].into_iter().chain(self.lexeme(node));
            let arrow = |is_inherited| if is_inherited { '↓' } else { '↑' };
            let values = self.computed(node).map(|(_, attribute, instance)| {
                format!("{} {}", arrow(attribute.is_inherited), annotation(attribute, instance))
            });
            let shape = if self[node].is_token() { ", shape=plaintext" } else { "" };
            lines.push(format!("n{} [label={}{shape}];", node.0, label(title.chain(values))));
            lines.extend(self.grammar_children(node).map(|child| format!("n{} -> n{};", node.0, child.0)));
        }
        self.graph("tree", "ordering=out; node [shape=box, style=rounded]; edge [arrowhead=none];", lines)
    }

    /// The dependency graph of the attribute instances, in Graphviz's DOT language. They are
    /// numbered in the order of evaluation, and each arrow goes from a value to one that needs it.
    #[inline]
    pub fn dependency_dot(&self) -> String {
        let mut steps = BTreeMap::new();
        for node in self.drawn_nodes().into_iter().filter(|&node| !self[node].symbol.is_marker) {
            for (slot, attribute, instance) in self.computed(node) {
                // What a symbol inherits is there before the step that starts it.
                steps.insert(InstanceId { node, slot }, (instance.step, !attribute.is_inherited));
            }
        }
        let mut by_step: Vec<InstanceId> = steps.keys().copied().collect();
        by_step.sort_by_key(|id| steps[id]);
        let sources = |id: InstanceId| {
            self[id.node].instances[id.slot].sources.iter().filter(|source| steps.contains_key(source))
        };
        let (mut numbers, mut lines) = (BTreeMap::new(), Vec::new());
        // One step can compute several, and then their dependencies decide.
        for first in by_step {
            let mut pending = vec![first];
            while let Some(&id) = pending.last().filter(|_| !numbers.contains_key(&first)) {
                if let Some(&source) =
                    sources(id).find(|source| !numbers.contains_key(*source) && !pending.contains(source))
                {
                    pending.push(source);
                    continue;
                }
                let (node, number) = (&self[id.node], numbers.len() + 1);
                numbers.insert(id, number);
                let text = format!(
                    "{number}: {}.{}",
                    node.symbol.name,
                    annotation(&node.symbol.attributes[id.slot], &node.instances[id.slot])
                );
                lines.push(format!("a{number} [label={}];", label([text])));
                lines.extend(
                    sources(id)
                        .filter_map(|source| numbers.get(source))
                        .map(|source| format!("a{source} -> a{number};")),
                );
                pending.pop();
            }
        }
        self.graph("dependencies", "node [shape=box, style=rounded];", lines)
    }
}
