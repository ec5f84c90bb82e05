//! The instances of rules with parameters, and what the parameters stand for in each.

use crate::support::cfg::{NonterminalIndex, Symbol};
use crate::support::words::stems;
use crate::syntax::{Name, NonterminalDeclaration, Spelling};
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

/// What a parameter stands for in one instance.
#[derive(Clone)]
pub struct Binding {
    pub parameter: String,
    pub argument: Symbol,
}

#[derive(Default)]
pub struct Instances {
    /// The rules with parameters, by name.
    pub rules: BTreeMap<String, Rc<NonterminalDeclaration>>,
    pub known: BTreeMap<(String, Vec<Symbol>), NonterminalIndex>,
    pub pending: VecDeque<(NonterminalIndex, Rc<NonterminalDeclaration>, Vec<Binding>)>,
    /// How deeply the arguments of each instance nest.
    pub nesting: BTreeMap<Symbol, usize>,
    /// For each instance that is first used in another, that one.
    pub parents: BTreeMap<NonterminalIndex, NonterminalIndex>,
    /// The instance whose productions are being added, and its bindings.
    pub current: Option<NonterminalIndex>,
    pub bindings: Vec<Binding>,
    pub is_exhausted: bool,
}

impl Instances {
    /// The parameter that `name` stands for, perhaps with digits appended.
    pub fn binding(&self, name: &Name, is_declared: impl Fn(&str) -> bool) -> Option<&Binding> {
        let Spelling::Word(word) = &name.spelling else { return None };
        let bound = |stem: &str| self.bindings.iter().find(|binding| binding.parameter == stem);
        bound(stems(word).find(|stem| bound(stem).is_some() || is_declared(stem))?)
    }

    pub fn rule(&self, word: &str) -> Option<&Rc<NonterminalDeclaration>> {
        stems(word).find_map(|stem| self.rules.get(stem))
    }
}
