use sdt_runtime::sdt;

sdt! {
    grammar Half(scale: i64);
    inspect;
    token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    pub E(inh base: i64, syn val: i64) -> Num => { Num.val * scale } | E1 "+" Num =>
}

sdt! {
    grammar Attributes;
    pub A(val: &str) -> "a" => { "a" };
}

sdt! {
    pub S -> "nameless";
}

fn main() {
    let _: i64 = Half::parse("1", 2, 3).unwrap();
    let _: Option<i64> = Half::E.max_depth(9).recover("1", 2, 3).0;
    let _: String = Half::E.trace("1", 2, 3).html() + Half::explain();
    assert_eq!(Half::CLASS, sdt_runtime::Class::L);
    let _: &str = Attributes::parse("a").unwrap();
}
