//! A body's symbols with the EBNF around them, apart from any code.

use crate::grammar::Grammar;
use crate::grammar::code::scope::{Layer, Participant, add_participant};
use crate::grammar::symbols::declare::Resolver;
use crate::support::cfg::{Symbol, TerminalIndex, TestKind};
use crate::support::diagnostic::Location;
use crate::support::tokens::name_of;
use crate::syntax::Element;

/// Its leaves, in order, are the participants after the head.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    Symbol(Symbol),
    Optional(Vec<Shape>),
    List {
        element: Vec<Shape>,
        separator: Vec<Shape>,
        may_be_empty: bool,
    },
    /// `X[n]`. The symbols for its count and its end stand before and after it.
    Counted(Vec<Shape>),
    /// Two alternatives or more.
    Choice(Vec<Vec<Shape>>),
    /// A group with a label. Its first leaf is the `holder`, which only stands for its `span` and `text`.
    Labelled {
        holder: Symbol,
        alternatives: Vec<Vec<Shape>>,
    },
}

impl Shape {
    pub fn leaves(&self) -> Vec<Symbol> {
        match self {
            Self::Symbol(symbol) => vec![*symbol],
            Self::Labelled { holder, .. } => [*holder].into_iter().chain(self.parts().flat_map(Self::leaves)).collect(),
            _ => self.parts().flat_map(Self::leaves).collect(),
        }
    }

    fn parts(&self) -> impl Iterator<Item = &Shape> {
        let sequences: Vec<&Vec<Self>> = match self {
            Self::Symbol(_) => Vec::new(),
            Self::Optional(parts) | Self::Counted(parts) => vec![parts],
            Self::List { element, separator, .. } => vec![element, separator],
            Self::Choice(alternatives) | Self::Labelled { alternatives, .. } => alternatives.iter().collect(),
        };
        sequences.into_iter().flatten()
    }

    pub fn has_count(&self) -> bool {
        matches!(self, Self::Counted(_)) || self.has_inner_count()
    }

    pub fn has_inner_count(&self) -> bool {
        self.parts().any(Self::has_count)
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().map(Self::depth).max().unwrap_or(0)
    }

    /// How many productions it becomes when its options are written out.
    pub fn variant_count(&self) -> usize {
        let product = |parts: &Vec<Self>| parts.iter().map(Self::variant_count).fold(1, usize::saturating_mul);
        match self {
            Self::Symbol(_) | Self::Labelled { .. } | Self::Counted(_) => 1,
            Self::Optional(parts) => product(parts).saturating_add(1),
            Self::Choice(alternatives) => alternatives.iter().map(product).fold(0, usize::saturating_add),
            Self::List { may_be_empty, .. } => 1 + usize::from(*may_be_empty),
        }
    }

    /// Appends the layers above each leaf.
    pub fn layers(&self, above: &[Layer], layers: &mut Vec<Vec<Layer>>) {
        let layer = match self {
            Self::Symbol(_) => return layers.push(above.to_vec()),
            Self::Optional(_) | Self::Choice(_) => Some(Layer::Option),
            Self::List { .. } | Self::Counted(_) => Some(Layer::List),
            Self::Labelled { alternatives, .. } => {
                layers.push(above.to_vec());
                (alternatives.len() > 1).then_some(Layer::Option)
            }
        };
        self.parts().for_each(|part| part.layers(&[above, layer.as_slice()].concat(), layers));
    }

    pub fn show_sequence(parts: &[Self], grammar: &Grammar) -> String {
        let is_shown = |part: &&Self| !matches!(part, Self::Symbol(symbol) if grammar.test_kind(*symbol).is_some());
        match parts {
            [] => "empty".into(),
            _ => parts.iter().filter(is_shown).map(|part| part.show(grammar)).collect::<Vec<_>>().join(" "),
        }
    }

    pub fn show(&self, grammar: &Grammar) -> String {
        let words = |parts: &[Self]| Self::show_sequence(parts, grammar);
        let sequence = |parts: &[Self]| match parts {
            [Self::Symbol(_) | Self::Choice(_) | Self::Labelled { .. }] => words(parts),
            _ => format!("({})", words(parts)),
        };
        match self {
            Self::Symbol(symbol) => grammar.name(*symbol).into(),
            Self::Choice(alternatives) | Self::Labelled { alternatives, .. } => {
                format!("({})", alternatives.iter().map(|parts| words(parts)).collect::<Vec<_>>().join(" | "))
            }
            Self::Counted(parts) => format!("{}[]", sequence(parts)),
            Self::Optional(parts) => format!("{}?", sequence(parts)),
            Self::List { element, separator, may_be_empty } => {
                let sign = if *may_be_empty { '*' } else { '+' };
                if separator.is_empty() {
                    format!("{}{sign}", sequence(element))
                } else {
                    format!("({} {sign}{sign} {})", sequence(element), sequence(separator))
                }
            }
        }
    }
}

impl Resolver<'_> {
    /// `None` if it names an unknown symbol. `reads_values` says whether the production may need an `X.value`.
    pub fn shapes(
        &mut self,
        element: &Element,
        reads_values: bool,
        participants: &mut Vec<Participant>,
    ) -> Option<Vec<Shape>> {
        Some(match element {
            Element::Symbol { label, used } => {
                let (mut symbol, spelled) = (self.used_symbol(used)?, used.name.spelling.to_string());
                let location =
                    Location::from(label.as_ref().map_or(used.name.span, |label| label.span())).to(used.name.span);
                let parameter = self.parameter_named(&used.name).map(|binding| binding.parameter.clone());
                let is_parameter = parameter.is_some();
                let shown = match self.grammar.name(symbol) {
                    name if is_parameter => name.to_owned(),
                    _ if used.arguments.is_empty() => spelled.clone(),
                    name => format!("{spelled}<{}", name.split_once('<').unwrap_or_default().1),
                };
                if is_parameter && reads_values {
                    symbol = self.with_value(symbol, location);
                }
                let (name, written) = label
                    .as_ref()
                    .map_or((spelled, shown.clone()), |label| (name_of(label), format!("{label}:{shown}")));
                add_participant(participants, symbol, name, written, location);
                participants.last_mut()?.parameter = parameter;
                vec![Shape::Symbol(symbol)]
            }
            Element::Group { label, alternatives, span } => {
                let own = participants.len();
                if let Some(label) = label {
                    add_participant(
                        participants,
                        Symbol::Terminal(TerminalIndex::INVALID),
                        name_of(label),
                        label.to_string(),
                        Location::from(label.span()).to(*span),
                    );
                }
                // Collected first, so that every unknown name is reported.
                let all: Vec<_> =
                    alternatives.iter().map(|elements| self.sequence(elements, reads_values, participants)).collect();
                let mut alternatives: Vec<Vec<Shape>> = all.into_iter().collect::<Option<_>>()?;
                if label.is_none() {
                    return Some(if alternatives.len() == 1 {
                        alternatives.remove(0)
                    } else {
                        vec![Shape::Choice(alternatives)]
                    });
                }
                // Both have a `span` and a `text`. That of a choice of tokens is a token's, which no variable hides.
                let is_token = |parts: &Vec<Shape>| matches!(parts[..], [Shape::Symbol(it @ Symbol::Terminal(_))] if it != Symbol::ERROR);
                if alternatives.iter().all(is_token) {
                    participants[own].symbol = Symbol::Terminal(TerminalIndex::END);
                }
                vec![Shape::Labelled { holder: participants[own].symbol, alternatives }]
            }
            Element::Optional(inner) => vec![Shape::Optional(self.shapes(inner, reads_values, participants)?)],
            Element::Condition(expression) => {
                vec![self.test(TestKind::Condition, Some(expression), expression.location, participants)]
            }
            Element::Counted(element, expression) => {
                self.check_count(expression, participants)?;
                let count = self.test(TestKind::Count, Some(expression), expression.location, participants);
                let list = Shape::Counted(self.shapes(element, reads_values, participants)?);
                vec![count, list, self.test(TestKind::EndOfList, None, expression.location, participants)]
            }
            Element::List(list) => {
                let element = self.shapes(&list.element, reads_values, participants);
                let separator = list
                    .separator
                    .as_ref()
                    .map_or(Some(Vec::new()), |separator| self.shapes(separator, reads_values, participants));
                vec![Shape::List { element: element?, separator: separator?, may_be_empty: list.may_be_empty }]
            }
        })
    }

    fn sequence(
        &mut self,
        elements: &[Element],
        reads_values: bool,
        participants: &mut Vec<Participant>,
    ) -> Option<Vec<Shape>> {
        let parts: Vec<_> = elements.iter().map(|element| self.shapes(element, reads_values, participants)).collect();
        Some(parts.into_iter().collect::<Option<Vec<_>>>()?.concat())
    }
}
