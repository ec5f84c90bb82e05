use sdt_runtime::sdt;

sdt! {
    grammar CommonPrefix;
    evaluate ll;
    pub S -> "a" "b" | "a" "c";
}

sdt! {
    grammar Follows;
    evaluate ll;
    pub S -> "x"* "x" "y";
}

sdt! {
    grammar BeforeRecursion;
    evaluate ll;
    pub L(inh d: u32) -> L1 "x" where { L1.d = L.d + 1; } | "y";
}

sdt! {
    grammar Recovering;
    evaluate ll;
    pub S -> "a" ";" | error ";";
}

sdt! {
    grammar Guarded(types: &mut Vec<String>);
    evaluate tree;
    token Type = r"[a-z]+" if { types.iter().any(|name| name == Type.text) };
    token Id = r"[a-z]+";
    pub S -> Id "=" { types.push(Id.text.into()); } Type;
}

fn main() {}
