#![deny(warnings)]

use sdt_runtime::sdt;

sdt! {
    grammar Unused;
    token Spare = "spare";
    left "+" TIGHT;
    pub S -> S "+" S | "s";
    Orphan -> "o";

    #[allow(unused)]
    token Reserved = "reserved";
    #[allow(unused)]
    Later -> "l";
}

fn main() {
    Unused::parse("s").unwrap();
}
