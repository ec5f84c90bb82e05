//! What a statement means to the rest of its block, and the `goto`s that still seek their labels.

use super::report::Mistake;
use super::scope::{Local, Scope, Word};

pub struct Jump<'a> {
    label: Word<'a>,
    /// The first local that has been declared in its block since.
    skips: Option<&'a str>,
}

pub enum Effect<'a> {
    /// `;`, which does not count as a statement after a label.
    Void,
    Plain,
    Locals(Vec<Local<'a>>),
    Label(Word<'a>),
    Jumps(Vec<Jump<'a>>),
}

impl<'a> Effect<'a> {
    pub fn jump(label: Word<'a>) -> Self {
        Self::Jumps(vec![Jump { label, skips: None }])
    }

    /// The effect of a statement with these blocks. Their locals have ended.
    pub fn leaving(blocks: impl IntoIterator<Item = Jumps<'a>>) -> Self {
        Self::Jumps(
            blocks.into_iter().flat_map(|block| block.pending).map(|jump| Jump { skips: None, ..jump }).collect(),
        )
    }

    /// The scope of the statements after this one.
    pub fn apply(&self, scope: Scope<'a>) -> Result<Scope<'a>, Mistake> {
        match self {
            Self::Locals(locals) => scope.declaring(locals),
            Self::Label(label) => scope.labelling(label),
            _ => Ok(scope),
        }
    }
}

#[derive(Default)]
pub struct Jumps<'a> {
    pending: Vec<Jump<'a>>,
    /// The jumps past a local, which are legal only if their label turns out to end the block.
    doubtful: Vec<Mistake>,
}

impl<'a> Jumps<'a> {
    pub fn after(mut self, effect: Effect<'a>, report: impl FnMut(Mistake)) -> Self {
        if !self.doubtful.is_empty() && !matches!(effect, Effect::Void | Effect::Label(..)) {
            self.doubtful.drain(..).for_each(report);
        }
        match effect {
            Effect::Void | Effect::Plain => {}
            Effect::Jumps(jumps) => self.pending.extend(jumps),
            Effect::Locals(locals) => self
                .pending
                .iter_mut()
                .for_each(|jump| jump.skips = jump.skips.or(locals.first().map(|local| local.name.text))),
            Effect::Label(name) => {
                let arrived = self.pending.extract_if(.., |jump| jump.label.text == name.text);
                self.doubtful.extend(arrived.filter_map(|Jump { label, skips }| {
                    let message = format!("`goto {}` jumps into the scope of the local `{}`", label.text, skips?);
                    Some(Mistake::new(
                        label.span,
                        message,
                        "declare the local before the `goto`, or in a block of its own",
                    ))
                }));
            }
        }
        self
    }

    /// What is wrong at the end of a function.
    pub fn lost(self) -> impl Iterator<Item = Mistake> {
        self.pending.into_iter().map(|Jump { label: Word { text: label, span }, .. }| {
            let help = format!("put `::{label}::` in this block, or in one around it in the same function");
            Mistake::new(span, format!("no visible label `{label}`"), help)
        })
    }
}
