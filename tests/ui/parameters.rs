use sdt_runtime::sdt;

sdt! {
    grammar Arguments;
    Pair<A, B> -> A B;
    pub S -> Pair<"a"> | Pair | T<"a"> | Pair<"a", Missing> | Par<"a", "b">;
    T -> "t";
}

sdt! {
    grammar Forms;
    pub Entry<X> -> X;
    pub inline Small -> "s";
    Twice<X, X> -> X;
    A -> Entry<"a"*> | ("a" { } | "b") | "a" #[yields] "b";
    #[inline]
    B -> "b";
}

sdt! {
    grammar Endless;
    Nest<X> -> X | "(" Nest1<Nest<X>> ")";
    pub S -> Nest<"a">;
}

sdt! {
    grammar Once;
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    Typo<X>(syn all: Vec<X>) -> X+ => { X.valeu };
    NoRule<X>(syn one: X) -> X;
    Unknown<X>(syn one: X) -> X => { nothing(X.value) };
    pub S -> Typo<Num> "," Typo<"a"> "," NoRule<Num> NoRule<"a"> Unknown<Num> Unknown<"a">;
}

sdt! {
    grammar Recursive;
    inline A -> "a" | "(" B ")";
    inline B -> A "b";
    pub S -> A;
}

sdt! {
    grammar Explosive;
    inline D -> "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
    pub S -> D D D D D D D D D D D D;
}

sdt! {
    grammar Strict;
    evaluate lr;
    inline Sign(syn sign: i8) -> "-" => { -1 } | empty => { 1 };
    pub S -> Sign "a" "b" | "a" "c";
}

sdt! {
    grammar Tuples;
    pub S(syn a: u8, syn b: u8) -> "a" => { (1, 2, 3) };
}

sdt! {
    grammar Texts;
    pub S(syn length: usize) -> op:("<" | "not" "in") => { op.text.len() };
}

sdt! {
    grammar OwnLexer(flag: &std::cell::Cell<bool>);
    evaluate lr;
    input char;
    token "a" = 'a';
    token "b" = 'b';
    pub S(syn start: usize) -> first:("a" | "b") X "a" => { first.span.end } | "a" X "b" => { 0 };
    X -> "b" { flag.set(true); } "b";
}

sdt! {
    grammar Moved;
    Both<X>(syn both: (X, X)) -> X => { (X.value, X.value) };
    A(syn a: String) -> "a" => { String::new() };
    B(syn b: String) -> "b" => { String::new() };
    pub S -> Both<A> Both<B>;
}

sdt! {
    grammar Labels;
    pub S(syn count: usize) -> ("+" x:"a" | "-" x:"b") => { x.span.len() };
}

fn main() {}
