//! What the random definitions compute with.

pub use crate::counted::Counted;
use std::ops::Range;

#[derive(Debug, Default, PartialEq)]
pub struct Log {
    /// Each rule that ran, with its result.
    pub entries: Vec<(u64, u64)>,
    pub recoveries: Vec<Recovery>,
    checks: usize,
    failing_check: Option<usize>,
}

/// An `error` production that has run.
#[derive(Debug, PartialEq)]
pub struct Recovery {
    pub head: usize,
    pub span: Range<usize>,
}

fn combine(start: u64, values: impl IntoIterator<Item = u64>) -> u64 {
    values.into_iter().fold(start, |hash, value| (hash.rotate_left(17) ^ value).wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

impl Log {
    pub fn failing_after(checks: usize) -> Self {
        Self { failing_check: Some(checks), ..Self::default() }
    }

    pub fn check(&mut self) -> Result<(), &'static str> {
        self.checks += 1;
        if self.failing_check == Some(self.checks - 1) { Err("as planned") } else { Ok(()) }
    }

    pub fn has_failed(&self) -> bool {
        self.failing_check.is_some_and(|failing| failing < self.checks)
    }

    pub fn recover(&mut self, head: usize, span: Range<usize>) -> u64 {
        let result = combine(!(head as u64), [span.start as u64, span.end as u64]);
        self.recoveries.push(Recovery { head, span });
        result
    }

    pub fn mix(&mut self, rule: u64, inputs: impl IntoIterator<Item = u64>) -> u64 {
        let result = combine(rule, inputs);
        self.entries.push((rule, result));
        result
    }
}

pub trait Make {
    fn make(value: u64) -> Self;
}

impl Make for u64 {
    fn make(value: u64) -> Self {
        value
    }
}

impl Make for Counted {
    fn make(value: u64) -> Self {
        Self::new(value)
    }
}

pub trait Digest: Sized {
    fn digest(&self) -> u64;

    fn into_digest(self) -> u64 {
        self.digest()
    }
}

impl Digest for u64 {
    fn digest(&self) -> u64 {
        *self
    }
}

impl Digest for Counted {
    fn digest(&self) -> u64 {
        self.value
    }
}

impl Digest for () {
    fn digest(&self) -> u64 {
        0
    }
}

impl Digest for (Counted, u64) {
    fn digest(&self) -> u64 {
        combine(self.0.value, [self.1])
    }
}

impl<T: Digest> Digest for Option<T> {
    fn digest(&self) -> u64 {
        combine(1, self.iter().map(T::digest))
    }
}

impl<T: Digest> Digest for Vec<T> {
    fn digest(&self) -> u64 {
        combine(1, self.iter().map(T::digest))
    }
}
