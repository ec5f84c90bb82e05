use sdt_runtime::sdt;

sdt! {
    grammar InGuard;
    token Id = r"[a-z]+" if { Id.report("too early"); true };
    pub S -> Id;
}

sdt! {
    grammar InSkip;
    skip Tab = r"\t" { Tab.report("a tab"); };
    pub S -> "a";
}

sdt! {
    grammar InCondition;
    token Id = r"[a-z]+";
    pub S -> Id if { Id.report("asked"); true } "!" | Id "!" "!";
}

sdt! {
    grammar InCount;
    token Num = r"[0-9]";
    pub S -> Num "x"[{ Num.report("counted"); 1 }];
}

sdt! {
    grammar WithoutOnePlace;
    token Id = r"[a-z]+";
    pub Optional -> "(" Id? ")" { Id.report("absent"); };
    pub Repeated -> "[" Id* "]" { Id.report("many"); };
    pub Separated -> "{" Id ++ "," "}" { Id.report("many"); };
}

sdt! {
    grammar Unclear;
    token Id = r"[a-z]+";
    pub Twice -> Id "=" Id { Id.report("which"); };
    pub Renamed -> "!" name:Id { Id.report("not here"); };
    pub Early -> "?" { Id.report("not yet"); } Id;
}

fn main() {}
