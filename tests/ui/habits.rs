use sdt_runtime::sdt;

sdt! {
    grammar Yacc;
    %left '+' '-'
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub E(syn val: i64) : E1 "+" T { $$ = $1 + $3; }
        | E1 '-' T { E.val := E1.val - T.val; }
        | T { E.val = $1; }
    T(auto syn val: i64) -> Num | "(" E ")" | ;
}

fn main() {
    let _: i64 = Yacc::parse("1").unwrap();
}
