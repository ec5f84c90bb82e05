//! The fragments that patterns can use. They have names of their own, apart from those of symbols.

use crate::grammar::Regex;
use crate::support::index::{IndexVec, define_index};

define_index! { FragmentIndex; }

pub struct Fragment {
    pub name: String,
    /// Written out. `None` if it has a mistake.
    pub regex: Option<Regex>,
    pub is_used: bool,
}

pub type Fragments = IndexVec<FragmentIndex, Fragment>;

impl Fragments {
    pub fn named(&self, name: &str) -> Option<FragmentIndex> {
        self.indices().find(|&index| self[index].name == name)
    }
}
