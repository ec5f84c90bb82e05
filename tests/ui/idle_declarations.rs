#![deny(warnings)]

use sdt_runtime::sdt;

sdt! {
    grammar Warnings;
    contextual Hex;
    fragment Letter = r"[a-f]";
    fragment Spare = "s";
    token Hex = r"[0-9{Letter}]+";
    token Num = r"[0-9]+";
    pub S -> "#" Hex | "=" Num | "?" Hex | "?" Num "!";
}

sdt! {
    grammar IdleToken;
    pub S -> #[yields("else", "x")] "if" S | "if" S "else" S | "x";
}

fn main() {}
