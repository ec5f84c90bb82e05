use sdt_runtime::sdt;

sdt! {
    grammar Prefix;
    evaluate lr;
    pub E -> { print!("+"); } E1 "+" T | T;
    T -> { print!("*"); } T1 "*" "n" | "n";
}

sdt! {
    grammar Jumps;
    evaluate lr;
    right "then" "else";
    pub S(auto inh next: u32)
        -> "if" C "then" S1 where { C.false = S.next + 1; }
        |  "if" C "then" S1 "else" S2 where { C.false = S.next + 2; }
        |  "s";
    C(inh false: u32) -> "c";
}

sdt! {
    grammar Counting;
    evaluate lr;
    pub L(inh d: u32) -> L1 "x" where { L1.d = L.d + 1; } | "y";
}

sdt! {
    grammar TooSoon;
    evaluate lr;
    pub S -> { println!("name"); } "(" "id" ")" | "(" "num" ")";
}

sdt! {
    grammar All;
    markers all;
    pub L -> L "," "x" | "x";
}

sdt! {
    grammar SecondStatement;
    evaluate lr;
    pub S -> "if" { B.t = 1; B.f = 2; } B "s" | "if" { B.t = 1; B.f = 3; } B "s" "else";
    B(inh t: u32, inh f: u32) -> "b";
}

sdt! {
    grammar Typedefs(types: &mut Vec<&'input str>);
    token Type = r"[a-z]+" if { types.contains(&Type.text) };
    token Name = r"[a-z]+";
    pub S -> "?" { println!("short"); } "(" D ")" | "?" { println!("long"); } "(" D ")" ":" Type;
    D -> Name { types.push(Name.text); };
}

sdt! {
    grammar LongWait(types: &mut Vec<&'input str>);
    token Type = r"[a-z]+" if { types.contains(&Type.text) };
    token Name = r"[a-z]+";
    pub S -> { println!("a"); } A | { println!("b"); } B;
    A -> "(" A | "#" D Type;
    B -> "(" B | "!";
    D -> Name { types.push(Name.text); };
}

sdt! {
    grammar Alias(types: &'input std::cell::RefCell<Vec<String>>);
    token Type = r"[a-z]+" if { types.borrow().iter().any(|known| known == Type.text) };
    token Name = r"[a-z]+";
    pub S -> "go" { P.table = types; } P;
    P(inh table: &'input std::cell::RefCell<Vec<String>>)
        -> { println!("a"); } Name { P.table.borrow_mut().push(Name.text.into()); } Type
        |  Name Type "!";
}

fn main() {}
