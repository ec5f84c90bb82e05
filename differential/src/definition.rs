//! Random attribute grammars.
//!
//! Each is LL(1) but for immediate left recursion: alternatives start with tokens of their own, and
//! a symbol whose end is in doubt is followed by one. So it is known which evaluators apply.

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Every evaluator applies, and so does `markers all`.
    Predictive,
    /// Left recursion that passes its attributes down unchanged.
    LeftRecursive,
    /// Left recursion that changes them, so code must wait.
    Counting,
    /// The symbols of a body depend on each other in any order, which takes `graph`.
    Unordered,
    /// Productions that begin alike and have different code, and at times the left recursion of `Counting`.
    /// The grammar is LR(1), and always has a marker conflict.
    Conflicting,
}

/// `a` and `c` are inherited `Counted`s and `b` an inherited `u64`; `s` and `t` are synthesized.
pub type Attribute = char;

pub fn is_counted(attribute: Attribute) -> bool {
    !matches!(attribute, 'b' | 't')
}

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Literal(usize),
    /// A token with the attribute `s`.
    Number,
    Nonterminal(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Optional,
    Any,
}

/// An attribute of the head (`None`) or of a symbol of the body.
pub type Place = (Option<usize>, Attribute);

pub struct Rule {
    pub number: u64,
    /// It runs before this symbol, or at the end.
    pub before: Option<usize>,
    /// `None` for an action that only logs.
    pub target: Option<Place>,
    pub sources: Vec<Place>,
    pub is_copy: bool,
}

pub struct Production {
    pub body: Vec<(Symbol, Count)>,
    /// The order in which the attributes of the body can be computed.
    pub visits: Vec<usize>,
    pub rules: Vec<Rule>,
    pub uses_where: bool,
}

pub struct Nonterminal {
    pub inherited: Vec<Attribute>,
    pub synthesized: Vec<Attribute>,
    pub is_nullable: bool,
    pub is_left_recursive: bool,
    /// The first ends the recursion.
    pub productions: Vec<Production>,
}

pub struct Definition {
    pub family: Family,
    pub nonterminals: Vec<Nonterminal>,
    names: usize,
}

impl Definition {
    pub fn random(seed: u64) -> Self {
        let families = [Family::Predictive, Family::LeftRecursive, Family::Counting, Family::Unordered];
        Self::of_family(families[[0, 1, 0, 1, 2, 0, 1, 3][seed as usize % 8]], seed)
    }

    pub fn of_family(family: Family, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let start_recurses = family != Family::Conflicting;
        let nonterminal = |index: usize| Nonterminal {
            inherited: "abc".chars().filter(|_| rng.usize(..5) < 3).collect(),
            synthesized: "st".chars().filter(|_| index == 0 || rng.usize(..4) > 0).collect(),
            is_nullable: rng.usize(..5) == 0,
            is_left_recursive: family != Family::Predictive && ((index == 0 && start_recurses) || rng.bool()),
            productions: Vec::new(),
        };
        let mut definition =
            Self { family, nonterminals: (0..2 + seed as usize % 3).map(nonterminal).collect(), names: 0 };
        for head in 0..definition.nonterminals.len() {
            let mut bodies = vec![definition.body(rng, Vec::new(), head + 1, true)];
            for _ in 0..rng.usize(..3) {
                bodies.push(definition.body(rng, Vec::new(), 0, false));
            }
            if definition.nonterminals[head].is_left_recursive {
                bodies.push(definition.body(rng, vec![(Symbol::Nonterminal(head), Count::One)], 0, false));
            }
            bodies.extend(definition.nonterminals[head].is_nullable.then(Vec::new));
            let twins = if family == Family::Conflicting { definition.twins(rng, &mut bodies) } else { Vec::new() };
            let first_twin = bodies.len();
            let mut productions: Vec<Production> =
                bodies.into_iter().chain(twins).map(|body| definition.production(rng, head, body)).collect();
            if let (0, Some(twin)) = (head, productions.get_mut(first_twin)) {
                // An action that the original lacks, before the first symbol, is sure to conflict.
                twin.uses_where = false;
                twin.rules
                    .insert(0, Rule { number: 0, before: Some(0), target: None, sources: Vec::new(), is_copy: false });
            }
            definition.nonterminals[head].productions = productions;
        }
        definition
    }

    /// Copies of the first body and of some others, each with one literal after the start changed or added.
    fn twins(&mut self, rng: &mut Rng, bodies: &mut [Vec<(Symbol, Count)>]) -> Vec<Vec<(Symbol, Count)>> {
        let mut twins = Vec::new();
        for (index, body) in bodies.iter_mut().enumerate().filter(|(_, body)| !body.is_empty()) {
            if index > 0 && rng.bool() {
                continue;
            }
            let places: Vec<usize> = (1..body.len())
                .filter(|&place| {
                    matches!(body[place].0, Symbol::Literal(_))
                        && body[..place].iter().any(|symbol| symbol.1 == Count::One)
                })
                .collect();
            let mut twin = body.clone();
            match places.get(rng.usize(..=places.len())) {
                Some(&place) => twin[place] = self.literal(),
                None => {
                    // After a nonterminal, a literal that only one of them has would dangle as an `else` does.
                    if matches!(body.last(), Some((Symbol::Nonterminal(_), _))) {
                        body.push(self.literal());
                    }
                    twin.push(self.literal());
                }
            }
            twins.push(twin);
        }
        twins
    }

    fn literal(&mut self) -> (Symbol, Count) {
        self.names += 1;
        (Symbol::Literal(self.names), Count::One)
    }

    /// Uses the nonterminals from `lowest` on. A `leading` body starts with the first of them.
    fn body(
        &mut self,
        rng: &mut Rng,
        mut body: Vec<(Symbol, Count)>,
        lowest: usize,
        leading: bool,
    ) -> Vec<(Symbol, Count)> {
        let has_nonterminals = lowest < self.nonterminals.len();
        if !(leading && has_nonterminals && rng.bool()) {
            body.push(self.literal());
        }
        for index in 0..rng.usize(usize::from(leading)..4) {
            let used =
                if leading && index == 0 { lowest } else { rng.usize(lowest..self.nonterminals.len().max(lowest + 1)) };
            let Some(nonterminal) =
                self.nonterminals.get(used).filter(|_| (leading && index == 0) || rng.usize(..4) > 0)
            else {
                body.push((Symbol::Number, Count::One));
                continue;
            };
            let is_open = nonterminal.is_nullable || nonterminal.is_left_recursive;
            let count = if nonterminal.is_nullable {
                Count::One
            } else {
                *[Count::Optional, Count::Any].get(rng.usize(..8)).unwrap_or(&Count::One)
            };
            body.push((Symbol::Nonterminal(used), count));
            if is_open || count != Count::One {
                body.push(self.literal());
            }
        }
        body
    }

    pub fn inherited(&self, symbol: Symbol) -> &[Attribute] {
        if let Symbol::Nonterminal(index) = symbol { &self.nonterminals[index].inherited } else { &[] }
    }

    fn production(&mut self, rng: &mut Rng, head: usize, body: Vec<(Symbol, Count)>) -> Production {
        let mut visits: Vec<usize> = (0..body.len()).collect();
        if self.family == Family::Unordered {
            rng.shuffle(&mut visits);
        }
        let uses_where = self.family == Family::Unordered || rng.bool();
        let mut known: Vec<Place> =
            self.nonterminals[head].inherited.iter().map(|&attribute| (None, attribute)).collect();
        let mut rules: Vec<Rule> = Vec::new();
        for before in visits.iter().copied().map(Some).chain([None]) {
            let is_recursion = before == Some(0) && body[0].0 == Symbol::Nonterminal(head);
            let is_fixed = is_recursion
                && (self.family == Family::LeftRecursive || (self.family == Family::Conflicting && rng.bool()));
            let attributes =
                before.map_or(&self.nonterminals[head].synthesized[..], |index| self.inherited(body[index].0));
            let logs = !is_fixed && (before.is_none() || !uses_where) && rng.usize(..4) == 0;
            let targets: Vec<Option<Place>> =
                attributes.iter().map(|&attribute| Some((before, attribute))).chain(logs.then_some(None)).collect();
            for target in targets {
                let fits = |source: &&Place| {
                    let is_single = source.0.is_none_or(|index| body[index].1 == Count::One);
                    target.is_some_and(|target| is_single && is_counted(source.1) == is_counted(target.1))
                };
                let pass = target
                    .map(|target| (None, target.1))
                    .filter(|pass| known.contains(pass) && (is_fixed || rng.usize(..3) == 0));
                let copy = pass.or(known.iter().rfind(|source| fits(source) && rng.bool()).copied());
                let sources = copy.map_or_else(
                    || known.iter().copied().filter(|_| rng.usize(..3) == 0).collect(),
                    |source| vec![source],
                );
                self.names += 1;
                rules.push(Rule { number: self.names as u64, before, target, sources, is_copy: copy.is_some() });
                known.extend(
                    target.filter(|_| before.is_some_and(|index| body[index].1 == Count::One) && rng.usize(..4) == 0),
                );
            }
            known.extend(before.into_iter().flat_map(|index| match body[index].0 {
                Symbol::Nonterminal(used) => {
                    self.nonterminals[used].synthesized.iter().map(|&attribute| (before, attribute)).collect()
                }
                Symbol::Number => vec![(before, 's')],
                Symbol::Literal(_) => Vec::new(),
            }));
        }
        // A result can be a copy of a `Counted` only if nothing else has a claim on that.
        for index in 0..rules.len() {
            let is_free = |source: &Place| {
                source.1 == 's' && rules.iter().filter(|rule| rule.sources.contains(source)).count() == 1
            };
            let Rule { before, sources, .. } = &rules[index];
            let may_copy = before.is_some() || sources.iter().all(|source| !is_counted(source.1) || is_free(source));
            rules[index].is_copy &= may_copy;
        }
        Production { body, visits, rules, uses_where }
    }
}
