//! The types and methods of one program, under names that say nothing or the wrong thing.

use fastrand::Rng;

const METHODS: &str = "as_ref borrow checked_step contains expect first get has_more insert into_next is_empty iter \
    len next peek peek_mut pop push remove to_next unwrap values";
const TYPES: &str = "AtomicNumber Cell CellId Config Mutex Plain RefCell Settings Table Vector";

pub struct Vocabulary {
    /// A struct of two numbers that is `Copy`.
    pub point: &'static str,
    /// A struct that has a `Cell` three structs deep.
    pub deep: &'static str,
    /// A method of all of those and of `u64` that changes its receiver, by `&mut self` or through the cell.
    pub changer: &'static str,
    /// One that does not.
    pub reader: &'static str,
}

impl Vocabulary {
    pub fn random(rng: &mut Rng) -> Self {
        let mut two_of = |words: &'static str| {
            let mut words: Vec<&str> = words.split(' ').collect();
            rng.shuffle(&mut words);
            (words[0], words[1])
        };
        let ((point, deep), (changer, reader)) = (two_of(TYPES), two_of(METHODS));
        Self { point, deep, changer, reader }
    }

    pub fn items(&self) -> String {
        let Self { point, deep, changer, reader } = self;
        format!(
            "#[derive(Clone, Copy, Debug, Hash, PartialEq)]
struct {point} {{ x: u64, y: u64 }}
impl {point} {{
    fn new(x: u64) -> Self {{ Self {{ x, y: !x }} }}
    fn shift(&mut self, amount: u64) -> u64 {{ (self.x, self.y) = (self.y, mix(self.x, amount)); self.y }}
    fn {changer}(&mut self, amount: u64) -> u64 {{ self.shift(amount) }}
    fn {reader}(&self, amount: u64) -> u64 {{ digest(&(self, amount)) }}
}}
trait Methods {{ fn {changer}(&mut self, amount: u64) -> u64; fn {reader}(&self, amount: u64) -> u64; }}
impl Methods for u64 {{
    fn {changer}(&mut self, amount: u64) -> u64 {{ stir(self, amount); *self }}
    fn {reader}(&self, amount: u64) -> u64 {{ mix(*self, amount) }}
}}
#[derive(Default)] struct {deep}(Middle);
#[derive(Default)] struct Middle(Inner);
#[derive(Default)] struct Inner(std::cell::Cell<u64>);
impl {deep} {{
    fn {changer}(&self, amount: u64) -> u64 {{ self.0.0.0.replace(self.{reader}(amount)) }}
    fn {reader}(&self, amount: u64) -> u64 {{ mix(self.0.0.0.get(), amount) }}
}}
"
        )
    }
}
