//! Numbers and arrays as tokens.

use proc_macro2::{Literal, TokenStream};
use std::fmt::{Display, Write};

pub fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

/// `&[...]`. Parsing one string is much faster than making each literal a token by itself.
pub fn slice(values: impl IntoIterator<Item = impl Display>) -> TokenStream {
    let mut text = String::from("&[");
    for value in values {
        // Writing to a `String` cannot fail.
        let _ = write!(text, "{value},");
    }
    text.push(']');
    text.parse().unwrap_or_default()
}

/// Where each of some lists with these `lengths` starts once they are joined, and where the last one ends.
pub fn starts(lengths: impl Iterator<Item = usize>) -> TokenStream {
    let ends = lengths.scan(0, |end, length| {
        *end += length;
        Some(*end)
    });
    slice([0].into_iter().chain(ends))
}

/// An `Option` of the runtime's index type `ty`, for [`slice`](fn@slice).
pub fn optional(ty: &str, index: Option<u32>) -> String {
    index.map_or("__sdt::None".into(), |index| format!("__sdt::Some(__sdt::{ty}({index}))"))
}
