//! `fragment`, `ignore_case` and `before`.

use sdt_runtime::sdt;

#[test]
fn braces_that_a_regular_expression_accepts_are_no_fragment() {
    sdt! {
        grammar G;
        fragment Greek = "x";
        fragment AB = r"y|z";
        #[allow(deprecated)]
        token A = r"\p{Greek}\x{AB}\{AB}[{AB}]a{2}{Greek}{AB}{2}";
        token B = r"(?x) ! {AB} # {Unknown}";
        pub S -> A | B;
    }
    assert!(G::parse("λ\u{ab}{AB}Aaaxzy").is_ok() && G::parse("!z").is_ok());
    assert!(G::parse("z").is_err());
}

#[test]
fn a_fragment_keeps_its_blanks_and_its_own_flags() {
    sdt! {
        grammar G;
        token A = r"(?xi) < {Spaced} {Commented} {Dot} >";
        token B = r"{Folded}b";
        fragment Spaced = r"a b#";
        fragment Commented = r"(?x) c d # to its end";
        fragment Folded = r"(?i)a";
        fragment Dot = ".";
        pub S -> A | B;
    }
    assert_eq!(
        ["<A b#cD.>", "<ab#cd.>", "<a b#cdx>", "Ab", "AB"].map(|it| G::parse(it).is_ok()),
        [true, false, false, true, false]
    );
}

#[test]
fn fragments_of_bytes_and_of_text_mix() {
    sdt! {
        grammar G;
        input [u8];
        fragment High = br"[\x80-\xFF]";
        fragment Letter = r"\p{Greek}";
        fragment Magic = b"\x89P";
        mode Inner { token B = br"{Letter}.{Magic}"; }
        token A = r"é{High}";
        pub S -> A B;
    }
    assert!(G::parse(b"\xC3\xA9\xFF\xCE\xBB\xFE\x89P").is_ok());
}

#[test]
fn the_new_words_are_free_as_names() {
    #[allow(non_camel_case_types)]
    type fragment = u8;
    fn ends_after(_: &str, _: &str) -> Option<usize> {
        Some(0)
    }
    sdt! {
        grammar G;
        token joins_before = "j" extend ends_after;
        left fragment
            ignore_case;
        pub S(syn n: fragment) -> ends_after<joins_before> prec fragment => { 1 } | ignore_case:"-" S1 prec ignore_case => { 2 };
        ends_after<fragment> ->
            fragment fragment1 ;
    }
    assert_eq!(G::parse("-jj").unwrap(), 2);
}

#[test]
fn literals_in_any_case_are_one_token() {
    sdt! {
        grammar G;
        skip " ";
        skip "rem";
        left "AND";
        contextual "Set";
        token Not = "NOT";
        token Id = r"[a-z]+";
        pub S(syn typed: &'input str) -> word:"set" E => { word.text };
        E -> E "and" E | "not" Id | "é-K" | Id;
        ignore_case;
    }
    assert_eq!(G::parse("SET REM set aNd Not x AND é-k").unwrap(), "SET");
    assert!(["set X", "set É-k", "set é-\u{212a}", "ſet x"].iter().all(|text| G::parse(text).is_err()));
}

#[test]
fn before_has_no_byte_order_mark() {
    sdt! {
        grammar G;
        skip Blank = " " if { !Blank.before.ends_with(' ') };
        token First = "x" if { First.before.is_empty() };
        token Own(before: u8) = "y" { Own.before = 7; };
        pub S(syn n: u8) -> First "x"* Own => { Own.before };
    }
    assert_eq!(G::parse("\u{feff}x xy").unwrap(), 7);
    assert!(G::parse("x  y").is_err());
}
