//! A guard's answer is the one that it would give when its token is taken.

use sdt_runtime::{Error, sdt};
use std::cell::RefCell;
use std::sync::Mutex;

mod support;
use support::under;

/// Defines `$name`, in which a loop hides a type name up to its end. `$with_hidden` applies a change to the hidden
/// names.
macro_rules! scoped {
    ($name:ident($($parameter:tt)*) { $($tokens:tt)* } $end:tt |$names:ident| $with_hidden:expr) => {
        sdt! {
            grammar $name($($parameter)*);
            $($tokens)*
            pub All(syn out: String) -> S* End => { S.out.join(" ") };
            End -> $end;
            S(syn out: &'static str)
                -> "for" Name { ($with_hidden)(&|$names: &mut Vec<String>| $names.push("t".into())); } S1
                   => { ($with_hidden)(&|$names: &mut Vec<String>| drop($names.pop())); S1.out }
                |  #[yields] "if" S1 => { S1.out }
                |  "if" S1 "else" S2 => { S2.out }
                |  ";" => { "nothing" }
                |  Type "*" Id ";" => { "declaration" }
                |  Id1 "*" Id2 ";" => { "product" }
                |  error "!" => { "?" };
            Name -> Type | Id;
        }
    };
}

type Change<'a> = &'a dyn Fn(&mut Vec<String>);

thread_local!(static HIDDEN: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

fn is_type(name: &str) -> bool {
    name == "t" && HIDDEN.with_borrow(Vec::is_empty)
}

struct Scopes(Mutex<Vec<String>>);

scoped!(ByParameter(hidden: &mut Vec<String>) {
    skip " ";
    token Type = r"[a-z]+" if { Type.text == "t" && hidden.is_empty() };
    token Id = r"[a-z]+";
} empty |names| |change: Change<'_>| change(hidden));

scoped!(ByStatic() {
    skip " ";
    token Type = r"[a-z]+" if { is_type(Type.text) };
    token Id = r"[a-z]+";
} empty |names| |change: Change<'_>| HIDDEN.with_borrow_mut(change));

scoped!(ByLock(scopes: &Scopes) {
    lines Newline;
    contextual Newline;
    skip " ";
    token Type = r"[a-z]+" if { Type.text == "t" && scopes.0.lock().unwrap().is_empty() };
    token Id = r"[a-z]+";
} (empty | "." Newline) |names| |change: Change<'_>| change(&mut scopes.0.lock().unwrap()));

scoped!(ByOwnLexer(hidden: &mut Vec<String>) {
    input &'input str;
    token "for" = &"for"; token "if" = &"if"; token "else" = &"else";
    token ";" = &";"; token "*" = &"*"; token "!" = &"!";
    token Type = &"t" if { hidden.is_empty() };
    token Id = &("t" | "x");
} empty |names| |change: Change<'_>| change(hidden));

fn words(text: &str) -> impl Iterator<Item = (&str, std::ops::Range<usize>)> {
    text.split(' ').enumerate().map(|(index, word)| (word, index..index + 1))
}

/// The values that `parse`, `parse_prefix`, `recover` and `repair` give without an error.
macro_rules! by_every_method {
    ($entry:expr, $($argument:expr),*) => {{
        let clean = |(value, errors): (Option<String>, Vec<Error>)| value.filter(|_| errors.is_empty());
        [
            $entry.parse($($argument),*).ok(),
            $entry.parse_prefix($($argument),*).ok().map(|(value, _)| value),
            clean($entry.recover($($argument),*)),
            clean($entry.repair($($argument),*)),
        ]
    }};
}

#[test]
fn a_token_that_was_read_to_end_a_scope_is_read_again_outside_it() {
    for (text, expected) in [
        ("for t if ; t * x ;", "nothing declaration"),
        ("for t if t * x ; t * x ;", "product declaration"),
        ("for t if ; else t * x ; t * x ;", "product declaration"),
        ("for t for t if if ; t * x ; for t t * t ;", "nothing declaration product"),
    ] {
        let expected = [(); 4].map(|()| Some(expected.to_string()));
        assert_eq!(by_every_method!(ByParameter::All, text, &mut Vec::new()), expected, "{text}");
        assert_eq!(by_every_method!(ByStatic::All, text), expected, "{text}");
        assert_eq!(by_every_method!(ByLock::All, text, &Scopes(Mutex::default())), expected, "{text}");
        assert_eq!(by_every_method!(ByOwnLexer::All, words(text), &mut Vec::new()), expected, "{text}");
    }
}

#[test]
fn a_guard_that_reads_a_static_draws_no_fix_from_sound_text() {
    // Read ahead of the actions, the last `t` is a type, which cannot stand there.
    let (value, errors) = ByStatic::All.repair("for t x * t ; x * x t * x ;");
    assert_eq!(value.unwrap(), "product product declaration");
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.fix().unwrap().to_string())), [r#"insert ";""#]);
}

#[test]
fn a_fix_is_chosen_for_the_answer_that_such_a_guard_gives_in_the_end() {
    sdt! {
        grammar G;
        skip " ";
        token Type = r"[a-z]" if { is_type(Type.text) };
        token Id = r"[a-z]";
        pub All -> S*;
        S -> "hide" { HIDDEN.with_borrow_mut(|names| names.push("t".into())); } | Type "*" "1" ";" | Id "*" "2" ";";
    }
    let errors = G::All.repair("hide t * ;").1;
    assert_eq!(Vec::from_iter(errors.iter().map(|error| error.fix().unwrap().to_string())), [r#"insert "2""#]);
}

under!([lr ll] a_token_that_fits_only_with_its_later_answer_is_taken {
    grammar G(is_hidden: &mut bool);
    skip " ";
    token Type = r"[a-z]" if { !*is_hidden };
    token Id = r"[a-z]";
    pub S(syn name: &'input str) -> Scope Type => { Type.text } | "=" Scope Id => { Id.text };
    Scope -> "{" { *is_hidden = true; } "}" Suffix { *is_hidden = false; };
    Suffix -> "!" | empty;
} {
    assert_eq!(G::parse("{ } t", &mut false).unwrap(), "t");
    assert_eq!(G::S.recover("{ } t", &mut false).0, Some("t"));
    // Here it fits only with its earlier answer.
    let error = G::parse("= { } t", &mut false).unwrap_err();
    assert!(error.to_string().starts_with(r#"1:7: unexpected Type "t""#), "{error}");
    assert!(!error.expected().contains(&"Type"), "{error}");
});

#[test]
fn an_error_at_a_guarded_token_lists_all_that_could_have_come() {
    sdt! {
        grammar G(known: &mut bool);
        token Type = "t" if { *known };
        token Id = "t";
        pub S -> V ";" | "(" V Id | "=" Type;
        V -> "a" { *known = false; } | "a" "!";
    }
    assert_eq!(G::parse("at", &mut false).unwrap_err().expected(), [r#""!""#, r#"";""#]);
}

#[test]
fn an_extension_is_asked_again_too() {
    sdt! {
        grammar G(length: &mut usize);
        token Data = "#" extend |_, _| Some(*length);
        pub S(syn data: &'input str) -> Length Data => { Data.text };
        Length -> "|"* { *length = 2; };
    }
    assert_eq!(G::parse("||#ab", &mut 0).unwrap(), "#ab");
    sdt! {
        grammar Locked(scopes: &Scopes);
        token Data = "#" extend |_, _| Some(scopes.0.lock().unwrap().len());
        pub S(syn data: &'input str) -> Length Data => { Data.text };
        Length -> "|"* { scopes.0.lock().unwrap().push(String::new()); };
    }
    assert_eq!(Locked::parse("|#a", &Scopes(Mutex::default())).unwrap(), "#a");
}

fn is_number(text: &str) -> bool {
    text.len() < 20
}

/// The fixes of `$text` with these guards on `Num` and on `Id`.
macro_rules! fixes {
    ($text:expr, $parameter:ident, [$($on_number:tt)*] [$($on_name:tt)*]) => {{
        sdt! {
            grammar G($parameter: &mut Vec<&str>);
            skip r"\s+";
            token Num = r"[0-9]+" $($on_number)*;
            token Id = r"[a-z]+" $($on_name)*;
            pub File -> ("func" Id "(" ")" Block ";")*;
            Block -> "{" (("func" "(" ")" Block1 | Id | Num) ";")* "}";
        }
        let errors = G::File.repair($text, &mut vec!["goto"]).1;
        Vec::from_iter(errors.iter().map(|error| format!("{error}: {}", error.fix().unwrap())))
    }};
}

#[test]
fn a_guard_that_reads_nothing_which_code_changes_takes_nothing_from_repair() {
    let text = &format!("func a() {{ x; 1;{}", " func b() { 2; y; };".repeat(4));
    let plain = fixes!(text, _words, [] []);
    assert_eq!(plain.len(), 1, "{plain:?}");
    assert_eq!(fixes!(text, _words, [if { true }] []), plain);
    assert_eq!(fixes!(text, _words, [if { is_number(Num.text) }] [if { is_number(Id.text) }]), plain);
    assert_eq!(fixes!(text, words, [] [if { !words.contains(&Id.text) }]), plain);
}

#[test]
fn a_guard_that_has_let_text_be_skipped_is_asked_again() {
    sdt! {
        grammar G(is_joined: &mut bool);
        token Break = "\n" if { !*is_joined };
        skip r"[ \n]";
        skip "#" if { *is_joined };
        pub All(syn out: String) -> S* => { S.out.concat() };
        S(auto syn out: &'static str)
            -> "join" { *is_joined = true; } S1 => { *is_joined = false; S1.out }
            |  #[yields] "if" S1
            |  "if" S1 "else" S2 => { S2.out }
            |  ";" => { ";" }
            |  Break => { "/" };
    }
    assert_eq!(G::parse("join if \n# ;\n;", &mut false).unwrap(), ";/;");
    assert_eq!(G::parse("join if ; # ;", &mut false).unwrap_err().span(), 10..11);
}

#[test]
fn a_method_of_your_own_may_read_a_static() {
    trait Name {
        fn is_type(&self) -> bool;
    }
    impl Name for str {
        fn is_type(&self) -> bool {
            is_type(self)
        }
    }
    scoped!(G() {
        skip " ";
        token Type = r"[a-z]+" if { Type.text.is_type() };
        token Id = r"[a-z]+";
    } empty |names| |change: Change<'_>| HIDDEN.with_borrow_mut(change));
    assert_eq!(G::parse("for t if ; t * x ;").unwrap(), "nothing declaration");
}

#[test]
fn no_phrase_is_ended_for_an_answer_that_its_code_cannot_bring_about() {
    fn is_upper(name: &str) -> bool {
        name.starts_with(char::is_uppercase)
    }
    sdt! {
        grammar G;
        skip " ";
        token Type = r"[a-zA-Z]" if { is_upper(Type.text) };
        token Id = r"[a-zA-Z]";
        pub S(syn names: String) -> "var" Names Type ";" => { Names.all };
        Names(syn all: String) -> Id ++ "," => { Id.text.concat() };
    }
    let (names, errors) = G::S.repair("var a b, c T;");
    assert_eq!((names.unwrap(), errors[0].expected()), ("abc".into(), &[r#"",""#, "Type"][..]));
}

#[test]
fn a_soft_keyword_is_not_read_again_for_the_sake_of_another_token() {
    sdt! {
        grammar G;
        skip " ";
        contextual "is";
        nonassoc "is";
        token Num = r"[0-9]+" if { is_number(Num.text) };
        token Id = r"[a-z]+";
        pub All(syn count: usize) -> E* => { E.span.len() };
        E -> E1 "is" E2 | Id | Num;
    }
    assert_eq!(G::parse("a is b is c").unwrap(), 3);
}

#[test]
fn reading_a_token_again_lets_in_nothing_that_precedence_has_ruled_out() {
    fn is_name(_: &str) -> bool {
        true
    }
    sdt! {
        grammar G;
        skip " ";
        contextual "is";
        nonassoc "is" Less;
        token Id = r"[a-z]+" if { is_name(Id.text) };
        token Less = "<" if { is_name(Less.text) };
        pub All(syn count: usize) -> E* => { E.span.len() };
        pub One -> E;
        E -> E1 "is" E2 | E1 Less E2 | Id;
    }
    assert_eq!(G::All.parse("a is b is c").unwrap(), 3);
    assert_eq!(G::One.parse_prefix("a < b < c").unwrap().1, "a < b".len());
}

#[test]
fn recovery_looks_again_for_a_token_that_an_action_has_made_possible() {
    sdt! {
        grammar G(types: &mut Vec<&'input str>);
        skip " ";
        token Type = r"[a-z]" if { types.contains(&Type.text) };
        token Id = r"[a-z]";
        pub File(syn out: String) -> Item* => { Item.out.concat() };
        Item(syn out: &'static str)
            -> "type" Id ";" => { types.push(Id.text); "type " }
            |  "(" Inside ")" => { "group " }
            |  error ";" => { "? " };
        Inside -> Id | error Type;
    }
    assert_eq!(G::File.recover("( 1 ) ; type t ; ( 1 t )", &mut Vec::new()).0.unwrap(), "? type group ");
}
