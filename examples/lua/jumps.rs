//! What a statement means to the rest of its block, and the `goto`s that still seek their labels.

use super::scope::{Local, Problem, Scope};

pub struct Jump<'a> {
    label: &'a [u8],
    offset: usize,
    /// The first local that has been declared in its block since.
    skips: Option<&'a [u8]>,
}

pub enum Effect<'a> {
    /// `;`, which does not count as a statement after a label.
    Void,
    Plain,
    Locals(Vec<Local<'a>>),
    Label(&'a [u8], usize),
    Jumps(Vec<Jump<'a>>),
}

impl<'a> Effect<'a> {
    pub fn jump(label: &'a [u8], offset: usize) -> Self {
        Self::Jumps(vec![Jump { label, offset, skips: None }])
    }

    /// The effect of a statement with these blocks. Their locals have ended.
    pub fn leaving(blocks: impl IntoIterator<Item = Jumps<'a>>) -> Self {
        Self::Jumps(
            blocks.into_iter().flat_map(|block| block.pending).map(|jump| Jump { skips: None, ..jump }).collect(),
        )
    }

    /// The scope of the statements after this one.
    pub fn apply(&self, scope: Scope<'a>) -> Result<Scope<'a>, Problem> {
        match self {
            Self::Locals(locals) => scope.declaring(locals),
            Self::Label(name, offset) => scope.labelling(name, *offset),
            _ => Ok(scope),
        }
    }
}

#[derive(Default)]
pub struct Jumps<'a> {
    pending: Vec<Jump<'a>>,
    /// A jump past a local, which is legal only if its label turns out to end the block.
    doubtful: Option<Box<Problem>>,
}

impl<'a> Jumps<'a> {
    pub fn after(mut self, effect: Effect<'a>) -> Result<Self, Problem> {
        if let Some(problem) = self.doubtful.take_if(|_| !matches!(effect, Effect::Void | Effect::Label(..))) {
            return Err(*problem);
        }
        match effect {
            Effect::Void | Effect::Plain => {}
            Effect::Jumps(jumps) => self.pending.extend(jumps),
            Effect::Locals(locals) => self
                .pending
                .iter_mut()
                .for_each(|jump| jump.skips = jump.skips.or(locals.first().map(|local| local.name))),
            Effect::Label(name, _) => {
                for Jump { offset, skips, .. } in self.pending.extract_if(.., |jump| jump.label == name) {
                    let problem = skips.map(|local| Problem {
                        offset,
                        message: format!(
                            "`goto {}` jumps into the scope of the local `{}`",
                            name.escape_ascii(),
                            local.escape_ascii()
                        ),
                    });
                    self.doubtful = self.doubtful.take().or(problem.map(Box::new));
                }
            }
        }
        Ok(self)
    }

    pub fn end_function(self) -> Result<(), Problem> {
        self.pending.first().map_or(Ok(()), |jump| {
            Err(Problem { offset: jump.offset, message: format!("no visible label `{}`", jump.label.escape_ascii()) })
        })
    }
}
