//! The `text` of nonterminals and of labelled groups.

use sdt_runtime::sdt;

macro_rules! under {
    ($name:ident $($setting:tt)*) => {
        #[test]
        fn $name() {
            sdt! {
                grammar G;
                $($setting)*
                skip r"\s+";
                token Id = r"[a-zé]+";
                pub S(syn out: String)
                    -> Path* all:("(" Empty Words<Path>? ")") Mark? Echo ";" where {
                        Echo.seen = all.text;
                        S.out = format!("{:?}", (Path.text, Echo.out, Empty.text, Words.text, Mark.text, S.text));
                    };
                Path -> Id ++ ".";
                Empty -> empty;
                Words<X> -> "<" X ">" { assert_eq!(X.text, Words.text[1..Words.text.len() - 1].trim()); };
                inline Mark -> "!" "?"?;
                Echo(inh seen: &'input str, syn out: &'input str) -> empty => { Echo.seen };
            }
            let expected = r#"(["a . é", "b"], "( < c.d > )", "", Some("< c.d >"), Some("! ?"), "a . é b ( < c.d > ) ! ?;")"#;
            assert_eq!(G::parse("\u{feff} a . é b ( < c.d > ) ! ?; ").unwrap(), expected);
            assert_eq!(G::parse("();").unwrap(), r#"([], "()", "", None, None, "();")"#);
        }
    };
}

under!(in_one_pass);
under!(with_a_trace inspect;);
under!(with_all_markers markers all;);
under!(predictively evaluate ll;);
under!(on_a_tree evaluate tree;);
under!(on_a_graph evaluate graph;);

#[test]
fn deferred_code_and_conditions_read_it() {
    sdt! {
        grammar Late(log: &mut Vec<&'input str>);
        skip " ";
        pub S -> P { log.push(P.text); } "(" "x" ")" | P "(" "x" ")" "!";
        P -> "a"+;
    }
    sdt! {
        grammar Asked;
        evaluate tree;
        skip " ";
        pub S(syn is_long: bool) -> P if { P.text == "a a" } ";" => { true } | P ";" => { false };
        P -> "a"+;
    }
    let mut log = Vec::new();
    Late::parse("a a (x)", &mut log).unwrap();
    assert_eq!(log, ["a a"]);
    assert_eq!(["a a;", "aa;"].map(|text| Asked::parse(text).unwrap()), [true, false]);
}

#[test]
fn it_is_the_input_of_the_span_after_an_error_too() {
    sdt! {
        grammar G(input: &'input [u8]);
        input [u8];
        lines Newline;
        skip " ";
        pub File(syn all: Vec<&'input [u8]>) -> Line* => { Line.text };
        Line -> Sum Newline { assert_eq!(Line.text, &input[Line.span]); } | error Newline;
        Sum -> "x" ++ "+";
    }
    let text = b"x + x\nx + + ? x\nx +\n";
    assert_eq!(G::File.recover(text, text).0.unwrap(), [&b"x + x"[..], b"x + + ? x", b"x +"]);
    assert_eq!(G::File.repair(text, text).0.unwrap()[2], b"x +");
}

#[test]
fn what_the_user_has_declared_hides_it() {
    struct Word {
        text: u8,
    }
    struct Pair {
        #[allow(dead_code)]
        word: Word,
    }
    const FIXED: Word = Word { text: 4 };
    sdt! {
        grammar G(given: Word);
        pub S(syn all: (u8, u8, u8, u8, usize, usize)) -> word:A given:A Own Word => {
            let word = Word { text: 1 };
            let again: Word = Word { text: 0 };
            (word.text + again.text, given.text, Own.text, FIXED.text, Word.text.len(), { A::len() })
        };
        pub T(syn unit: ()) -> Value<A> => { Value.value };
        Value<X>(syn value: X) -> X => { X.value };
        A -> "a";
        FIXED -> "f" { let _pair = Pair { word: FIXED }; assert_eq!(FIXED.text, 4); };
        Word -> "w" FIXED;
        Own(syn text: u8) -> "o" => { 3 };
    }
    struct A;
    impl A {
        fn len() -> usize {
            9
        }
    }
    assert_eq!(G::S.parse("aaowf", Word { text: 2 }).unwrap(), (1, 2, 3, 4, 2, 9));
    G::T.parse("a", FIXED).unwrap();
}

#[test]
fn a_name_in_capitals_is_a_type_or_a_constant_by_its_place() {
    struct Holder<T> {
        text: T,
    }
    #[allow(clippy::upper_case_acronyms)]
    struct URL(usize);
    const K: Holder<usize> = Holder { text: 7 };
    sdt! {
        grammar G;
        pub S(syn sum: usize) -> K URL => {
            let url: URL = URL(URL.text.len());
            url.0 + K.text + Holder { text: K }.text.text
        };
        K -> "k";
        URL -> "url";
    }
    assert_eq!(G::parse("kurl").unwrap(), 17);
}
