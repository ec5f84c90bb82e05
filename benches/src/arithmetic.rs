//! Arithmetic with `sdt!`. It wraps around, so any input has a value.

use sdt_runtime::sdt;

#[inline]
pub fn digits(text: &[u8]) -> u64 {
    text.iter().fold(0, |value: u64, digit| value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0')))
}

macro_rules! arithmetic {
    ($name:ident, $evaluator:ident, ($($inherited:tt)*), $($factor:tt)*) => {
        sdt! {
            pub grammar $name;
            evaluate $evaluator;
            skip r"[ \n]+";
            token Num(val: u64) = r"[0-9]+" { Num.val = digits(Num.text.as_bytes()); };
            pub E($($inherited)* auto syn val: u64)
                -> E1 "+" T => { E1.val.wrapping_add(T.val) }
                |  E1 "-" T => { E1.val.wrapping_sub(T.val) }
                |  T;
            T($($inherited)* auto syn val: u64) -> T1 "*" F => { T1.val.wrapping_mul(F.val) } | F;
            F($($inherited)* auto syn val: u64) -> $($factor)*;
        }
    };
}

arithmetic!(Plain, lr, (), Num | "(" E ")");
arithmetic!(PlainTree, tree, (), Num | "(" E ")");
arithmetic!(PlainLl, ll, (), Num | "(" E ")");
arithmetic!(PlainGraph, graph, (), Num | "(" E ")");
arithmetic!(Passing, lr, (auto inh scale: u64,), Num | "(" E ")");
arithmetic!(Reading, lr, (auto inh scale: u64,), Num => { Num.val.wrapping_mul(F.scale) } | "(" E ")");
arithmetic!(Scaled, lr, (auto inh scale: u64,), Num => { Num.val.wrapping_mul(F.scale) } | "(" E ")" where { E.scale = F.scale + 2; });
arithmetic!(ScaledTree, tree, (auto inh scale: u64,), Num => { Num.val.wrapping_mul(F.scale) } | "(" E ")" where { E.scale = F.scale + 2; });
