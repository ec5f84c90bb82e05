//! Random Rust for the one production `A -> "a" X1 "," X2 "," X3 ","`.
//!
//! An attribute is written `X1·n` here. The printer makes that `X1.n` for a grammar, and `X1_n` for
//! the plain function that is its oracle.

use super::vocabulary::Vocabulary;
use fastrand::Rng;

pub const CHILDREN: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub enum Type {
    Number,
    /// A struct that is `Copy`.
    Point,
    /// A `Vec`.
    List,
}

impl Type {
    const ALL: [Self; 3] = [Self::Number, Self::Point, Self::List];

    fn spelling(self, vocabulary: &Vocabulary) -> &'static str {
        ["u64", vocabulary.point, "Vec<u64>"][self as usize]
    }

    /// The name of the attributes of this type.
    fn attribute(self) -> char {
        ['n', 'p', 'l'][self as usize]
    }
}

#[derive(Clone)]
pub struct Variable {
    pub name: String,
    pub ty: Type,
    pub is_mutable: bool,
}

pub struct Program {
    pub seed: u64,
    pub vocabulary: Vocabulary,
    /// Whether all statements are rules of one `where`, and not actions between the symbols.
    pub uses_where: bool,
    /// Whether it stands in a `macro_rules!`, whose `$own` is another variable than its `v1`.
    pub is_wrapped: bool,
    /// Whether it changes only what `graph` lets it change.
    pub suits_graph: bool,
    /// The statements before each `X`, and those at the end.
    pub segments: Vec<String>,
    /// Two actions that are spelled alike once `$own` is `v1`.
    pub twin_actions: Option<[String; 2]>,
}

impl Program {
    pub fn random(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut program = Self {
            seed,
            vocabulary: Vocabulary::random(&mut rng),
            uses_where: seed.is_multiple_of(2),
            is_wrapped: seed.is_multiple_of(3),
            suits_graph: seed % 4 < 2,
            segments: Vec::new(),
            twin_actions: None,
        };
        let (variables, functions) = (Vec::new(), Vec::new());
        let mut writer = Writer { program: &program, rng, variables, functions, items: 0 };
        writer.declare("v0", Type::Number, false);
        for ty in Type::ALL {
            writer.declare(&format!("A·{}", ty.attribute()), ty, !program.suits_graph);
        }
        let segments = (1..=CHILDREN + 1).map(|child| writer.segment(child)).collect();
        program.twin_actions = (program.is_wrapped && !program.uses_where).then(|| writer.twin_actions());
        Self { segments, ..program }
    }

    /// How many of its computed numbers come from a misleading call. One warning excuses a whole program, so a `where`
    /// has few, and some have none.
    pub fn misleading_percent(&self) -> u32 {
        if self.uses_where { [0, 5, 10, 15, 10][self.seed as usize % 5] } else { 40 }
    }

    pub fn may_trade_changes(&self) -> bool {
        self.uses_where && self.misleading_percent() > 0
    }
}

pub struct Writer<'a> {
    pub program: &'a Program,
    pub rng: Rng,
    /// Those that can be named here.
    pub variables: Vec<Variable>,
    /// The items in scope that can be called with a number.
    pub functions: Vec<String>,
    items: usize,
}

impl Writer<'_> {
    fn declare(&mut self, name: &str, ty: Type, is_mutable: bool) {
        self.variables.retain(|variable| variable.name != name);
        self.variables.push(Variable { name: name.into(), ty, is_mutable });
    }

    /// Few names, so that they often hide each other and the parameter `v0`.
    fn name(&mut self) -> &'static str {
        ["v0", "v1", "v2", "v3", "$own"][self.rng.usize(..if self.program.is_wrapped { 5 } else { 4 })]
    }

    pub fn pick(&mut self, fits: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<&Variable> = self.variables.iter().filter(|variable| fits(variable)).collect();
        self.rng.choice(fitting).cloned()
    }

    /// The statements before the `child`th `X`, or after the last one.
    fn segment(&mut self, child: usize) -> String {
        let owner = if child > CHILDREN { "A·out_".into() } else { format!("X{child}·") };
        let mut text = String::new();
        if child == 1 {
            let deep = self.program.vocabulary.deep;
            let ty = if self.rng.bool() { format!(": {deep}") } else { String::new() };
            text += &format!("let own{ty} = {deep}::default(); ");
        }
        let mut types = Type::ALL;
        self.rng.shuffle(&mut types);
        for ty in types {
            text += &self.statements();
            let (name, value) = (format!("{owner}{}", ty.attribute()), self.last_use(ty));
            text += &format!("{name} = {value}; ");
            self.declare(&name, ty, true);
        }
        text += &self.statements();
        if child > CHILDREN {
            let all: String = self.variables.iter().map(|variable| format!("digest(&{}), ", variable.name)).collect();
            return format!("{text}A·all = [{all}].into_iter().fold(0, mix); ");
        }
        // What an `X` has been given is read-only from here on.
        self.variables
            .iter_mut()
            .filter(|variable| variable.name.starts_with('X'))
            .for_each(|given| given.is_mutable = false);
        self.declare(&format!("X{child}·s"), Type::Number, false);
        if !self.program.uses_where {
            self.functions.clear();
        }
        text
    }

    fn twin_actions(&mut self) -> [String; 2] {
        (self.variables, self.functions) = Default::default();
        ["v1", "$own"].into_iter().for_each(|name| self.declare(name, Type::Number, true));
        let code = format!("let own = {}::default(); {} log(v1); ", self.program.vocabulary.deep, self.change());
        let swapped = code.split("$own").map(|part| part.replace("v1", "$own")).collect::<Vec<_>>().join("v1");
        [code, swapped].map(|code| format!("let mut v1 = v0; let mut $own = !v0; {code}"))
    }

    fn statements(&mut self) -> String {
        (0..self.rng.usize(..4)).map(|_| self.statement()).collect()
    }

    fn statement(&mut self) -> String {
        match self.rng.u32(..10) {
            0..3 => self.binding(),
            3 => self.item(),
            4 if !self.program.uses_where => self.guard_or_failure(),
            _ => self.compound(2),
        }
    }

    fn guard_or_failure(&mut self) -> String {
        let number = self.value(Type::Number);
        match self.rng.u32(..20) {
            0..7 => format!("let _guard: Guard = Guard({number}); "),
            7..13 => format!("let _guard = Guard({}); ", self.rng.u8(1..)),
            // This may seem to borrow, and then draws the warning that excuses a program.
            13 => format!("let _guard = Guard({number}); "),
            _ => format!("if digest(&{number}) % 8 == 0 {{ Err(\"stop\")? }} "),
        }
    }

    fn binding(&mut self) -> String {
        let (name, ty, is_mutable) = (self.name(), Type::ALL[self.rng.usize(..3)], self.rng.u8(..3) > 0);
        let (value, other, spelling) = (self.value(ty), self.value(ty), ty.spelling(&self.program.vocabulary));
        let pattern = format!("{}{name}", if is_mutable { "mut " } else { "" });
        self.declare(name, ty, is_mutable);
        match self.rng.u32(..9) {
            0 => format!("#[allow(unused)] let {pattern}: {spelling} = {value}; "),
            1 => format!("let ({pattern}, _): ({spelling}, {spelling}) = ({value}, {other}); "),
            2 => format!("let Some({pattern}): Option<{spelling}> = Some({value}) else {{ unreachable!() }}; "),
            3 => format!(
                "#[cfg(all())] let {pattern}: {spelling} = {value}; #[cfg(not(all()))] let {pattern}: {spelling} = loop {{}}; "
            ),
            // One that may borrow cannot be moved for a change's sake, and then a warning is right.
            4..7 if self.program.misleading_percent() == 0 => format!("let {pattern}: {spelling} = {value}; "),
            4 => format!("let ({pattern}, _) = ({value}, {other}); "),
            5 | 6 => format!("let {pattern} = {value}; "),
            _ => format!("let {pattern}: {spelling} = {value}; "),
        }
    }

    fn item(&mut self) -> String {
        self.items += 1;
        let (number, name) = (self.items, self.name());
        let (item, function) = match self.rng.u32(..4) {
            0 => (format!("const fn f{number}({name}: u64) -> u64 {{ {name} ^ {number} }}"), format!("f{number}")),
            1 => (format!("static F{number}: fn(u64) -> u64 = |{name}| mix({name}, {number});"), format!("F{number}")),
            2 => (
                format!("struct S{number}; impl S{number} {{ fn f({name}: u64) -> u64 {{ !{name} }} }}"),
                format!("S{number}::f"),
            ),
            _ => {
                let (change, between) = (self.change(), self.compound(0));
                return format!("macro_rules! m{number} {{ () => {{ {change} }} }} {between} m{number}!(); ");
            }
        };
        self.functions.push(function);
        item + " "
    }

    /// A statement that changes things, and binds nothing for the statements after it.
    fn compound(&mut self, depth: usize) -> String {
        let (number, name, outer) = (self.value(Type::Number), self.name(), self.variables.clone());
        let choice = if depth == 0 { u32::MAX } else { self.rng.u32(..12) };
        if choice > 5 {
            return self.change();
        }
        let otherwise = self.compound(depth - 1);
        self.declare(name, Type::Number, false);
        let inside = self.compound(depth - 1);
        self.variables = outer;
        match choice {
            0 => format!("for {name} in 0..{number} % 3 {{ {inside}}} "),
            1 => format!("if let Some({name}) = ({number} % 4).checked_sub(2) {{ {inside}}} else {{ {otherwise}}} "),
            2 => format!(
                "match if {number} % 2 == 0 {{ 1u64 }} else {{ 2 }} {{ {name} @ 1 => {{ {inside}}} _ => {{ {otherwise}}} }} "
            ),
            3 => format!("[{number}].into_iter().for_each(|{name}: u64| {{ {inside}}}); "),
            4 => format!(
                "'block{depth}: {{ let {name}: u64 = {number}; if {name} % 3 == 0 {{ break 'block{depth}; }} {inside}}} "
            ),
            _ => format!("{{ {otherwise} let {name}: u64 = {number}; {inside}}} "),
        }
    }

    fn change(&mut self) -> String {
        let number = self.value(Type::Number);
        let Some(Variable { name, ty, .. }) = self.pick(|variable| variable.is_mutable) else {
            return format!("digest(&{number}); ");
        };
        // The amount comes first, since it may read what is being changed.
        let change = match (ty, self.rng.u32(..4)) {
            // Only the parent may define the head's inherited attribute.
            (Type::Number, 0) if name != "A·n" => format!("{name} = mix({name}, amount)"),
            (Type::Number, 1) => format!("stir(&mut {name}, amount)"),
            (Type::Number, 2) => format!("stir!({name}, amount)"),
            (Type::Number, _) => format!("{name} ^= amount"),
            (Type::Point, 0) => format!("{name}.x ^= amount"),
            (Type::Point, 1) => {
                format!("let {} {{ ref mut y, .. }} = {name}; *y ^= amount", self.program.vocabulary.point)
            }
            (Type::Point, 2) if !self.program.uses_where && !self.program.suits_graph => {
                format!("digest(&{name}.shift(amount))")
            }
            (Type::Point, _) => format!("{name}.shift(amount)"),
            (Type::List, 0) => format!("for element in &mut {name} {{ *element ^= amount }}"),
            (Type::List, 1) => format!("if {name}.pop() > Some(amount) {{ {name}.reverse() }}"),
            (Type::List, _) => format!("{name}.push(amount)"),
        };
        format!("{{ let amount: u64 = {number}; {change}; }} ")
    }
}
