use sdt_runtime::sdt;

struct Env;

fn consume(_: Env) -> u8 {
    0
}

sdt! {
    grammar WrongTypes;
    pub S(inh name: String, syn val: u8)
        -> "a"? "b"? "c" => { "one" }
        |  "d" X where { X.size = S.name; S.val = 0; };
    X(inh size: usize) -> "x";
}

sdt! {
    grammar WrongCopies;
    pub S(inh name: String) -> "given" X where { X.names = S.name; } | "lent" Y "!" where { Y.names = S.name; drop(S.name); };
    X(inh names: Vec<String>) -> "x";
    Y(inh names: Vec<u8>) -> "y" { println!("{:?}", Y.names); };
}

sdt! {
    grammar Lent;
    pub S(inh env: Env) -> X1 X2;
    X(auto inh env: Env) -> "x" { consume(X.env); };
}

sdt! {
    grammar StillNeeded;
    pub S(syn val: u8) -> X { consume(X.env); } "a" => { consume(X.env) };
    X(syn env: Env) -> "x" => { Env };
}

sdt! {
    grammar Branch(flag: bool);
    pub S(syn val: u8) -> "a" { if flag { S.val = 1; } };
}

sdt! {
    grammar MovedLet;
    pub S(syn val: u8) -> "a" { let env: Env = Env; } "b" { consume(env); } "c" => { consume(env) };
}

fn main() {}
