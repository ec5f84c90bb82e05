//! winnow over bytes, with `dispatch!` and no error details, as its performance guide advises.

use sdt_benches::arithmetic::digits;
use winnow::ascii::digit1;
use winnow::combinator::{delimited, dispatch, fail, peek, preceded, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, take_while};

type Parsed<T> = winnow::Result<T, EmptyError>;

pub fn parse<const SCALED: bool>(text: &str) -> Option<u64> {
    (|input: &mut &[u8]| sum::<SCALED>(input, 1)).parse(text.as_bytes()).ok()
}

fn space(input: &mut &[u8]) -> Parsed<()> {
    take_while(0.., [b' ', b'\n']).void().parse_next(input)
}

fn sum<const SCALED: bool>(input: &mut &[u8], scale: u64) -> Parsed<u64> {
    let product = |input: &mut &[u8]| product::<SCALED>(input, scale);
    let first = product(input)?;
    let apply = |left: u64, (operator, right)| {
        if operator == b'+' { left.wrapping_add(right) } else { left.wrapping_sub(right) }
    };
    repeat(0.., (one_of([b'+', b'-']), product)).fold(move || first, apply).parse_next(input)
}

fn product<const SCALED: bool>(input: &mut &[u8], scale: u64) -> Parsed<u64> {
    let factor = |input: &mut &[u8]| factor::<SCALED>(input, scale);
    let first = factor(input)?;
    repeat(0.., preceded(b'*', factor)).fold(move || first, u64::wrapping_mul).parse_next(input)
}

fn factor<const SCALED: bool>(input: &mut &[u8], scale: u64) -> Parsed<u64> {
    let factor = dispatch! { peek(any);
        b'0'..=b'9' => digit1.map(|text| if SCALED { digits(text).wrapping_mul(scale) } else { digits(text) }),
        b'(' => delimited(b'(', |input: &mut &[u8]| sum::<SCALED>(input, if SCALED { scale + 2 } else { scale }), b')'),
        _ => fail,
    };
    delimited(space, factor, space).parse_next(input)
}
