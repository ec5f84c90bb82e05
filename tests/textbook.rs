//! The definitions of a compilers course, with the answers that the course gives.

use sdt_runtime::{Class, sdt};

mod support;
use support::markers;

#[test]
fn desk_calculator_is_s_attributed() {
    sdt! {
        grammar Desk;
        inspect;
        token Digit(val: i64) = r"[0-9]" { Digit.val = Digit.text.parse()?; };
        pub L(auto syn val: i64) -> E "n";
        E(auto syn val: i64) -> E1 "+" T => { E1.val + T.val } | T;
        T(auto syn val: i64) -> T1 "*" F => { T1.val * F.val } | F;
        F(auto syn val: i64) -> "(" E ")" | Digit;
    }
    const CLASS: Class = Desk::CLASS;
    assert_eq!(CLASS, Class::S);
    assert!(Desk::explain().starts_with("class: S-attributed\nmarkers: 0\nstates: 14\n"), "{}", Desk::explain());
    assert_eq!(Desk::parse("3*5+4n").unwrap(), 19);
    assert_eq!(Desk::parse("3*(5+4)n").unwrap(), 27);
}

#[test]
fn accumulator_as_actions_and_as_rules() {
    sdt! {
        grammar Actions;
        inspect;
        token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        pub E(syn val: i64) -> Num { R.acc = Num.val; } R { E.val = R.val; };
        R(inh acc: i64, syn val: i64)
            -> "+" Num { R1.acc = R.acc + Num.val; } R1 { R.val = R1.val; }
            |  "-" Num { R1.acc = R.acc - Num.val; } R1 { R.val = R1.val; }
            |  empty { R.val = R.acc; };
    }
    sdt! {
        grammar Rules;
        inspect;
        token Num(val: i64) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        pub E(syn val: i64) -> Num R where { E.val = R.val; R.acc = Num.val; };
        R(inh acc: i64, syn val: i64)
            -> "+" Num R1 where { R1.acc = R.acc + Num.val; R.val = R1.val; }
            |  "-" Num R1 where { R.val = R1.val; R1.acc = R.acc - Num.val; }
            |  empty => { R.acc };
    }
    assert_eq!((Actions::CLASS, Rules::CLASS), (Class::L, Class::L));
    assert_eq!((Actions::parse("9-5+2").unwrap(), Rules::parse("9-5+2").unwrap()), (6, 6));
    assert_eq!(Actions::explain(), Rules::explain());
    assert_eq!(markers(Rules::explain()), 2);
}

#[test]
fn product_through_an_inherited_attribute() {
    sdt! {
        grammar Product;
        token Digit(val: u32) = r"[0-9]" { Digit.val = Digit.text.parse()?; };
        pub T(syn val: u32) -> F Rest where { Rest.inh = F.val; T.val = Rest.syn; };
        Rest(inh inh: u32, syn syn: u32)
            -> "*" F Rest1 where { Rest1.inh = Rest.inh * F.val; Rest.syn = Rest1.syn; }
            |  empty where { Rest.syn = Rest.inh; };
        F(auto syn val: u32) -> Digit;
    }
    assert_eq!(Product::parse("3*5").unwrap(), 15);
}

#[test]
fn postfix_by_printing_and_by_a_string() {
    sdt! {
        grammar Printing(out: &mut Vec<&'input str>);
        inspect;
        token Num = r"[0-9]+";
        pub E -> T R;
        R -> "+" T { out.push("+"); } R | "-" T { out.push("-"); } R | empty;
        T -> Num { out.push(Num.text); };
    }
    sdt! {
        grammar Joining;
        token Num = r"[0-9]+";
        pub E(auto syn code: String) -> E1 "+" T => { format!("{} {} +", E1.code, T.code) } | T;
        T(syn code: String) -> T1 "*" Num => { format!("{} {} *", T1.code, Num.text) } | Num => { Num.text.into() };
    }
    let mut out = Vec::new();
    Printing::parse("9-5+2", &mut out).unwrap();
    assert_eq!(out.join(" "), "9 5 - 2 +");
    assert_eq!((Printing::CLASS, markers(Printing::explain())), (Class::L, 2));
    assert_eq!(Joining::parse("3*4+5*2").unwrap(), "3 4 * 5 2 * +");
}

macro_rules! declarations {
    ($name:ident, $($list:tt)*) => {
        sdt! {
            grammar $name;
            inspect;
            skip r"\s+";
            token Id = r"[a-z]+";
            pub D(auto syn table: Vec<String>) -> T L where { L.in = T.type; };
            T(syn type: String) -> "int" => { "integer".into() } | "real" => { "real".into() };
            L(auto inh in: String, syn table: Vec<String>) -> $($list)* | Id => { vec![format!("{}:{}", Id.text, L.in)] };
        }
    };
}

#[test]
fn declarations_pass_the_type_down_a_list() {
    declarations!(Left, L1 "," Id { L1.table.push(format!("{}:{}", Id.text, L.in)); L.table = L1.table; });
    declarations!(Right, Id "," L1 { L1.table.insert(0, format!("{}:{}", Id.text, L.in)); L.table = L1.table; });
    assert_eq!(Left::parse("real p,q,r").unwrap(), ["p:real", "q:real", "r:real"]);
    assert_eq!(Right::parse("int p,q,r").unwrap(), ["p:integer", "q:integer", "r:integer"]);
    assert_eq!((markers(Left::explain()), markers(Right::explain())), (0, 0));
    assert!(Left::explain().contains("val[top].text, val[top-3].type)"), "{}", Left::explain());
    assert!(Left::explain().contains("val[top].text, val[top-1].type)"));
    assert!(Right::explain().contains("in[top]"));
}

#[test]
fn a_copy_from_two_positions_and_a_computed_value() {
    sdt! {
        grammar Copies;
        inspect;
        token Digit(s: u32) = r"[0-9]" { Digit.s = Digit.text.parse()?; };
        pub S(auto syn seen: u32) -> "a" A C where { C.in = A.s; } | "b" A B C where { C.in = A.s; };
        A(auto syn s: u32) -> Digit;
        B(auto syn s: u32) -> Digit;
        C(inh in: u32, syn seen: u32) -> "c" => { C.in };
    }
    sdt! {
        grammar Computed;
        inspect;
        pub S(auto syn seen: u32) -> "a" A C where { C.in = A.s * 10; };
        A(syn s: u32) -> "7" => { 7 };
        C(inh in: u32, syn seen: u32) -> "c" => { C.in };
    }
    assert_eq!((Copies::parse("a1c").unwrap(), Copies::parse("b23c").unwrap()), (1, 2));
    assert_eq!(Computed::parse("a7c").unwrap(), 70);
    assert!(markers(Copies::explain()) <= 1);
    assert_eq!(markers(Computed::explain()), 1);
}

#[test]
fn an_entry_points_inherited_attributes_are_arguments() {
    sdt! {
        grammar Entry;
        pub A(inh i: u32, inh label: String, syn s: u32, syn shown: String)
            -> B "c" where { B.i = A.i + 1; A.s = B.s; A.shown = A.label; };
        pub B(inh i: u32, syn s: u32) -> "b" => { B.i * 2 };
    }
    assert_eq!(Entry::parse("bc", 4, "x".into()).unwrap(), (10, "x".into()));
    assert_eq!(Entry::B.parse("b", 4).unwrap(), 8);
}

#[test]
fn array_types_without_clone() {
    #[derive(Debug, PartialEq)]
    enum Type {
        Integer,
        Array(u32, Box<Type>),
    }
    sdt! {
        grammar Arrays;
        token Num(val: u32) = r"[0-9]+" { Num.val = Num.text.parse()?; };
        pub T(auto syn t: Type) -> B C where { C.b = B.base; };
        B(syn base: Type) -> "int" => { Type::Integer };
        C(auto inh b: Type, syn t: Type) -> "[" Num "]" C1 => { Type::Array(Num.val, Box::new(C1.t)) } | empty => { C.b };
    }
    assert_eq!(Arrays::parse("int[2][3]").unwrap(), Type::Array(2, Box::new(Type::Array(3, Box::new(Type::Integer)))));
}

#[test]
fn syntax_trees_bottom_up_and_top_down() {
    enum Node {
        Leaf(String),
        Operator(&'static str, Box<[Node; 2]>),
    }
    fn join(operator: &'static str, left: Node, right: Node) -> Node {
        Node::Operator(operator, Box::new([left, right]))
    }
    fn show(node: &Node) -> String {
        match node {
            Node::Leaf(text) => text.clone(),
            Node::Operator(operator, sides) => format!("{operator}({},{})", show(&sides[0]), show(&sides[1])),
        }
    }
    sdt! {
        grammar Up;
        token Atom(node: Node) = r"\w+" { Atom.node = Node::Leaf(Atom.text.into()); };
        pub E(auto syn node: Node)
            -> E1 "+" Atom => { join("+", E1.node, Atom.node) }
            |  E1 "-" Atom => { join("-", E1.node, Atom.node) }
            |  Atom;
    }
    sdt! {
        grammar Down;
        token Atom(node: Node) = r"\w+" { Atom.node = Node::Leaf(Atom.text.into()); };
        pub E(syn node: Node) -> Atom R where { R.left = Atom.node; E.node = R.tree; };
        R(inh left: Node, auto syn tree: Node)
            -> "+" Atom R1 where { R1.left = join("+", R.left, Atom.node); }
            |  "-" Atom R1 where { R1.left = join("-", R.left, Atom.node); }
            |  empty => { R.left };
    }
    assert_eq!((Up::CLASS, Down::CLASS), (Class::S, Class::L));
    assert_eq!(show(&Up::parse("a-4+c").unwrap()), "+(-(a,4),c)");
    assert_eq!(show(&Down::parse("a-4+c").unwrap()), "+(-(a,4),c)");
}

#[test]
fn eqn_boxes_shrink_in_subscripts() {
    sdt! {
        grammar Eqn(sizes: &mut Vec<u32>);
        skip r"\s+";
        token Text = r"[a-z]";
        left Text BESIDE;
        right "sub";
        pub S -> B where { B.ps = 10; };
        B(auto inh ps: u32)
            -> B1 B2 prec BESIDE
            |  B1 "sub" B2 where { B2.ps = B.ps - 3; }
            |  Text { sizes.push(B.ps); };
    }
    let mut sizes = Vec::new();
    Eqn::parse("a sub b sub c d", &mut sizes).unwrap();
    assert_eq!(sizes, [10, 7, 4, 10]);
}

fn fresh(count: &mut u32) -> u32 {
    *count += 1;
    *count
}

#[test]
fn while_loops_get_fresh_labels() {
    sdt! {
        grammar Actions(labels: &mut u32);
        skip " ";
        pub S(inh next: u32, syn code: String)
            -> "while" "(" { let begin: u32 = fresh(labels); let body: u32 = fresh(labels); C.false = S.next; C.true = body; }
               C ")" { S1.next = begin; }
               S1 { S.code = format!("L{begin}: {} L{body}: {}", C.code, S1.code); }
            |  "s" => { format!("s; goto L{}", S.next) };
        C(inh true: u32, inh false: u32, syn code: String) -> "c" => { format!("if c L{} else L{};", C.true, C.false) };
    }
    sdt! {
        grammar Rules(labels: &mut u32);
        skip " ";
        pub S(inh next: u32, syn code: String)
            -> "while" "(" C ")" S1 where {
                   let begin: u32 = fresh(labels);
                   let body: u32 = fresh(labels);
                   S1.next = begin;
                   C.false = S.next;
                   C.true = body;
                   S.code = format!("L{begin}: {} L{body}: {}", C.code, S1.code);
               }
            |  "s" => { format!("s; goto L{}", S.next) };
        C(inh true: u32, inh false: u32, syn code: String) -> "c" => { format!("if c L{} else L{};", C.true, C.false) };
    }
    let expected = "L1: if c L2 else L0; L2: L3: if c L4 else L1; L4: s; goto L3";
    assert_eq!(Actions::parse("while (c) while (c) s", &mut 0, 0).unwrap(), expected);
    assert_eq!(Rules::parse("while (c) while (c) s", &mut 0, 0).unwrap(), expected);
}

#[test]
fn rules_at_the_end_are_placed_before_their_symbols() {
    sdt! {
        grammar Placed(out: &mut Vec<u8>);
        pub S -> A1 A2 where { A1.in = 1; A2.in = 2; } | "!" { A2.in = 4; A1.in = 3; } A1 A2;
        A(inh in: u8) -> "a" { out.push(A.in); };
    }
    let mut out = Vec::new();
    Placed::parse("aa", &mut out).unwrap();
    Placed::parse("!aa", &mut out).unwrap();
    assert_eq!(out, [1, 2, 3, 4]);
}

#[test]
fn one_token_of_lookahead_decides_a_leading_action() {
    sdt! {
        grammar Infix(out: &mut Vec<&'input str>);
        token Num = r"[0-9]+";
        pub E -> T R;
        R -> { out.push("+"); } "+" T R | { out.push("-"); } "-" T R | empty;
        T -> Num { out.push(Num.text); };
    }
    let mut out = Vec::new();
    Infix::parse("9-5+2", &mut out).unwrap();
    assert_eq!(out.join(" "), "9 - 5 + 2");
}

#[test]
fn markers_all_has_the_textbook_positions() {
    sdt! {
        grammar All;
        markers all;
        inspect;
        pub A(inh i: u32, syn s: u32) -> X Y Z where { X.i = A.i + 1; Z.i = 100 * A.i + 10 * X.i + X.s; A.s = Z.s; };
        X(inh i: u32, syn s: u32) -> "x" => { X.i + 1 };
        Y -> "y";
        Z(inh i: u32, syn s: u32) -> "z" => { Z.i };
    }
    sdt! {
        grammar Lent;
        markers all;
        inspect;
        pub A(inh i: String, syn s: String) -> X Y Z where { X.i = A.i; Z.i = format!("{}{}{}", A.i, X.i, X.s); A.s = Z.s; };
        X(inh i: String, syn s: usize) -> "x" => { X.i.len() };
        Y -> "y";
        Z(inh i: String, syn s: String) -> "z" => { Z.i };
    }
    assert_eq!(All::parse("xyz", 1).unwrap(), 123);
    assert_eq!(markers(All::explain()), 6);
    assert!(All::explain().contains("A -> M1 X M2 Y M3 Z"));
    assert!(
        All::explain().contains("M3 -> empty { Z.i = 100 * val[top-4].i + 10 * val[top-3].i + val[top-2].s; }"),
        "{}",
        All::explain()
    );
    assert_eq!(Lent::parse("xyz", "ab".into()).unwrap(), "abab2");
    assert!(Lent::explain().contains("val[top-4].i, val[top-3].i, val[top-2].s"), "{}", Lent::explain());
}
