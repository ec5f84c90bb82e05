//! How tokens are read: their patterns, and the rules for lines.

use super::code::Code;
use super::regex::Regex;
use crate::support::cfg::{ModeIndex, TerminalIndex};
use crate::support::diagnostic::Location;
use crate::syntax::Extension;
use proc_macro2::{Span, TokenStream};

pub enum Matcher {
    /// UTF-8, unless the input is bytes.
    Literal(Vec<u8>),
    /// With its fragments written out.
    Regex(Regex),
    /// A Rust pattern over the `input` type.
    Rust(TokenStream),
}

pub struct Pattern {
    /// `None` for a `skip`.
    pub terminal: Option<TerminalIndex>,
    /// The name of a `skip`.
    pub label: Option<String>,
    pub matcher: Matcher,
    pub location: Location,
    pub mode: ModeIndex,
    pub contextual: bool,
    /// Where it says `joins`.
    pub joins: Option<Span>,
    pub allows_warnings: bool,
    pub extend: Option<Extension>,
    /// One statement: the condition.
    pub guard: Option<Code>,
    /// One statement: what follows `extend`, if it names a parameter.
    pub extend_code: Option<Code>,
    /// One statement: the block.
    pub skip_action: Option<Code>,
}

impl Pattern {
    /// One of the main mode, with nothing but its matcher.
    pub fn plain(terminal: Option<TerminalIndex>, matcher: Matcher, location: Location) -> Self {
        let (mode, (contextual, joins, allows_warnings, extend, guard, extend_code, skip_action)) =
            (ModeIndex::MAIN, Default::default());
        Self {
            terminal,
            label: None,
            matcher,
            location,
            mode,
            contextual,
            joins,
            allows_warnings,
            extend,
            guard,
            extend_code,
            skip_action,
        }
    }

    pub fn is_literal(&self) -> bool {
        matches!(self.matcher, Matcher::Literal(_))
    }

    /// Whether a match can still be turned down.
    pub fn is_conditional(&self) -> bool {
        self.contextual || self.guard.is_some()
    }
}

pub struct Lines {
    pub newline: TerminalIndex,
    pub is_contextual: bool,
    pub blocks: Option<BlockTokens>,
    pub brackets: Vec<Bracket>,
    /// `None` if a line may end after any token.
    pub ends_after: Option<Vec<TerminalIndex>>,
    pub joins_before: Vec<TerminalIndex>,
    /// Drops a line break, and with blocks the indentation after it, in a grammar that has no `skip` for that.
    pub default_skip: Pattern,
}

pub struct Bracket {
    pub opener: TerminalIndex,
    pub closer: TerminalIndex,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub struct BlockTokens {
    pub indent: TerminalIndex,
    pub dedent: TerminalIndex,
}

impl Lines {
    pub fn makes(&self, terminal: TerminalIndex) -> bool {
        terminal == self.newline || self.blocks.is_some_and(|blocks| [blocks.indent, blocks.dedent].contains(&terminal))
    }
}
