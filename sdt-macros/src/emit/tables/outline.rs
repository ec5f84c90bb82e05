//! With `inspect;`: what a trace needs to know about the grammar. The runtime's `outline` module
//! describes the fields.

use super::graph::{outputs, reference};
use crate::emit::cells::field;
use crate::emit::emitter::Emitter;
use crate::emit::literals::{number, slice};
use crate::explain::Listing;
use crate::grammar::{AttributeIndex, AttributeKind, Owner, ValueIndex};
use crate::layout::{Address, Computed, NodeOutput, Reference};
use crate::support::cfg::{NonterminalIndex, ReductionIndex, Symbol};
use crate::support::index::{Idx, IndexVec};
use crate::syntax::Evaluator;
use crate::table::ParseTable;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

impl Emitter<'_> {
    pub fn outline(&self, listing: &Listing<'_>) -> TokenStream {
        let (grammar, layout) = (self.grammar, self.layout);
        let mut is_shown =
            grammar.attributes.map(|attribute| !matches!(attribute.kind, AttributeKind::Span | AttributeKind::Answer));
        for code in grammar.productions.iter().map(|production| &production.code) {
            code.reads()
                .filter_map(|read| code.values[read.value].attribute())
                .for_each(|(_, attribute)| is_shown[attribute] = true);
        }
        let nonterminals = (0..layout.marked.nonterminal_count).map(NonterminalIndex::new).map(Symbol::Nonterminal);
        let symbols = grammar
            .terminals
            .indices()
            .map(Symbol::Terminal)
            .chain(nonterminals)
            .map(|symbol| self.symbol(listing, symbol, &is_shown));
        let productions = layout.marked.rules.indices().map(|rule| self.production(listing, rule));
        let entries = grammar.bare.starts.iter().map(|&start| Symbol::Nonterminal(start)).map(|start| {
            let (symbol, arguments) = (
                number(start.number(grammar.terminals.len())),
                outputs(&self.slots(start, layout.arguments_of(grammar, start))),
            );
            quote!(__sdt::outline::Entry { symbol: #symbol, arguments: #arguments })
        });
        let choices = if let ParseTable::Ll(program) = self.table { &*program.choices } else { &[] };
        let predictions = choices.iter().flat_map(|choice| {
            choice.branches.iter().map(|branch| {
                let text =
                    branch.rule.map_or(format!("the end of {}", grammar.nonterminals[choice.head].name), |rule| {
                        listing.marked(rule)
                    });
                let target = number(branch.target.0);
                quote!(__sdt::outline::Prediction { target: #target, text: #text })
            })
        });
        let meanings = if let ParseTable::Lr(table) = self.table { &*table.inlined.meanings } else { &[] };
        let written = slice(meanings.iter().map(|meaning| meaning.written.0));
        let inlined = if let ParseTable::Lr(table) = self.table { Some(&table.inlined) } else { None };
        let rules = inlined.iter().flat_map(|inlined| inlined.cfg.rules.indices().map(move |rule| (inlined, rule)));
        let tests = rules.filter_map(|(inlined, rule)| {
            let (text, is_condition) = (listing.question(inlined, rule)?, inlined.cfg.rules[rule].is_condition());
            let rule = number(rule.0);
            let reduction = quote!(__sdt::Reduction(#rule));
            Some(quote!(__sdt::outline::Test { reduction: #reduction, is_condition: #is_condition, text: #text }))
        });
        let method = format_ident!("{}", format!("{:?}", grammar.settings.evaluator));
        let name = grammar.header.name.to_string();
        let arms = self.used_columns().into_iter().map(|column| {
            let (index, field) = (number(column.0), field(column));
            let value = match self.cells.is_slotted(column) {
                true => quote! {
                    match self.#field.cells().get(__index)? {
                        __sdt::Slot::Value(__value) => __value,
                        __sdt::Slot::Lent(__loan) => return __sdt::Inspect::show(self, __loan.column, __loan.index, __limit),
                        __sdt::Slot::Gone => return __sdt::None,
                    }
                },
                false => quote!(self.#field.cells().get(__index)?),
            };
            match self.cells.abilities(column) {
                Some(abilities) => quote!(#index => (#abilities.show)(#value, __limit),),
                None => quote!(#index => (&&__sdt::Probe(#value)).sdt_show_briefly(__limit),),
            }
        });
        let inspect = quote! {
            fn show(&self, __column: u32, __index: usize, __limit: usize) -> __sdt::Option<__sdt::String> {
                use __sdt::{ShowDebug as _, ShowNothing as _};
                match __column { #(#arms)* _ => __sdt::None }
            }
        };
        let (inspect, columns) =
            (self.signature.implementation(Some(quote!(Inspect)), inspect), number(layout.columns.len()));
        quote! {
            static __SDT_OUTLINE: __sdt::outline::Outline = __sdt::outline::Outline {
                name: #name,
                method: __sdt::outline::Method::#method,
                columns: #columns,
                symbols: &[#(#symbols),*],
                productions: &[#(#productions),*],
                written: #written,
                entries: &[#(#entries),*],
                predictions: &[#(#predictions),*],
                tests: &[#(#tests),*],
            };
            #inspect
        }
    }

    fn symbol(&self, listing: &Listing<'_>, symbol: Symbol, is_shown: &IndexVec<AttributeIndex, bool>) -> TokenStream {
        let (grammar, name) = (self.grammar, listing.name(symbol));
        let marker =
            symbol.number(grammar.terminals.len()).checked_sub(grammar.terminals.len() + grammar.nonterminals.len());
        let attribute = |name: &str, is_inherited: bool, is_shown: bool| {
            quote! {
                __sdt::outline::Attribute { name: #name, is_inherited: #is_inherited, is_shown: #is_shown }
            }
        };
        let (attributes, cells): (Vec<TokenStream>, _) = match marker {
            Some(marker) => {
                let stored = &self.layout.reductions[ReductionIndex::new(grammar.variants.len() + marker)].stored;
                let cells = stored
                    .iter()
                    .enumerate()
                    .map(|(slot, cell)| NodeOutput { slot: Reference { child: 0, slot }, column: cell.column });
                (stored.iter().map(|cell| attribute(&cell.name, true, true)).collect(), cells.collect())
            }
            None => {
                let declared =
                    grammar.attributes_of(symbol).iter().map(|&index| (&grammar.attributes[index], is_shown[index]));
                let attributes = declared
                    .map(|(own, is_shown)| attribute(&own.name, own.kind == AttributeKind::Inherited, is_shown));
                (attributes.collect(), self.slots(symbol, self.layout.cells_of(grammar, symbol)))
            }
        };
        let (cells, is_marker) = (outputs(&cells), marker.is_some());
        quote! {
            __sdt::outline::SymbolOutline {
                name: #name,
                is_marker: #is_marker,
                attributes: &[#(#attributes),*],
                cells: #cells,
            }
        }
    }

    fn production(&self, listing: &Listing<'_>, index: ReductionIndex) -> TokenStream {
        let (grammar, layout, rule) = (self.grammar, self.layout, &self.layout.marked.rules[index]);
        let is_graph = grammar.settings.evaluator == Evaluator::Graph;
        let (head, length) =
            (number(Symbol::Nonterminal(rule.head).number(grammar.terminals.len())), number(rule.body.len()));
        let bare_length = number(grammar.bare.rules.get(index.index()).map_or(0, |bare| bare.body.len()));
        let (marked, bare) =
            (listing.marked(index), if rule.is_marker { String::new() } else { grammar.show_variant(index) });
        let code = (!is_graph).then(|| listing.rewritten(index)).flatten().unwrap_or_default();
        let positions = if is_graph { &[][..] } else { &layout.reductions[index].positions };
        let reads = positions.iter().map(|position| {
            let (Address::Depth(depth) | Address::Input(depth)) = position.cell.address;
            let (column, depth) = (number(position.cell.column.0), number(depth));
            quote!(__sdt::outline::Read { column: #column, depth: #depth })
        });
        let definitions = if rule.is_marker { Vec::new() } else { self.definitions(index) };
        let rules = layout.nodes.get(index.index()).into_iter().flat_map(|node| &node.rules).map(|rule| {
            let (text, outputs) =
                (listing.statements(index, &rule.statements).unwrap_or_default(), outputs(&rule.outputs));
            let inputs = rule.inputs.iter().copied().map(reference);
            quote!(__sdt::outline::RuleOutline { text: #text, inputs: &[#(#inputs),*], outputs: #outputs })
        });
        quote!(__sdt::outline::Production {
            head: #head,
            marked: #marked,
            length: #length,
            bare: #bare,
            bare_length: #bare_length,
            code: #code,
            reads: &[#(#reads),*],
            definitions: &[#(#definitions),*],
            rules: &[#(#rules),*],
        })
    }

    fn definitions(&self, index: ReductionIndex) -> Vec<TokenStream> {
        let (grammar, variant) = (self.grammar, &self.grammar.variants[index]);
        let (code, roots) = (&grammar.production_of(index).code, &self.scheme.plans[variant.production].roots);
        let slot = |value: ValueIndex| {
            code.values[value]
                .attribute()
                .and_then(|(owner, attribute)| Reference::of(grammar, variant, owner, attribute))
        };
        let computed = if self.layout.bodies.is_empty() { &[][..] } else { &self.layout.reductions[index].computed };
        let stored = |value: ValueIndex| computed.iter().find(|stored| stored.value == value);
        let definition = |value: ValueIndex| {
            let target = reference(slot(value).filter(|_| {
                code.definer(value).is_some_and(|it| grammar.answered(code, &code.statements[it]).is_none())
            })?);
            let origin = match stored(value).or(stored(roots[value])) {
                Some(&Computed { entry, cell, .. }) => quote!(Marker { entry: #entry, cell: #cell }),
                None if code.values[value].attribute()?.0 == Owner::Head => quote!(Head),
                None => quote!(Copy),
            };
            let sources =
                code.attribute_sources(value).into_iter().filter_map(|path| slot(path.last()?.value)).map(reference);
            Some(quote! {
                __sdt::outline::Definition {
                    target: #target,
                    sources: &[#(#sources),*],
                    origin: __sdt::outline::Origin::#origin,
                }
            })
        };
        code.values.indices().filter_map(definition).collect()
    }
}
