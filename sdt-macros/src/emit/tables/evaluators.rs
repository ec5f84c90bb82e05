//! The tables that each evaluator runs on.

use super::conditions::keeps_last;
use super::overlay::SparseRow;
use super::packing::packed;
use crate::analysis::{Effects, Pairs};
use crate::emit::emitter::Emitter;
use crate::emit::literals::{number, optional, slice};
use crate::layout::{AttributeCell, Entry, Node, NodeOutput, NodeRule, Reference};
use crate::predictive::{Operation, Program};
use crate::support::cfg::{ReductionIndex, Symbol};
use crate::support::index::Idx;
use crate::syntax::Evaluator;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

pub fn reference(reference: Reference) -> TokenStream {
    let (child, slot) = (number(reference.child), number(reference.slot));
    quote!(__sdt::Reference { child: #child, slot: #slot })
}

pub fn outputs(outputs: &[NodeOutput]) -> TokenStream {
    let (references, columns) =
        (outputs.iter().map(|output| reference(output.slot)), outputs.iter().map(|output| number(output.column.0)));
    quote!(&[#(__sdt::Output { slot: #references, column: #columns }),*])
}

fn rule(rule: &NodeRule) -> TokenStream {
    let code = rule
        .code
        .map(|code| number(code.0))
        .map_or(quote!(__sdt::None), |code| quote!(__sdt::Some(__sdt::Reduction(#code))));
    let (place, inputs, outputs) =
        (number(rule.place), rule.inputs.iter().copied().map(reference), outputs(&rule.outputs));
    quote!(__sdt::Rule { code: #code, place: #place, inputs: &[#(#inputs),*], outputs: #outputs })
}

impl Emitter<'_> {
    /// `rows` are the compiled rows, if there are any.
    pub fn lr_machine(&self, parsed: &LrTable, rows: Option<TokenStream>) -> TokenStream {
        let evaluator = self.grammar.settings.evaluator;
        let pairs = Pairs::new(self.grammar, &parsed.cfg);
        let effects = parsed.cfg.has_tests().then(|| Effects::new(self.grammar, self.scheme, self.layout, parsed));
        let (ask, tests) =
            effects.as_ref().map(|effects| self.ask(&parsed.inlined.tests, effects, keeps_last(parsed))).unzip();
        let table = self.lr_table(parsed, &pairs, effects.as_ref());
        let (guide, reads_last) = (self.guide(parsed, &pairs), self.reads_last());
        let items = quote! {
            const TABLE: &'static __sdt::Table = &__SDT_TABLE;
            const READS_LAST: bool = #reads_last;
            #ask
            #rows
        };
        let machine = self.signature.implementation(Some(quote!(LrMachine)), items);
        let guide = self
            .signature
            .implementation(Some(quote!(RepairMachine)), quote!(const GUIDE: &'static __sdt::Guide = &#guide;));
        let tree = (evaluator == Evaluator::Tree).then(|| self.tree_machine());
        let deferring = parsed.deferral.as_ref().map(|deferral| self.deferring_machine(&parsed.inlined, deferral));
        quote!(const __SDT_TABLE: __sdt::Table = #table; #tests #machine #guide #tree #deferring)
    }

    fn tree_machine(&self) -> TokenStream {
        let (bodies, mut marked_bodies) = (&self.layout.bodies, Vec::new());
        let count = if self.layout.marker_count() == 0 { 0 } else { bodies.len().max(self.grammar.terminals.len()) };
        for index in 0..count {
            let (mut child_count, mut visits) = (0, String::new());
            let body = bodies.get(index).map_or(&[][..], Vec::as_slice);
            for entry in body {
                match entry {
                    Entry::Symbol(_) => {
                        child_count += 1;
                        visits += "__sdt::Visit::Child,";
                    }
                    Entry::Marker(marker) => {
                        visits += &format!("__sdt::Visit::Marker(__sdt::Reduction({})),", marker.0)
                    }
                }
            }
            let visits = if child_count == body.len() { "" } else { &visits };
            marked_bodies.push(format!("__sdt::MarkedBody(0, &[]), __sdt::MarkedBody({child_count}, &[{visits}])"));
        }
        let marked_bodies = slice(marked_bodies);
        self.signature.implementation(
            Some(quote!(TreeMachine)),
            quote!(const BODIES: &'static [__sdt::MarkedBody] = #marked_bodies;),
        )
    }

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

    /// `dispatch` runs the rule `reduction`.
    pub fn graph_machine(&self, dispatch: &TokenStream) -> TokenStream {
        let (grammar, layout) = (self.grammar, self.layout);
        let node = |Node { slots, leading, rules }: &Node| {
            let (slots, leading, rules) = (number(*slots), number(*leading), rules.iter().map(rule));
            quote!(__sdt::NodeRules { slots: #slots, leading: #leading, rules: &[#(#rules),*] })
        };
        let plain = |inputs, outputs| NodeRule { code: None, place: 0, inputs, outputs, statements: Vec::new() };
        let mut built_in_rules = Vec::new();
        let tokens = Vec::from_iter(grammar.terminals.indices().map(|terminal| {
            let (token, (shifted, built_in)) = (Symbol::Terminal(terminal), self.token_cells(terminal));
            let mut rules = vec![plain(Vec::new(), self.slots(token, shifted))];
            if !built_in.is_empty() {
                let code = ReductionIndex::new(layout.reductions.len() + built_in_rules.len());
                let (number, pushes) = (number(code.0), self.pushes(&built_in));
                built_in_rules.push(quote!(#number => { let __span = __last; #pushes __sdt::Ok(()) }));
                rules.push(NodeRule { code: Some(code), ..plain(Vec::new(), self.slots(token, built_in)) });
            }
            node(&Node { slots: grammar.attributes_of(token).len(), leading: 0, rules })
        }));
        let productions = layout.nodes.iter().map(node);
        let entries = grammar.bare.starts.iter().map(|&start| Symbol::Nonterminal(start)).map(|start| {
            let results = self.slots(start, layout.cells_of(grammar, start)).into_iter().map(|result| result.slot);
            rule(&plain(results.collect(), self.slots(start, layout.arguments_of(grammar, start))))
        });
        let columns = number(layout.columns.len());
        let items = quote! {
            const SCHEDULE: &'static __sdt::Schedule =
                &__sdt::Schedule {
                    columns: #columns,
                    tokens: &[#(#tokens),*],
                    productions: &[#(#productions),*],
                    entries: &[#(#entries),*],
                };

            fn evaluate(
                &mut self, __reduction: __sdt::Reduction, __inputs: &[usize], __last: __sdt::Span
            ) -> __sdt::Outcome<Self::Error> {
                match __reduction.0 { #(#built_in_rules)* _ => #dispatch }
            }
        };
        self.signature.implementation(Some(quote!(GraphMachine)), items)
    }

    pub fn ll_machine(&self, program: &Program) -> TokenStream {
        let operations = slice(program.operations.iter().map(|operation| match *operation {
            Operation::Match(terminal) => format!("__sdt::Operation::Match(__sdt::Terminal({}))", terminal.0),
            Operation::Call(called) => format!("__sdt::Operation::Call({})", program.routines[called].0),
            Operation::Run(reduction) => format!("__sdt::Operation::Run(__sdt::Reduction({}))", reduction.0),
            Operation::Choose(choice) => format!("__sdt::Operation::Choose({})", choice.0),
            Operation::Jump(target) => format!("__sdt::Operation::Jump({})", target.0),
            Operation::Return => "__sdt::Operation::Return".into(),
            Operation::Accept => "__sdt::Operation::Accept".into(),
        }));
        let choices = program.choices.map(|choice| {
            let mut row: SparseRow = choice
                .branches
                .iter()
                .flat_map(|branch| branch.terminals.iter().map(|terminal| (terminal.0, branch.target.0)))
                .collect();
            row.sort_unstable();
            row
        });
        let first: Vec<SparseRow> = program
            .operations
            .indices()
            .map(|label| program.first.members(label).iter().map(|terminal| (terminal.0, 0)).collect())
            .collect();
        let (reads, nullable) = (slice(first.iter().map(|row| !row.is_empty())), slice(program.nullable.iter()));
        let bare = &self.grammar.bare;
        let mode = |label| program.first.members(label).into_iter().find_map(|terminal| Some(bare.mode(terminal)?.0));
        let labels = program.operations.indices().take_while(|_| !bare.modes.is_empty());
        let modes = slice(labels.map(|label| optional("Mode", mode(label))));
        let pairs = Pairs::new(self.grammar, &self.layout.marked);
        let is_opener = slice(pairs.openers().iter());
        let closings = pairs.closings_of_program(program);
        let closings = slice(closings.iter().map(|(closer, opener)| format!("({}, {})", closer.0, opener.0)));
        let (entries, choices, first) =
            (slice(program.entries.iter().map(|entry| entry.0)), packed(&choices), packed(&first));
        let items = quote! {
            const PROGRAM: &'static __sdt::Program =
                &__sdt::Program {
                    operations: #operations,
                    entries: #entries,
                    choices: #choices,
                    first: #first,
                    nullable: #nullable,
                    reads: #reads,
                    modes: #modes,
                    is_opener: #is_opener,
                    closings: #closings,
                };
        };
        self.signature.implementation(Some(quote!(LlMachine)), items)
    }
}
