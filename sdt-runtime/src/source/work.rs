//! Counts the bytes that lexing and finding positions look at, so that tests can check how that
//! grows without a clock. Outside this crate's own tests it does nothing.

#[cfg(not(test))]
#[inline(always)]
pub(crate) fn count(_bytes: usize) {}

#[cfg(test)]
pub(crate) use tests::count;

#[cfg(test)]
mod tests;
