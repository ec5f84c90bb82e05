//! Code that runs while a token is read.

use super::statement::Statement;
use super::tokens::Pattern;

#[derive(Clone, Copy, PartialEq)]
pub enum HookKind {
    Extension,
    Guard,
    SkipAction,
}

pub struct Hook<'a> {
    pub kind: HookKind,
    pub statement: &'a Statement,
}

impl Pattern {
    pub fn hooks(&self) -> impl Iterator<Item = Hook<'_>> {
        let all = [
            (HookKind::Extension, &self.extend_code),
            (HookKind::Guard, &self.guard),
            (HookKind::SkipAction, &self.skip_action),
        ];
        all.into_iter().filter_map(|(kind, code)| Some(Hook { kind, statement: code.as_ref()?.statements.first()? }))
    }
}

impl HookKind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Extension => "`extend`",
            Self::Guard => "guard",
            Self::SkipAction => "`skip`",
        }
    }

    /// The start of an error about its use of a parameter that other code changes.
    pub fn uses(self, parameter: &impl std::fmt::Display) -> String {
        format!("this {} {} `{parameter}`", self.noun(), if self == Self::SkipAction { "uses" } else { "reads" })
    }

    /// One way to mend that.
    pub fn advice(self) -> String {
        format!(
            "give the {} a parameter {}",
            self.noun(),
            if self == Self::SkipAction { "of its own" } else { "that is only read" }
        )
    }
}
