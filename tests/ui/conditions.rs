use sdt_runtime::sdt;

sdt! {
    grammar Waits;
    auto inh allow_in: bool;
    pub S
        -> "for" E "in" "x" where { E.allow_in = false; }
        |  "for" Name "of" "x";
    E -> E1 if { E.allow_in } "in" E2 | Name | "x" "!";
    Name -> "x" | "(" E ")";
    left "in";
}

sdt! {
    grammar WaitsForParameter(mut is_strict: bool);
    pub S -> { is_strict = true; } Word "!" | Word "?";
    Word -> "a" if { !is_strict } "b";
}

sdt! {
    grammar Endless(flag: bool);
    pub E -> if { flag } E1 "+" "x" | "x";
}

sdt! {
    grammar Tree(count: &mut usize);
    evaluate tree;
    pub S(inh flag: bool) -> if { S.flag } "a" | "b" "c"[*count] { *count += 1; };
}

sdt! {
    grammar Predictive(flag: bool);
    evaluate ll;
    pub S -> if { flag } "a" | if { flag } "b";
}

sdt! {
    grammar Contested;
    token Num(n: usize) = r"[0-9]" { Num.n = 1; };
    pub S -> Num "x"[Num.n] | Num "y";
}

sdt! {
    grammar EmptyElements;
    pub S -> ("x"[2])[3];
}

sdt! {
    grammar Spelling(flag: bool);
    token Num(n: usize) = r"[0-9]" { Num.n = 1; };
    pub A -> if flag { } "a";
    B -> if { flag } else { } "b";
    C -> (if { flag } "c")?;
    D -> "d" ["e" "f"];
    F -> Num "x"[Num];
    G -> "x"[lookahead.text.len()];
    H(syn n: usize) -> if { H.n = 1; true } "h";
    I -> if { Num.n > 0 } Num;
    inh depth: u32;
}

sdt! {
    grammar OwnLexer;
    input char;
    token "a" = 'a';
    pub S -> if { lookahead.gap.is_empty() } "a";
}

sdt! {
    grammar Unsettled(flag: bool);
    pub S -> if { flag } A | "b";
    A -> "a" | B;
    B -> "a";
}

sdt! {
    grammar Changes(names: &mut Vec<u8>, mut count: u8);
    pub S -> "a" if { count += 1; true } "b";
    pub T(inh seen: Vec<u8>) -> "a" if { names.pop().is_some() } "b" if { T.seen.pop().is_some() } "c";
}

sdt! {
    grammar Types(flag: bool);
    pub S -> if { 1 } "a"[flag];
}

sdt! {
    #[deny(deprecated)]
    grammar Early(v2: bool);
    pub S -> if { v2 } "let" "x" ":" | "let" "x" "=";
}

sdt! {
    grammar NothingToCopy;
    auto inh depth: u32;
    pub S(syn depth: u32) -> A => { 0 };
    A -> "a" { let _ = A.depth; };
}

sdt_runtime::sdt! {
    grammar RepeatedCount;
    pub S -> Pair*;
    Pair -> "x"[2];
}

fn main() {}
