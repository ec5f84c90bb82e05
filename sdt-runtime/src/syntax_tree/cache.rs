//! Lets equal short tokens share their memory, and equal nodes of one such token.

use alloc::{vec, vec::Vec};
use rowan::{GreenNode, GreenToken, SyntaxKind};

const MAX_ENTRIES: usize = 4096;
const MAX_LENGTH: usize = 32;

#[derive(Clone)]
struct Entry {
    token: GreenToken,
    /// The last that has had it as its only child.
    node: Option<GreenNode>,
}

pub(super) struct Cache {
    /// By a hash of the text. Their number is a power of two.
    entries: Vec<Option<Entry>>,
    /// That of the token made last, if it has one.
    last: Option<usize>,
}

impl Cache {
    pub fn for_input(input: &str) -> Self {
        Self { entries: vec![None; (input.len() / 8).next_power_of_two().min(MAX_ENTRIES)], last: None }
    }

    #[inline(always)]
    pub fn token(&mut self, kind: SyntaxKind, text: &str) -> GreenToken {
        self.last = hash(text.as_bytes()).map(|hash| hash & (self.entries.len() - 1));
        match self.last.map(|index| &mut self.entries[index]) {
            Some(Some(Entry { token, .. })) if token.kind() == kind && token.text() == text => token.clone(),
            Some(entry) => entry.insert(Entry { token: GreenToken::new(kind, text), node: None }).token.clone(),
            None => GreenToken::new(kind, text),
        }
    }

    /// A node whose only child is `token`, the one made last.
    pub fn node_of_last(&mut self, kind: SyntaxKind, token: GreenToken) -> GreenNode {
        match self.last.and_then(|index| self.entries[index].as_mut()) {
            Some(Entry { node: Some(node), .. }) if node.kind() == kind => node.clone(),
            Some(entry) => entry.node.insert(GreenNode::new(kind, [token.into()])).clone(),
            None => GreenNode::new(kind, [token.into()]),
        }
    }
}

/// `None` for a long text. Three bytes and the length tell most tokens apart, and need no loop.
#[inline(always)]
fn hash(text: &[u8]) -> Option<usize> {
    let length = u8::try_from(text.len()).ok().filter(|_| text.len() <= MAX_LENGTH)?;
    let key = u32::from_le_bytes([*text.first()?, text[text.len() / 2], *text.last()?, length]);
    Some((key.wrapping_mul(0x9E37_79B9) >> 16) as usize)
}
