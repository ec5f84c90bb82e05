//! The schedule of `evaluate graph`, and the code of each of its rules. The runtime's `Schedule` describes it.

use crate::emit::cells::field;
use crate::emit::emitter::{Emitter, inline_when_optimised};
use crate::emit::identifiers::reduce_name;
use crate::emit::literals::{number, slice};
use crate::layout::{AttributeCell, Instruction, Node, NodeOutput, NodeRule, Reference};
use crate::support::cfg::{Rule, Symbol, TerminalIndex};
use crate::support::index::IndexVec;
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;

/// With more rules than this, their code is not repeated in each loop that runs them.
const MAX_INLINED_RULES: usize = 60;

pub fn reference(reference: Reference) -> TokenStream {
    let (child, slot) = (number(reference.child), number(reference.slot));
    quote!(__sdt::Reference { child: #child, slot: #slot })
}

pub fn outputs(outputs: &[NodeOutput]) -> TokenStream {
    let (references, columns) =
        (outputs.iter().map(|output| reference(output.slot)), outputs.iter().map(|output| number(output.column.0)));
    quote!(&[#(__sdt::Output { slot: #references, column: #columns }),*])
}

fn references(references: impl Iterator<Item = Reference>) -> TokenStream {
    let references = references.map(reference);
    quote!(&[#(#references),*])
}

/// The runtime's `RuleIndex` has the same numbers.
const VISIT: usize = 0;
const RETURN: usize = 1;

/// The rules and the tasks of all nodes.
struct Rules {
    constants: Vec<TokenStream>,
    tasks: Vec<String>,
    /// Of a `match` on the rule's index.
    arms: Vec<TokenStream>,
}

impl Rules {
    fn new() -> Self {
        let constants = vec![quote!(__sdt::Rule { inputs: &[], outputs: &[] }); RETURN + 1];
        Self { constants, tasks: Vec::new(), arms: Vec::new() }
    }

    fn add_task(&mut self, child: usize, rule: usize) {
        self.tasks.push(format!("__sdt::Task {{ child: {child}, rule: __sdt::RuleIndex({rule}) }}"));
    }

    /// `code` pushes the outputs. Without it, they are the inputs.
    fn add(&mut self, inputs: &[Reference], outputs: &[NodeOutput], code: Option<TokenStream>) {
        let indices = outputs.iter().enumerate().map(|(position, output)| {
            let later = outputs[position + 1..].iter().filter(|later| later.column == output.column);
            let (column, depth) = (field(output.column), number(later.count()));
            quote!(self.#column.index(#depth))
        });
        let code = code.map_or(quote!(__sdt::Ok(__inputs)), |code| quote!({ #code __sdt::Ok([#(#indices),*]) }));
        let (index, count) = (number(self.constants.len()), number(inputs.len()));
        self.arms.push(quote! {
            #index => __tree.attempt(
                __node,
                &<Self as __sdt::GraphMachine>::SCHEDULE.rules[#index],
                #[inline(always)] |__tree, __inputs: [usize; #count]| #code,
            ),
        });
        let (inputs, outputs) = (references(inputs.iter().copied()), references(outputs.iter().map(|it| it.slot)));
        self.constants.push(quote!(__sdt::Rule { inputs: #inputs, outputs: #outputs }));
    }
}

impl Emitter<'_> {
    /// These attributes of `symbol` as slots of its own node.
    pub fn slots(&self, symbol: Symbol, cells: Vec<AttributeCell>) -> Vec<NodeOutput> {
        let slot =
            |attribute| self.grammar.attributes_of(symbol).iter().take_while(|&&other| other != attribute).count();
        cells
            .into_iter()
            .map(|AttributeCell { attribute, column }| NodeOutput {
                slot: Reference { child: 0, slot: slot(attribute) },
                column,
            })
            .collect()
    }

    pub fn graph_machine(&self) -> TokenStream {
        let (grammar, layout, mut rules) = (self.grammar, self.layout, Rules::new());
        let keeps_tokens = grammar.settings.input_type.is_some();
        let of_tokens: IndexVec<TerminalIndex, _> = grammar
            .terminals
            .indices()
            .map(|terminal| self.add_token_rules(terminal, keeps_tokens, &mut rules))
            .collect();
        let tokens = of_tokens.enumerated().map(|(terminal, Range { start, end })| {
            let slots = self.slot_count(Symbol::Terminal(terminal));
            format!("__sdt::NodeRules {{ children: 0, slots: {slots}, leading: 0, keeps_span: true, rules: {start}..{end}, first_task: 0 }}")
        });
        let tokens = slice(tokens);
        let productions = layout.nodes.iter().zip(grammar.bare.rules.iter());
        let productions =
            Vec::from_iter(productions.map(|(node, rule)| self.add_node_rules(node, rule, &of_tokens, &mut rules)));
        let entries = grammar.bare.starts.iter().map(|&start| Symbol::Nonterminal(start)).map(|start| {
            let arguments = outputs(&self.own_outputs(start, layout.arguments_of(grammar, start)));
            let results =
                references(self.own_outputs(start, layout.cells_of(grammar, start)).iter().map(|result| result.slot));
            quote!(__sdt::Entry { arguments: #arguments, results: #results })
        });
        let (Rules { constants, tasks, arms }, keeps_spans) =
            (rules, layout.nodes.iter().any(|node| self.keeps_span(node)));
        let inline = if arms.len() > MAX_INLINED_RULES { quote!(#[inline]) } else { inline_when_optimised() };
        let tasks = slice(tasks);
        let items = quote! {
            const SCHEDULE: &'static __sdt::Schedule = &__sdt::Schedule {
                rules: &[#(#constants),*],
                tasks: #tasks,
                tokens: #tokens,
                productions: &[#(#productions),*],
                keeps_spans: #keeps_spans,
                keeps_tokens: #keeps_tokens,
                entries: &[#(#entries),*],
            };

            #inline
            fn attempt(
                &mut self,
                __tree: &mut __sdt::AttributedTree<Self::Token>,
                __node: __sdt::NodeIndex,
                __rule: __sdt::RuleIndex,
            ) -> __sdt::Result<__sdt::Attempt, __sdt::Box<__sdt::Fault<Self::Error>>> {
                match __rule.0 { #(#arms)* _ => __sdt::Ok(__sdt::Attempt::Ran) }
            }
        };
        self.signature.implementation(Some(quote!(GraphMachine)), items)
    }

    /// Gives their indices.
    fn add_token_rules(&self, terminal: TerminalIndex, keeps_token: bool, rules: &mut Rules) -> Range<usize> {
        let (token, (shifted, built_in)) = (Symbol::Terminal(terminal), self.token_cells(terminal));
        let (first, slots) = (rules.constants.len(), number(self.slot_count(token)));
        let span = quote!(let __span = __tree.span(__node, #slots););
        if keeps_token || !self.is_shifted_silently(terminal) {
            let shift = self.shift_function(terminal);
            let taken = if keeps_token { quote!(__tree.take_token(__node, #slots)) } else { quote!(__sdt::None) };
            rules.add(&[], &self.own_outputs(token, shifted), Some(quote!(#span #shift(self, #taken, __span)?;)));
        }
        if !built_in.is_empty() {
            let pushes = self.pushes(&built_in);
            rules.add(&[], &self.own_outputs(token, built_in), Some(quote!(#span #pushes)));
        }
        first..rules.constants.len()
    }

    /// Gives the runtime's `NodeRules`.
    fn add_node_rules(
        &self,
        node: &Node,
        Rule { head, body, .. }: &Rule,
        of_tokens: &IndexVec<TerminalIndex, Range<usize>>,
        rules: &mut Rules,
    ) -> TokenStream {
        let symbols = Vec::from_iter([Symbol::Nonterminal(*head)].into_iter().chain(body.iter().copied()));
        let compact = |Reference { child, slot }| Reference { child, slot: self.compact_slot(symbols[child], slot) };
        let (first, slots, keeps_span) =
            (rules.constants.len(), number(self.compact_slot(symbols[0], node.slots)), self.keeps_span(node));
        let span = if keeps_span { quote!(__tree.span(__node, #slots)) } else { quote!(__sdt::Span::empty(0)) };
        for NodeRule { code, inputs, outputs, .. } in &node.rules {
            let call = |name| quote!(self.#name(#span, &__inputs)?;);
            let code = code.map(|code| self.representatives[code].map(reduce_name).map(call).unwrap_or_default());
            let outputs = Vec::from_iter(outputs.iter().map(|&it| NodeOutput { slot: compact(it.slot), ..it }));
            rules.add(&Vec::from_iter(inputs.iter().copied().map(compact)), &outputs, code);
        }
        let first_task = number(rules.tasks.len());
        for place in 0..=body.len() {
            let own = (first..).zip(&node.rules).filter(|(_, rule)| rule.place == place);
            own.for_each(|(rule, _)| rules.add_task(0, rule));
            match body.get(place) {
                Some(&Symbol::Terminal(token)) => of_tokens[token].clone().for_each(|it| rules.add_task(place + 1, it)),
                Some(Symbol::Nonterminal(_)) => rules.add_task(place + 1, VISIT),
                None => rules.add_task(0, RETURN),
            }
        }
        let [children, leading, first, end] = [body.len(), node.leading, first, rules.constants.len()].map(number);
        quote!(__sdt::NodeRules {
            children: #children, slots: #slots, leading: #leading, keeps_span: #keeps_span, rules: #first..#end, first_task: #first_task
        })
    }

    /// A trace has a slot for every attribute, and the tree only for those with a home.
    fn compact_slot(&self, symbol: Symbol, slot: usize) -> usize {
        slot - self
            .grammar
            .attributes_of(symbol)
            .iter()
            .take(slot)
            .filter(|&&it| self.layout.homes[it].is_none())
            .count()
    }

    fn slot_count(&self, symbol: Symbol) -> usize {
        self.compact_slot(symbol, self.grammar.attributes_of(symbol).len())
    }

    fn own_outputs(&self, symbol: Symbol, cells: Vec<AttributeCell>) -> Vec<NodeOutput> {
        let mut outputs = self.slots(symbol, cells);
        outputs.iter_mut().for_each(|output| output.slot.slot = self.compact_slot(symbol, output.slot.slot));
        outputs
    }

    fn keeps_span(&self, node: &Node) -> bool {
        node.rules.iter().filter_map(|rule| rule.code).map(|code| &self.layout.reductions[code]).any(|reduction| {
            reduction.instructions.iter().any(|instruction| matches!(instruction, Instruction::NodeSpan(_)))
                || self.grammar.productions[reduction.production].code.may_fail()
        })
    }
}
