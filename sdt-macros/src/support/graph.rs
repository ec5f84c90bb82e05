//! Searches of directed graphs over typed indices. None recurses.

use super::index::{Idx, IndexVec};

/// Everything reachable from `starts`, which are included, in breadth-first order.
pub fn reachable<I: Idx>(
    starts: impl IntoIterator<Item = I>,
    count: usize,
    successors: impl Fn(I) -> Vec<I>,
) -> Vec<I> {
    let mut seen: IndexVec<I, bool> = IndexVec::filled(false, count);
    let mut is_new = |node: &I| !std::mem::replace(&mut seen[*node], true);
    let mut found: Vec<I> = starts.into_iter().filter(&mut is_new).collect();
    let mut next = 0;
    while let Some(&node) = found.get(next) {
        found.extend(successors(node).into_iter().filter(&mut is_new));
        next += 1;
    }
    found
}

/// The nodes of some cycle, each followed by a successor of it.
pub fn find_cycle<I: Idx + PartialEq>(count: usize, successors: impl Fn(I) -> Vec<I>) -> Option<Vec<I>> {
    let mut finished: IndexVec<I, bool> = IndexVec::filled(false, count);
    for start in finished.indices() {
        let mut path = vec![(start, successors(start).into_iter())];
        while let Some((node, rest)) = path.last_mut() {
            let Some(next) = rest.find(|&next| !finished[next]) else {
                finished[*node] = true;
                path.pop();
                continue;
            };
            if let Some(first) = path.iter().position(|(node, _)| *node == next) {
                return Some(path.drain(first..).map(|(node, _)| node).collect());
            }
            path.push((next, successors(next).into_iter()));
        }
    }
    None
}

/// Everything reachable from `starts`, each node before its successors except around a cycle.
pub fn reverse_postorder<I: Idx>(starts: Vec<I>, count: usize, successors: impl Fn(I) -> Vec<I>) -> Vec<I> {
    let (mut seen, mut order): (IndexVec<I, bool>, _) = (IndexVec::filled(false, count), Vec::new());
    let mut path = vec![(None, starts.into_iter())];
    while let Some((node, rest)) = path.last_mut() {
        match rest.find(|&next| !std::mem::replace(&mut seen[next], true)) {
            Some(next) => path.push((Some(next), successors(next).into_iter())),
            None => {
                order.extend(*node);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

/// Numbers the strongly connected components so that no edge leads to a lower one.
pub fn components<I: Idx>(count: usize, successors: impl Fn(I) -> Vec<I>) -> IndexVec<I, usize> {
    let mut predecessors: IndexVec<I, Vec<I>> = IndexVec::filled(Vec::new(), count);
    for node in predecessors.indices() {
        for successor in successors(node) {
            predecessors[successor].push(node);
        }
    }
    // Kosaraju: in this order, the unnumbered nodes that can reach a node are its component.
    let mut components = IndexVec::filled(usize::MAX, count);
    for (rank, first) in reverse_postorder(predecessors.indices().collect(), count, successors).into_iter().enumerate()
    {
        let mut pending = vec![first];
        while let Some(node) = pending.pop() {
            if components[node] == usize::MAX {
                components[node] = rank;
                pending.extend_from_slice(&predecessors[node]);
            }
        }
    }
    components
}
