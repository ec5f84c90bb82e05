//! Where each block of a flow graph is written.
//!
//! Rust has no `goto`. A block with one way in is written right there. The others are labelled and
//! follow each other, so that `break` can jump forwards to them; a jump backwards goes through a
//! `match` at the top of a loop.

use super::graph::{Block, BlockIndex, FlowGraph};
use crate::support::graph::reverse_postorder;
use crate::support::index::IndexVec;

/// Blocks are written inside each other up to this depth; deeper ones are labelled.
const MAX_NESTING: usize = 24;

/// Each label nests the code one level deeper, for which rustc needs about 10 kB of its stack.
const MAX_LABELS: usize = 200;

#[derive(Clone, Copy, Default)]
pub struct Seat {
    /// The position among the labelled blocks of this one, or of the one that it is inside.
    pub position: usize,
    /// 0 if it is labelled.
    pub depth: usize,
    /// How many ways lead in.
    pub uses: usize,
}

pub struct Arrangement {
    pub seats: IndexVec<BlockIndex, Seat>,
    pub labelled: Vec<BlockIndex>,
    /// The blocks that are jumped back to, those with the most such jumps first.
    pub looped: Vec<BlockIndex>,
}

impl Arrangement {
    /// `None` if it takes too many labels.
    pub fn new(flow: &FlowGraph<'_>) -> Option<Self> {
        // The table may hand over wherever a token is to be read.
        let is_entry = |block: &BlockIndex| matches!(flow.blocks[*block], Block::Read(..));
        let entries = flow.blocks.indices().filter(is_entry).collect();
        let order = reverse_postorder(entries, flow.blocks.len(), |block| flow.successors[block].clone());
        let mut seats = IndexVec::filled(Seat::default(), flow.blocks.len());
        for &block in &order {
            flow.successors[block].iter().for_each(|&next| seats[next].uses += 1);
        }
        let (mut labelled, mut looped) = (Vec::new(), Vec::new());
        for &block in &order {
            if seats[block].depth == 0 {
                seats[block].position = labelled.len();
                labelled.push(block);
            }
            let Seat { position, depth, .. } = seats[block];
            for &next in &flow.successors[block] {
                if seats[next].uses == 1 && !is_entry(&next) && depth < MAX_NESTING {
                    seats[next] = Seat { position, depth: depth + 1, uses: 1 };
                }
            }
        }
        let mut jumps_back = IndexVec::filled(0, flow.blocks.len());
        for &block in &order {
            for &next in &flow.successors[block] {
                if seats[next].depth == 0 && seats[next].position <= seats[block].position {
                    looped.extend((jumps_back[next] == 0).then_some(next));
                    jumps_back[next] += 1;
                }
            }
        }
        looped.sort_by_key(|&block| usize::MAX - jumps_back[block]);
        (labelled.len() <= MAX_LABELS).then_some(Self { seats, labelled, looped })
    }
}
