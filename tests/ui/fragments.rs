use sdt_runtime::sdt;

sdt! {
    grammar Mistakes;
    fragment Digit = r"[0-9]";
    fragment Digit = r"[0-7]";
    fragment Open = r"(a";
    fragment Even = r"a{Odd}?";
    fragment Odd = r"b{Even}";
    token Int = r"{Digits}";
    token Real = r"{Int}\.{Int}";
    token Parts = Digit "." Digit;
    token Late = r"{Digit}[z-a]";
    token Quiet = r"{Open}";
    pub S -> Int Real Parts Late Quiet Digit;
}

sdt! {
    grammar Anchors;
    token Heading = r"(?m)^#+";
    skip r"(?m) +$";
    pub S -> Heading { Heading.before; };
}

sdt! {
    grammar OwnLexer;
    input char;
    ignore_case;
    fragment Digit = r"[0-9]";
    token A = 'a';
    pub S -> T { T.text; };
    T -> A;
}

sdt! {
    grammar NoLines;
    ends_after "a";
    pub S -> "a";
}

sdt! {
    grammar WrongLines;
    lines Newline;
    ends_after Newline;
    joins_before S;
    pub S -> "a" Newline;
}

sdt! {
    grammar FromLalrpop;
    pub S -> <start:@L> "a" | "b" T @R;
    T -> "t";
    U<C> -> "u" if C == "all";
}

sdt! {
    grammar Deep;
    B<X> -> "(" X ")";
    pub S -> B<B<B<B<B<B<B<B<B<B<B<B<B<"x">>>>>>>>>>>>>;
}

sdt! {
    grammar Tuples;
    Four<X>(syn all: (X, X, X, X)) -> "x" => { todo!() } | "(" Four1<Four<X>> => { todo!() };
    pub S -> Four<"y">;
}

fn main() {}
