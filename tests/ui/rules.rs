use sdt_runtime::sdt;

sdt! {
    grammar Rules;
    pub Missing -> "a" X1 where { X1.in = 1; } | "b" X;
    pub Twice(syn val: u8) -> "a" where { Twice.val = 1; Twice.val = 2; };
    pub Late -> X1 X2 { X1.in = 1; X2.in = 2; };
    pub Late2(syn val: u8) -> Echo { Echo.in = 1; Late2.val = Echo.out; };
    Echo(inh in: u8, syn out: u8) -> "e" => { Echo.in };
    pub Early -> { println!("{}", Y.val); } "a" Y;
    pub WrongSide(inh in: u8) -> Y { Y.val = 1; } | "b" { WrongSide.in = 2; };
    pub Ambiguous(syn val: u8) -> Y Y => { Y.val + Y.val };
    pub Several(auto syn val: u8) -> Y1 Y2 | "none";
    pub NoSource -> Z;
    pub Unset(syn val: u8) -> "a" { let x: u8; } Y { x = 1; } => { x };
    pub Pair(syn a: u8, syn b: u8) -> "p" => { 1 };

    X(inh in: u8) -> "x";
    Y(syn val: u8) -> "y" => { 1 };
    Z(auto inh env: u8) -> "z";
    token T(val: u8) = "t";
    pub UsesT -> T;
}

fn main() {
    let _: u8 = Rules::Twice.parse("a").unwrap();
}

sdt! {
    grammar Hidden(n: u8);
    pub A(syn a: String, syn b: u8) -> "a" where { A.a = format!("{n}{}", A.b); let n = 20; A.b = n; };
}
