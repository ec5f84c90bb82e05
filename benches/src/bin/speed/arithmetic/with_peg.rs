//! rust-peg over bytes, with its precedence climbing.

use sdt_benches::arithmetic::digits;

peg::parser! {
    grammar arithmetic() for [u8] {
        rule _ = quiet! { [b' ' | b'\n']* }

        rule number() -> u64 = text:$([b'0'..=b'9']+) _ { digits(text) }

        pub rule plain() -> u64 = precedence! {
            left:(@) [b'+'] _ right:@ { left.wrapping_add(right) }
            left:(@) [b'-'] _ right:@ { left.wrapping_sub(right) }
            --
            left:(@) [b'*'] _ right:@ { left.wrapping_mul(right) }
            --
            value:number() { value }
            [b'('] _ value:plain() [b')'] _ { value }
        }

        pub rule scaled(scale: u64) -> u64 = precedence! {
            left:(@) [b'+'] _ right:@ { left.wrapping_add(right) }
            left:(@) [b'-'] _ right:@ { left.wrapping_sub(right) }
            --
            left:(@) [b'*'] _ right:@ { left.wrapping_mul(right) }
            --
            value:number() { value.wrapping_mul(scale) }
            [b'('] _ value:scaled(scale + 2) [b')'] _ { value }
        }
    }
}

pub fn parse<const SCALED: bool>(text: &str) -> Option<u64> {
    let bytes = text.trim_start().as_bytes();
    if SCALED { arithmetic::scaled(bytes, 1).ok() } else { arithmetic::plain(bytes).ok() }
}
