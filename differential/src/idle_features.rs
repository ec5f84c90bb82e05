//! The features that are added to a random definition, where they must change nothing.
//!
//! Most stand below an entry point of their own, so that they add nothing to what is expected or can be inserted.

use crate::definition::Family;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    /// `if { true }`, on a token that the inputs have.
    ConstantGuard,
    /// The same by a function, which the macro cannot see into.
    OpaqueGuard,
    /// One that reads what an action changes.
    VaryingGuard,
    Mode,
    Lines,
    SoftKeyword,
    Inline,
    Deferred,
    Condition,
    Count,
    /// All those that take nothing from `repair`.
    Several,
    /// The evaluator itself.
    Graph,
}

use Feature::*;

/// A second parameter of the grammar, for [`VaryingGuard`].
pub const PARAMETER: &str = ", mut has_met: bool";

/// What is compared for one seed.
#[derive(Debug)]
pub struct Trial {
    pub feature: Feature,
    pub family: Family,
    /// The evaluator.
    pub setting: &'static str,
    pub has_error_productions: bool,
}

impl Trial {
    pub fn of(seed: u64) -> Self {
        let features = [
            Mode,
            Deferred,
            Inline,
            OpaqueGuard,
            SoftKeyword,
            Several,
            Condition,
            Count,
            Lines,
            VaryingGuard,
            ConstantGuard,
            Graph,
        ];
        let (feature, round) = (features[seed as usize % features.len()], seed as usize / features.len());
        // One that defers code already has most of what `Deferred` and `Inline` would bring.
        let families = [Family::LeftRecursive, Family::Predictive, Family::Conflicting];
        let builds_tree = round % 4 == 3 && ![Deferred, VaryingGuard, Graph].contains(&feature);
        Self {
            feature,
            family: families[round % 3],
            setting: if builds_tree { ["evaluate tree;", "evaluate graph;"][round / 4 % 2] } else { "" },
            // Under `graph`, recovery is documented to differ.
            has_error_productions: round % 3 != 1 && feature != Graph,
        }
    }
}

impl Feature {
    pub fn guard(self) -> &'static str {
        match self {
            ConstantGuard => "if { true }",
            OpaqueGuard | Several => "if { std::hint::black_box(true) }",
            _ => "",
        }
    }

    pub fn setting(self) -> Option<&'static str> {
        (self == Graph).then_some("evaluate graph;")
    }

    pub fn declarations(self) -> String {
        match self {
            ConstantGuard | OpaqueGuard | Graph => "",
            VaryingGuard => r#"token Rare = "rare" if { !has_met }; pub Guarded -> Rare { has_met = true; };"#,
            Mode => r#"mode Quoted { token Text = r"[^']+"; token Close = "'"; } pub Str -> "'" Text? Close;"#,
            Lines => r#"lines Newline; joins_before "more"; pub Line -> "line" "more"* Newline;"#,
            SoftKeyword => r#"contextual "soft"; pub Soft -> "soft";"#,
            Inline => r#"pub Outer -> Inner "z"; inline Inner -> "x" { log.mix(0, []); } | "y";"#,
            Deferred => r#"pub Late -> { log.mix(0, []); } "p" "q" | { log.mix(1, []); } "p" "r";"#,
            Condition => r#"pub Asked -> "ask" if { lookahead.gap.is_empty() } "it" | "ask" "it" "now";"#,
            Count => r#"token Bars = r"\|+"; pub Counted -> Bars ("p" "q")[Bars.text.len()];"#,
            Several => {
                return [Mode, Lines, SoftKeyword, Inline, Deferred, Condition, Count]
                    .map(Self::declarations)
                    .join("\n");
            }
        }
        .into()
    }
}
