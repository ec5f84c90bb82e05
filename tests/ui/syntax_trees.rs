use sdt_runtime::sdt;

sdt! {
    grammar WithoutTree;
    pub S -> #[node(First)] "a" | #[node(Second)] "b";
}

sdt! {
    grammar Malformed;
    syntax_tree Kind1;
    pub Bare -> #[node] "a";
    pub Empty -> #[node()] "a";
    pub Quoted -> #[node("Name")] "a";
    pub Assigned -> #[node = "Name"] "a";
    pub Two -> #[node(One, Other)] "a";
    pub Twice -> #[node(One)] #[node(Other)] "a";
}

sdt! {
    grammar Misplaced;
    syntax_tree Kind2;
    #[node(Whole)]
    pub Declared -> "a";
    pub Late -> "a" #[node(Rest)] "b";
    pub Grouped -> (#[node(Inner)] "a" | "b");
}

sdt! {
    grammar Inlined;
    syntax_tree Kind3;
    pub S -> Sign "1";
    inline Sign -> #[node(Plus)] "+" | "-";
}

sdt! {
    grammar Reserved;
    syntax_tree Kind4;
    skip SKIP = " ";
    token LITERAL = r"[0-9]+";
    pub ERROR -> LITERAL;
}

sdt! {
    grammar ReservedNodes;
    syntax_tree Kind5;
    pub S -> #[node(ERROR)] "a" | #[node(Self)] "b";
}

sdt! {
    grammar Bytes;
    syntax_tree Kind6;
    input [u8];
    pub S -> "a";
}

sdt! {
    grammar OwnLexer;
    syntax_tree Kind7;
    input char;
    token "a" = 'a';
    pub S -> "a";
}

sdt! {
    grammar Predictive;
    syntax_tree Kind8;
    evaluate ll;
    pub S -> "a";
}

sdt! {
    grammar Unnamed;
    syntax_tree;
    pub S -> "a";
}

sdt! {
    grammar Namesake;
    syntax_tree Namesake;
    pub S -> "a";
}

fn main() {}
