//! `syntax_tree`.

use sdt_runtime::rowan::{Language, NodeOrToken, SyntaxNode};
use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::under;

/// `Node[..]`, a literal as its text, and any other token as `Kind'text'`.
fn shape<L: Language>(node: &SyntaxNode<L>) -> String {
    let children = node.children_with_tokens().map(|child| match child {
        NodeOrToken::Node(node) => shape(&node),
        NodeOrToken::Token(token) => match format!("{:?}", token.kind()).as_str() {
            "LITERAL" => token.text().into(),
            "SKIP" if token.text() == " " => "_".into(),
            kind => format!("{kind}'{}'", token.text()),
        },
    });
    format!("{:?}[{}]", node.kind(), Vec::from_iter(children).join(" "))
}

under!([lr tree graph] phrases_make_nodes_and_all_text_is_kept {
    grammar G;
    syntax_tree Kind;
    skip r"\s+";
    skip Comment = r"#[^\n]*";
    token Id = r"[a-z]+";
    left "+" "-";
    pub Block -> Statement*;
    Statement -> #[node(Assignment)] Id "=" E ";" | Call | Nothing "pass" ("now" | "later")?;
    Call -> Id "(" Comma<E>? ")";
    Comma<X> -> X ++ ",";
    E -> #[node(Binary)] E1 Operator E2 | #[node(Wrapped)] Atom | Call;
    inline Operator -> "+" | "-";
    Atom -> Id;
    Nothing -> empty;
} {
    for (text, expected) in [
        ("", "Block[]"),
        ("\u{feff} #a\npass now ", "Block[SKIP'\u{feff}' _ Comment'#a' SKIP'\n' Statement[pass _ now] _]"),
        ("a=b + f();", "Block[Assignment[Id'a' = Binary[Wrapped[Atom[Id'b']] _ + _ Call[Id'f' ( )]] ;]]"),
        ("f(g())", "Block[Call[Id'f' ( Comma[Call[Id'g' ( )]] )]]"),
        ("f( pass", "Block[Call[Id'f' (] _ Statement[pass]]"),
        ("pass ) é pass", "Block[Statement[pass] _ ERROR[) _ ERROR'é'] _ Statement[pass]]"),
    ] {
        let (tree, value, errors) = G::Block.syntax_tree(text);
        assert_eq!((shape(&tree), tree.to_string(), value), (expected.into(), text.into(), Some(())));
        assert_eq!(format!("{errors:?}"), format!("{:?}", G::Block.repair(text).1));
    }
});

#[test]
fn the_outermost_phrase_is_the_root() {
    sdt! {
        grammar G;
        syntax_tree Kind;
        skip " ";
        pub E -> E1 "+" T | #[node(Difference)] E1 "-" T | T | Group;
        inline Group -> "(" E ")";
        pub T -> "x";
    }
    let shape = |text| shape(&G::E.syntax_tree(text).0);
    assert_eq!(shape(" x+x+x "), "E[_ E[T[x] + T[x]] + T[x] _]");
    assert_eq!(shape(" x-x"), "E[_ Difference[T[x] - T[x]]]");
    assert_eq!(shape("x"), "E[T[x]]");
    assert_eq!(shape("(x+x)"), "E[( E[T[x] + T[x]] )]");
    assert_eq!(G::T.syntax_tree("x").0.kind(), Kind::T);
}

#[test]
fn an_alternative_can_do_without_a_node() {
    sdt! { grammar G; syntax_tree Kind; pub All -> List; List -> #[node(_)] List1 Item | empty; Item -> "x"; }
    assert_eq!(shape(&G::All.syntax_tree("xxx").0), "All[Item[x] Item[x] Item[x]]");
}

#[test]
fn there_is_a_tree_after_a_failed_action_and_past_a_limit() {
    sdt! {
        grammar G(notes: &mut usize);
        syntax_tree Kind;
        skip " ";
        skip Note = "#" extend |_, rest| rest.find('#').map(|end| end + 1) { *notes += 1; };
        token Num = r"[0-9]+";
        pub All -> S*;
        S -> Num { Num.text.parse::<u8>()?; } | "(" S1 ")";
    }
    let (tree, value, _) = G::All.syntax_tree("999 (1)", &mut 0);
    assert_eq!((shape(&tree), value), ("All[S[Num'999'] _ S[( S[Num'1'] )]]".into(), None));
    let mut notes = 0;
    let (tree, _, errors) = G::All.max_depth(2).syntax_tree("#a# 1 ((2 #b# @ ", &mut notes);
    assert_eq!(shape(&tree), "All[Note'#a#' _ S[Num'1'] _ ( ERROR[( Num'2' _ Note'#b#' _ ERROR'@'] _]");
    assert_eq!((errors[0].kind(), notes), (ErrorKind::TooDeep, 1));
}

#[test]
fn the_text_of_error_is_in_an_error_node() {
    sdt! {
        grammar G;
        syntax_tree Kind;
        skip " ";
        token Num = r"[0-9]+";
        pub All -> S*;
        S -> Verb N Num* ";" | error ";";
        Verb -> "put";
        N -> Num { Num.text.parse::<u8>()?; };
    }
    let (tree, value, _) = G::All.syntax_tree("put 999 1 ;");
    assert_eq!((shape(&tree), value), ("All[S[ERROR[Verb[put] _ Num'999' _ Num'1'] _ ;]]".into(), Some(())));
}

#[test]
fn it_works_with_lines_modes_guards_and_conditions() {
    sdt! {
        grammar G(strict: bool);
        syntax_tree Kind;
        lines Newline Indent Dedent;
        skip Blank = r" +";
        skip Shebang = r"#[^\n]*" if { Shebang.before.is_empty() };
        skip Comment = r"#[^\n]*";
        token Id = r"[a-z]+";
        mode Quoted { skip Padding = r" +"; token Word = r"[a-z]+"; token Close = ">"; }
        pub All -> S*;
        S -> Id ":" Newline Indent S1+ Dedent | if { !strict } "<" Word* Close Newline;
    }
    let (tree, _, errors) = G::All.syntax_tree("#!\na: #b\n <c d>\n", false);
    assert!(errors.is_empty(), "{errors:?}");
    let inner = "S[< Word'c' Padding' ' Word'd' Close'>']";
    let expected = format!("All[Shebang'#!' SKIP'\n' S[Id'a' : Blank' ' Comment'#b' SKIP'\n ' {inner}] SKIP'\n']");
    assert_eq!(shape(&tree), expected);
}

#[test]
fn deep_input_gives_a_tree_that_a_small_stack_can_print_and_drop() {
    sdt! { grammar G; syntax_tree Kind; skip " "; pub E -> E1 "+" T | T; T -> "1" | "(" E ")"; }
    let check = || {
        for text in ["1 + ".repeat(100_000), "(".repeat(100_000)] {
            let (tree, ..) = G::E.syntax_tree(&text);
            assert_eq!((tree.to_string(), tree.green().to_string()), (text.clone(), text));
            assert_eq!(tree.descendants().take(2_000).map(|node| node.ancestors().count()).max(), Some(1_000));
            assert_eq!(tree.first_token().unwrap().text_range().start(), 0.into());
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}

/// The enum may be documented and used from outside, and any name will do for a symbol.
#[forbid(missing_docs, nonstandard_style)]
pub mod names {
    sdt_runtime::sdt! {
        pub grammar G;
        syntax_tree Kind;
        token r#type = "t";
        pub syntax_tree -> node Kind;
        node -> r#type;
        Kind -> #[node(node)] "k";
    }
}

#[test]
fn the_new_words_stay_free_as_names() {
    use names::{G, Kind};
    let kinds = Vec::from_iter(G::syntax_tree.syntax_tree("tk").0.descendants_with_tokens().map(|it| it.kind()));
    assert_eq!(kinds, [Kind::syntax_tree, Kind::node, Kind::r#type, Kind::node, Kind::LITERAL]);
}

#[test]
fn blanks_that_a_fix_deletes_lie_in_its_error_node() {
    sdt! { grammar G; syntax_tree Kind; skip r"\s+"; lines Newline Indent Dedent; pub All -> Line*; Line -> "x" Newline | Indent All Dedent; }
    let (tree, _, errors) = G::All.syntax_tree("? x");
    assert_eq!(errors[0].fix().unwrap().span(), 0..2);
    assert_eq!(shape(&tree), "All[ERROR[ERROR'?' _] Line[x]]");
}
