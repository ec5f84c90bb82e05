//! Random statements must compute in a grammar what they compute in a plain function.
#![deny(deprecated, unfulfilled_lint_expectations)]
#![allow(unused, non_snake_case, clippy::all)]

use sdt_runtime::sdt;
use std::hash::{DefaultHasher, Hash, Hasher};

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
struct Point {
    x: u64,
    y: u64,
}

impl Point {
    fn new(x: u64) -> Self {
        Self { x, y: !x }
    }

    fn shift(&mut self, amount: u64) -> u64 {
        (self.x, self.y) = (self.y, mix(self.x, amount));
        self.y
    }
}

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

type Results = (u64, Point, Vec<u64>, u64);
/// From the parameter and the inherited attributes.
type Function = fn(u64, u64, Point, Vec<u64>) -> Results;

fn check(plain: Function, grammars: &[(&str, Function)]) {
    for round in 0..20 {
        let run = |function: Function| function(round, mix(round, 1), Point::new(mix(round, 2)), vec![round; 2]);
        for &(evaluator, grammar) in grammars {
            assert_eq!(run(grammar), run(plain), "under {evaluator} in round {round}");
        }
    }
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));
