//! The tables that each evaluator runs on.

use super::conditions::keeps_last;
use super::overlay::SparseRow;
use super::packing::packed;
use crate::analysis::{Effects, Pairs};
use crate::emit::emitter::Emitter;
use crate::emit::literals::{optional, slice};
use crate::layout::Entry;
use crate::predictive::{Operation, Program};
use crate::syntax::Evaluator;
use crate::table::LrTable;
use proc_macro2::TokenStream;
use quote::quote;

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
