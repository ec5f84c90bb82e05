//! Options, repetitions, separated lists and groups.

use sdt_runtime::sdt;

mod support;
use support::{Counted, markers, under};

under!([lr ll tree graph] attributes_are_seen_as_options_and_vecs {
    grammar G;
    token N(val: Counted) = r"[0-9]" { N.val = Counted::new(N.text.parse()?); };
    token Op = r"[-+]";
    pub S(syn out: String)
        -> "?" N1? ("=" N2 N3?)? => { format!("{:?} {:?} {:?}", N1.val.map(Counted::into_value), N2.span, N3.text) }
        |  "*" N* => { format!("{:?}", N.val.into_iter().map(Counted::into_value).collect::<Vec<_>>()) }
        |  "," N ** Op ";" => { format!("{:?} {:?} {:?}", N.text, Op.text, N.span) }
        |  "#" ("(" (N1 ++ ",") ")" N2?)+ => { format!("{:?} {:?}", N1.text, N2.text) }
        |  "%" (N1 Op? N2) ++ "," => { format!("{:?} {:?} {:?}", N1.text, Op.text, N2.text) }
        |  "@" ("[" N* "]")? => { format!("{:?}", N.text) };
} {
    for (text, expected) in [
        ("?", "None None None"),
        ("?1=2", "Some(1) Some(3..4) Some(None)"),
        ("?=23", r#"None Some(2..3) Some(Some("3"))"#),
        ("*", "[]"),
        ("*123", "[1, 2, 3]"),
        (",;", "[] [] []"),
        (",1+2-3;", r#"["1", "2", "3"] ["+", "-"] [1..2, 3..4, 5..6]"#),
        ("#(1,2)3(4)", r#"[["1", "2"], ["4"]] [Some("3"), None]"#),
        ("%12,3+4,56", r#"["1", "3", "5"] [None, Some("+"), None] ["2", "4", "6"]"#),
        ("@", "None"),
        ("@[]", "Some([])"),
        ("@[7]", r#"Some(["7"])"#),
    ] {
        assert_eq!(G::parse(text).unwrap(), expected);
    }
    assert!([",1+;", "#", "#()", "?="].iter().all(|text| G::parse(text).is_err()));
    assert_eq!(Counted::alive(), 0);
});

under!([lr ll tree graph] an_inherited_attribute_is_computed_once_and_lent {
    grammar G(parents: &mut Vec<String>, computed: &mut u32);
    skip " ";
    token Id = r"[a-z]";
    pub Node(inh parent: String) -> Id Body where { parents.push(format!("{}<{}", Id.text, Node.parent)); Body.name = Id.text; };
    Body(inh name: &'input str) -> "{" Node* "}" where { Node.parent = { *computed += 1; Body.name.to_owned() }; } | ";";
} {
    let (mut parents, mut computed) = (Vec::new(), 0);
    G::parse("a { b { c; } d; }", &mut parents, &mut computed, "-".into()).unwrap();
    assert_eq!((parents.join(" ").as_str(), computed), ("c<b b<a d<a a<-", 2));
});

under!([lr ll tree] wrapped_attributes_reach_actions_and_later_symbols {
    grammar G;
    token N = r"[0-9]";
    pub S(syn out: String) -> N1? "," N2* { N2.text.push("!"); N1.text.get_or_insert("none"); } ";" X
        where { X.first = N1.text; X.rest = N2.text; S.out = format!("{} {:?}", X.out, N1.text); };
    X(inh first: Option<&'input str>, inh rest: Vec<&'input str>, syn out: String) -> "x" => { format!("{:?} {}", X.first, X.rest.concat()) };
} {
    assert_eq!(G::parse("1,23;x").unwrap(), r#"Some("1") 23! Some("1")"#);
    assert_eq!(G::parse(",;x").unwrap(), r#"Some("none") ! Some("none")"#);
});

#[test]
fn repetitions_add_no_conflicts_and_no_markers() {
    sdt! {
        grammar G;
        inspect;
        skip " ";
        pub F(inh env: String, syn counts: (usize, usize))
            -> Use* Fn* => { (Use.size.iter().sum(), Fn.size.iter().sum()) }
            |  Use+ "!" (Fn1 ":" Fn2) ++ "," ","? => { (0, Fn1.size.len()) };
        Use(auto inh env: String, syn size: usize) -> "pub"? "use" => { Use.env.len() };
        Fn(auto inh env: String, syn size: usize) -> "pub"? "fn" => { Fn.env.len() };
    }
    assert_eq!(markers(G::explain()), 0);
    assert_eq!(G::parse("pub use use pub fn", "ab".into()).unwrap(), (4, 2));
    assert_eq!(G::parse("", "ab".into()).unwrap(), (0, 0));
    assert_eq!(G::parse("use ! fn:fn, fn:fn,", "ab".into()).unwrap(), (0, 2));
}

under!([lr ll tree graph] symbols_of_one_group_can_inherit_different_values {
    grammar G;
    pub S(syn out: String) -> (X1 ":" X2)* ("=" X3)? where {
        X1.tag = "k".into();
        X2.tag = "v".into();
        X3.tag = X1.out.concat();
        S.out = X2.out.concat() + &X3.out.unwrap_or_default();
    };
    X(inh tag: String, syn out: String) -> "x" => { X.tag.clone() };
} {
    assert_eq!(["x:xx:x=x", "x:x", "=x", ""].map(|text| G::parse(text).unwrap()), ["vvkk", "v", "", ""]);
});

#[test]
fn many_options_do_not_multiply_without_end() {
    sdt! {
        grammar G;
        pub S(syn out: String) -> a:"a"? "b"? "c"? "d"? "e"? "f"? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? ("o" p:"p"?)? q:"q"* "r"? "s"? "t"? "u"?
            => { format!("{:?} {:?} {:?}", a.text, p.span, q.text) };
    }
    assert_eq!(G::parse("adjopqqu").unwrap(), r#"Some("a") Some(Some(4..5)) ["q", "q"]"#);
    assert_eq!(G::parse("").unwrap(), "None None []");
}

under!([lr ll tree] a_short_list_has_no_room_to_spare {
    grammar G;
    token N(val: u64) = r"[0-9]" { N.val = N.text.parse()?; };
    pub S(syn lists: Vec<Vec<u64>>) -> ("(" N* ")")* => { N.val };
} {
    let long = "7".repeat(1000);
    let lists = G::parse(&format!("(12345)()(6)({long})(89)")).unwrap();
    assert_eq!(lists, [vec![1, 2, 3, 4, 5], vec![], vec![6], vec![7; 1000], vec![8, 9]]);
    assert_eq!([0, 1, 2, 4].map(|index| lists[index].capacity()), [5, 0, 1, 2]);
    assert_eq!(lists.capacity(), 5);
});
