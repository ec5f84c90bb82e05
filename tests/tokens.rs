//! The built-in lexer, and tokens that depend on their context.

use sdt_runtime::{ErrorKind, sdt};
use std::collections::HashSet;

mod support;
use support::under;

#[test]
fn the_lexer_falls_back_to_the_last_full_match() {
    sdt! {
        grammar G;
        token Num = r"[0-9]+";
        token Float = r"[0-9]+\.[0-9]+(e[0-9]+)?";
        token Id = r"[a-z]+";
        pub S(syn all: Vec<&'input str>) -> T* => { T.text };
        T(auto syn text: &'input str) -> Num => { Num.text } | Float => { Float.text } | Id => { Id.text } | ".." => { ".." } | "-" => { "-" } | "-->" => { "-->" };
    }
    assert_eq!(G::parse("1..2").unwrap(), ["1", "..", "2"]);
    assert_eq!(G::parse("1.5em").unwrap(), ["1.5", "em"]);
    assert_eq!(G::parse("--x-->").unwrap(), ["-", "-", "x", "-->"]);
}

#[test]
fn ties_go_to_tokens_literals_and_earlier_declarations() {
    sdt! {
        grammar G;
        #[allow(deprecated)]
        skip r"\s+";
        skip r"(?s)/\*.*?\*/";
        token Show = r"(?i)show";
        token Name = r"\p{XID_Start}\p{XID_Continue}*";
        token Plus = "+";
        pub S(syn kinds: String) -> T* => { T.kind.into_iter().collect() };
        T(syn kind: char) -> Show => { 's' } | Name => { 'n' } | "let" => { 'l' } | "\n" => { '/' } | "+" Plus => { '+' };
    }
    assert_eq!(G::parse("ShOw shown let lets\nΩmega\u{2003}ſhow /* a */ ++ /* b */ showé").unwrap(), "snln/ns+n");
}

#[test]
fn only_one_byte_order_mark_is_skipped() {
    sdt! { grammar G; pub S -> "a"; }
    assert!(G::parse("\u{feff}a").is_ok());
    assert!(["\u{feff}\u{feff}a", " a", "a\u{feff}"].iter().all(|text| G::parse(text).is_err()));
}

under!([lr ll] a_guard_sees_what_the_last_action_did {
    grammar G(types: &mut HashSet<&'input str>);
    skip " ";
    token TypeName = r"[a-z]+" if { types.contains(TypeName.text) };
    token Id = r"[a-z]+";
    pub File(syn count: usize) -> Item* => { Item.span.len() };
    Item -> "type" Id ";" { types.insert(Id.text); } | TypeName Id ";";
} {
    assert_eq!(G::parse("type t; t x; t tx;", &mut HashSet::new()).unwrap(), 3);
    assert!(G::parse("t x;", &mut HashSet::new()).is_err());
});

under!([lr ll tree graph] contextual_tokens_match_where_they_fit {
    grammar G;
    skip " ";
    token Id = r"[a-z]+";
    token Hex(val: u32) = r"[0-9a-f]+" { Hex.val = u32::from_str_radix(Hex.text, 16)?; };
    token Num(val: u32) = r"[0-9]+" { Num.val = Num.text.parse()?; };
    contextual "set" ">>" Hex;
    pub S(auto syn val: u32) -> "set" Id "=" E | Type "=" E;
    Type -> Id ("<" Type ">")?;
    E(auto syn val: u32) -> E1 ">>" Atom => { E1.val >> Atom.val } | Atom;
    Atom(auto syn val: u32) -> Num | "#" Hex | "$" Num;
} {
    assert_eq!(["set set = 1", "a<b<c>> = 8 >> 1", "a = #10", "a = $10"].map(|text| G::parse(text).unwrap()), [1, 4, 16, 10]);
    assert!(G::parse("a = 8 > > 1").is_err());
});

under!([lr ll tree graph] strings_interpolate {
    grammar G;
    skip " ";
    token Text = r#"[^"$]+"#;
    token Num = r"[0-9]+";
    contextual Text;
    pub E(syn out: String) -> Num => { Num.text.into() } | "\"" Part* "\"" => { Part.out.concat() };
    Part(auto syn out: String) -> Text => { Text.text.into() } | "${" E "}";
} {
    assert_eq!(G::parse(r#""a ${ "b${1}" } c""#).unwrap(), "a b1 c");
    let padding = " ".repeat(100);
    assert_eq!(G::parse(&format!(r#""${{{padding}1{padding}}}{padding}""#)).unwrap(), format!("1{padding}"));
});

fn nested(_: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut index) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(index..index + 2)? {
            b"/*" => (depth, index) = (depth + 1, index + 2),
            b"*/" => (depth, index) = (depth - 1, index + 2),
            _ => index += 1,
        }
    }
    Some(index)
}

#[test]
fn extend_matches_what_no_pattern_can() {
    sdt! {
        grammar G;
        skip " ";
        skip "/*" extend nested;
        token Counted = r"[0-9]:" extend |matched, _| matched[..1].parse().ok() if { !Counted.text.ends_with('!') };
        pub S(syn all: Vec<&'input str>) -> Counted* => { Counted.text };
    }
    assert_eq!(G::parse("2:a  /* a /* b */ c */ 1:x").unwrap(), ["2:a ", "1:x"]);
    let error = G::parse("1:x /* /* */").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::InvalidToken, 4..6));
    assert!(error.to_string().starts_with("1:5: unterminated"));
    for text in ["1:é", "9:a", "1:!"] {
        assert_eq!(G::parse(text).unwrap_err().kind(), ErrorKind::InvalidToken);
    }
}

#[test]
fn directive_words_are_free_as_labels_attributes_and_symbols() {
    sdt! {
        grammar G;
        token text(skip: u8) = "t" { text.skip = 1; };
        pub input(syn token: u8) -> left:text right:text prec:text => { left.skip + right.skip + prec.skip } | "(" input ")" => { 0 };
    }
    assert_eq!(G::input.parse("ttt").unwrap(), 3);
}
