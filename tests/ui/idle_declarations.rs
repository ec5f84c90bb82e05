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

sdt! {
    grammar ForgottenEnd;
    lines Newline;
    ends_after "a";
    pub File -> (S Newline)*;
    S -> "a" | "a" "++";
}

sdt! {
    grammar NoEndForgotten;
    lines Newline;
    ends_after "a";
    pub File -> (S Newline)*;
    S -> "a" ("," Newline? "a")* | "do" (";" | Newline) "a";
    _Unused -> _Inner Newline;
    _Inner -> "b";
}

fn main() {}
