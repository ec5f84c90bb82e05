//! Statements of arithmetic, with code that must wait in each.

use sdt_runtime::sdt;

macro_rules! statements {
    ($name:ident, $($evaluator:tt)*) => {
        sdt! {
            pub grammar $name(operators: &mut u64);
            $($evaluator)*
            skip r"[ \n]+";
            token Num(val: u64) = r"[0-9]+" { Num.val = crate::arithmetic::digits(Num.text.as_bytes()); };
            pub File(syn sum: u64) -> File1 E ";" => { File1.sum.wrapping_add(E.val) } | empty => { 0 };
            // The operators are numbered in prefix order.
            E(auto syn val: u64)
                -> { *operators += 1; let number: u64 = *operators; } E1 "+" T => { E1.val.wrapping_add(T.val ^ number) }
                |  T;
            T(auto syn val: u64) -> T1 "*" F => { T1.val.wrapping_mul(F.val) } | F;
            F(auto syn val: u64) -> Num | "(" E ")";
        }
    };
}

statements!(Deferring,);
statements!(Walking, evaluate tree;);

/// About `size` bytes. Every statement has a `+` outside parentheses.
pub fn input(size: usize) -> String {
    let (mut text, rng) = (String::new(), &mut fastrand::Rng::with_seed(14));
    while text.len() < size {
        for _ in 0..rng.usize(1..6) {
            let [first, second, third] = [(); 3].map(|()| rng.u32(..1000));
            text += &match rng.u32(..4) {
                0 => format!("{first} * ({second} + {third}) + "),
                1 => format!("{first} * {second} + "),
                _ => format!("{first} + "),
            };
        }
        text += &format!("{};\n", rng.u32(..1000));
    }
    text
}
