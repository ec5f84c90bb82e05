//! Where markers are saved, and that the values are right without them.

use sdt_runtime::sdt;

mod support;
use support::markers;

#[test]
fn equal_rules_share_one_marker() {
    sdt! {
        grammar Brackets;
        inspect;
        skip " ";
        token Id = r"[a-z]";
        pub E(inh d: u32, syn deepest: u32)
            -> "[" E1 "]" where { E1.d = E.d + 1; E.deepest = E1.deepest; }
            |  "[" inner:E "for" Id "]" where { inner.d = E.d+1; E.deepest = inner.deepest + 100 * E.d; }
            |  Id => { E.d };
    }
    assert_eq!(markers(Brackets::explain()), 1);
    assert_eq!(Brackets::parse("[[[a] for b]]", 0).unwrap(), 103);
}

#[test]
fn a_shared_marker_only_borrows_what_one_production_still_needs() {
    sdt! {
        grammar Paths;
        inspect;
        pub E(inh path: String, syn all: String)
            -> "[" E1 "]" where { E1.path = format!("{}/", E.path); E.all = E1.all; }
            |  "[" E1 "!" where { E1.path = format!("{}/", E.path); E.all = E.path + "," + &E1.all; }
            |  "x" => { E.path };
    }
    assert_eq!(markers(Paths::explain()), 1);
    assert_eq!(Paths::parse("[[x]!", "r".into()).unwrap(), "r,r//");
}

#[test]
fn an_environment_without_clone_passes_through_left_recursion() {
    struct Env(Vec<(String, i64)>);
    impl Env {
        fn with(&self, name: &str, value: i64) -> Self {
            Self(self.0.iter().cloned().chain([(name.into(), value)]).collect())
        }
    }
    sdt! {
        grammar Let;
        inspect;
        skip r"\s+";
        token Id = r"[a-z]+";
        token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        pub E(auto inh env: Env, auto syn val: i64) -> E1 "+" T => { E1.val + T.val } | T;
        T(auto inh env: Env, auto syn val: i64)
            -> "let" Id "=" E1 "in" E2 "end" where { E2.env = T.env.with(Id.text, E1.val); T.val = E2.val; }
            |  "(" E ")"
            |  "(" Id ":" "int" ")" => { 0 }
            |  Id => { T.env.0.iter().rfind(|(name, _)| name == Id.text).ok_or("unbound")?.1 }
            |  Num;
    }
    assert_eq!(markers(Let::explain()), 1);
    assert!(Let::explain().contains("env[top]"));
    assert_eq!(Let::parse("let x = 1 in let x = x + 1 in x end + x end", Env(vec![])).unwrap(), 3);
    assert_eq!(Let::parse("1 + (y + 1)", Env(vec![])).unwrap_err().to_string(), "1:6: unbound");
}

#[test]
fn a_pass_after_a_changed_value_needs_a_marker_once() {
    sdt! {
        grammar Restore(seen: &mut Vec<String>);
        inspect;
        pub S(inh env: String) -> X1 X2 X3 X4 where { X2.env = "other".into(); };
        X(auto inh env: String) -> "x" { seen.push(X.env.clone()); };
    }
    let mut seen = Vec::new();
    Restore::parse("xxxx", &mut seen, "own".into()).unwrap();
    assert_eq!(seen, ["own", "other", "own", "own"]);
    assert_eq!(markers(Restore::explain()), 2);
}

#[test]
fn a_copied_value_is_passed_on_to_the_items_of_a_list() {
    sdt! {
        grammar Items(seen: &mut Vec<String>);
        inspect;
        pub D -> T L where { L.in = T.name; };
        T(syn name: String) -> "t" => { "type".into() };
        L(auto inh in: String) -> L1 "," Item | Item;
        Item(auto inh in: String) -> "i" { seen.push(Item.in.clone()); };
    }
    let mut seen = Vec::new();
    Items::parse("ti,i", &mut seen).unwrap();
    assert_eq!((seen.join(" "), markers(Items::explain())), ("type type".into(), 0));
}

#[test]
fn copies_from_below_the_top_and_under_other_names_need_no_marker() {
    sdt! {
        grammar Two;
        inspect;
        token N(val: String) = r"[0-9]" { N.val = N.text.into(); };
        pub S(auto syn out: String) -> N1 N2 P where { P.first = N1.val; P.second = N2.val; };
        P(inh first: String, inh second: String, syn out: String)
            -> Q "p" where { Q.only = P.first; P.out = Q.out + &P.second; };
        Q(inh only: String, syn out: String) -> "q" => { Q.only };
    }
    assert_eq!(Two::parse("12qp").unwrap(), "12");
    assert_eq!(markers(Two::explain()), 0, "{}", Two::explain());
}

#[test]
fn a_source_that_would_hide_a_passed_value_keeps_its_marker() {
    sdt! {
        grammar Hidden(seen: &mut Vec<String>);
        inspect;
        token N(val: String) = r"[0-9]" { N.val = N.text.into(); };
        pub S -> N L where { L.in = N.val; };
        L(auto inh in: String) -> L1 N Item | Item;
        Item(auto inh in: String) -> "i" { seen.push(Item.in.clone()); };
    }
    let mut seen = Vec::new();
    Hidden::parse("1i2i3i", &mut seen).unwrap();
    assert_eq!((seen.concat(), markers(Hidden::explain())), ("111".into(), 1));
}

#[test]
fn a_copy_holds_the_value_of_its_moment() {
    sdt! {
        grammar Moment;
        pub S(inh n: u32, syn out: (u32, u32, u32)) -> { X.n = S.n; S.n += 1; } X { S.n += 10; } "y" => { (X.seen, X.n, S.n) };
        X(inh n: u32, syn seen: u32) -> "x" => { X.n };
    }
    assert_eq!(Moment::parse("xy", 1).unwrap(), (1, 1, 12));
}

#[test]
fn lr1_grammars_that_are_not_lalr1_have_no_conflict() {
    sdt! {
        grammar Words;
        skip " ";
        pub W(auto syn kind: char) -> "get" Key | "get" Idx "?" | "put" Idx | "put" Key "?";
        Key(syn kind: char) -> "id" => { 'k' };
        Idx(syn kind: char) -> "id" => { 'i' };
    }
    assert_eq!(
        ["get id", "get id ?", "put id", "put id ?"].map(|text| Words::parse(text).unwrap()),
        ['k', 'i', 'i', 'k']
    );
}

#[test]
fn precedence_settles_operators_and_the_dangling_else() {
    sdt! {
        grammar Tree;
        skip " ";
        token Id = r"[a-z]";
        right "then" "else";
        nonassoc "<";
        left "-";
        right "^";
        left NEGATION;
        pub E(syn text: String)
            -> E1 "<" E2 => { format!("({}<{})", E1.text, E2.text) }
            |  E1 "-" E2 => { format!("({}-{})", E1.text, E2.text) }
            |  E1 "^" E2 => { format!("({}^{})", E1.text, E2.text) }
            |  "-" E1 prec NEGATION { E.text = format!("(-{})", E1.text); }
            |  "if" Id "then" E1 ("else" E2)? => { format!("[{} {}]", E1.text, E2.text.unwrap_or_default()) }
            |  Id => { Id.text.into() };
    }
    assert_eq!(Tree::parse("a - b - -c ^ d ^ e < f").unwrap(), "(((a-b)-((-c)^(d^e)))<f)");
    assert_eq!(Tree::parse("if a then if b then c else d").unwrap(), "[[c d] ]");
    assert_eq!(
        Tree::parse("a < b < c").unwrap_err().to_string(),
        r#"1:7: unexpected "<": this operator cannot be chained"#
    );
}
