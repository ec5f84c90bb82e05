//! A body's symbols with the EBNF around them, apart from any code.

use crate::grammar::code::scope::{Layer, Participant};
use crate::grammar::symbols::declare::Resolver;
use crate::grammar::{Grammar, OccurrenceIndex, Owner};
use crate::support::cfg::Symbol;
use crate::support::diagnostic::Location;
use crate::support::index::Idx;
use crate::support::tokens::name_of;
use crate::syntax::Element;

/// Its leaves, in order, are the participants after the head.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shape {
    Symbol(Symbol),
    Optional(Vec<Shape>),
    List { element: Vec<Shape>, separator: Vec<Shape>, may_be_empty: bool },
}

impl Shape {
    pub fn leaves(&self) -> Vec<Symbol> {
        match self {
            Self::Symbol(symbol) => vec![*symbol],
            _ => self.parts().flat_map(Self::leaves).collect(),
        }
    }

    fn parts(&self) -> impl Iterator<Item = &Shape> {
        let (first, second) = match self {
            Self::Symbol(_) => (&[][..], &[][..]),
            Self::Optional(parts) => (&parts[..], &[][..]),
            Self::List { element, separator, .. } => (&element[..], &separator[..]),
        };
        first.iter().chain(second)
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().map(Self::depth).max().unwrap_or(0)
    }

    /// How many productions it becomes when its options are written out.
    pub fn variant_count(&self) -> usize {
        match self {
            Self::Symbol(_) => 1,
            Self::Optional(parts) => {
                parts.iter().map(Self::variant_count).fold(1, usize::saturating_mul).saturating_add(1)
            }
            Self::List { may_be_empty, .. } => 1 + usize::from(*may_be_empty),
        }
    }

    /// Appends the layers above each leaf.
    pub fn layers(&self, above: &[Layer], layers: &mut Vec<Vec<Layer>>) {
        let layer = match self {
            Self::Symbol(_) => return layers.push(above.to_vec()),
            Self::Optional(_) => Layer::Option,
            Self::List { .. } => Layer::List,
        };
        self.parts().for_each(|part| part.layers(&[above, &[layer]].concat(), layers));
    }

    pub fn show(&self, grammar: &Grammar) -> String {
        let sequence = |parts: &[Shape]| match parts {
            [Self::Symbol(symbol)] => grammar.name(*symbol).to_owned(),
            _ => format!("({})", parts.iter().map(|part| part.show(grammar)).collect::<Vec<_>>().join(" ")),
        };
        match self {
            Self::Symbol(symbol) => grammar.name(*symbol).into(),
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

/// Adds the next occurrence of a body. Its layers are filled in once the shape is known.
pub fn add_participant(
    participants: &mut Vec<Participant>,
    symbol: Symbol,
    name: String,
    written: String,
    location: Location,
) {
    let owner = participants.len().checked_sub(1).map_or(Owner::Head, |index| Owner::Body(OccurrenceIndex::new(index)));
    participants.push(Participant { owner, name, written, symbol, location, layers: Vec::new() });
}

impl Resolver<'_> {
    /// `None` if it names an unknown symbol.
    pub fn shapes(&mut self, element: &Element, participants: &mut Vec<Participant>) -> Option<Vec<Shape>> {
        Some(match element {
            Element::Symbol { label, name } => {
                let (symbol, spelled) = (self.symbol(name)?, name.spelling.to_string());
                let location = Location::from(label.as_ref().map_or(name.span, |label| label.span())).to(name.span);
                let (name, written) = label
                    .as_ref()
                    .map_or((spelled.clone(), spelled.clone()), |label| (name_of(label), format!("{label}:{spelled}")));
                add_participant(participants, symbol, name, written, location);
                vec![Shape::Symbol(symbol)]
            }
            Element::Group(elements) => {
                // Collected first, so that every unknown name is reported.
                let parts: Vec<_> = elements.iter().map(|element| self.shapes(element, participants)).collect();
                parts.into_iter().collect::<Option<Vec<_>>>()?.concat()
            }
            Element::Optional(inner) => vec![Shape::Optional(self.shapes(inner, participants)?)],
            Element::List(list) => {
                let element = self.shapes(&list.element, participants);
                let separator =
                    list.separator.as_ref().map_or(Some(Vec::new()), |separator| self.shapes(separator, participants));
                vec![Shape::List { element: element?, separator: separator?, may_be_empty: list.may_be_empty }]
            }
        })
    }
}
