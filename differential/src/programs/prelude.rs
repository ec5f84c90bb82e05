// The start of the crate that the random programs are modules of. It is no module of this one.
#![allow(unused, non_snake_case)]

use sdt_runtime::sdt;
use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

fn digest(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

fn mix(one: u64, other: u64) -> u64 {
    digest(&(one, other))
}

fn stir(number: &mut u64, amount: u64) {
    *number = mix(*number, amount);
}

macro_rules! stir {
    ($number:expr, $amount:expr) => {
        $number = mix($amount, $number)
    };
}

thread_local!(static LOG: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });

fn log(entry: u64) {
    LOG.with_borrow_mut(|log| log.push(entry));
}

struct Guard(u64);

impl Drop for Guard {
    fn drop(&mut self) {
        log(self.0);
    }
}

/// Prints a line if `grammar` gives another result than `plain`, or leaves another log. Each takes the round.
fn compare<T: Debug + PartialEq>(seed: u64, name: &str, plain: impl Fn(u64) -> T, grammar: impl Fn(u64) -> T) {
    for round in 0..20 {
        let (expected, found) = ((plain(round), LOG.take()), (grammar(round), LOG.take()));
        if expected != found {
            return println!("{seed}: {name} gives {found:?} in round {round}, and not {expected:?}");
        }
    }
}

