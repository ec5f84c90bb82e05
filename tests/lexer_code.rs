//! Code that runs while lexing: the actions of skips, `extend` with parameters, and `X.rest`.

use sdt_runtime::sdt;
use std::collections::VecDeque;
use std::ops::Range;

mod support;
use support::{hard_inputs, under};

under!([lr ll tree graph] a_skip_runs_its_action_for_each_match {
    grammar G(comments: &mut Vec<(&'input str, Range<usize>)>, mut breaks: &mut usize);
    skip " ";
    skip "\n" { *breaks += 1; };
    skip Comment = r"#[^\n]*" if { !Comment.rest.starts_with("\n!") } { comments.push((Comment.text, Comment.span)); };
    pub S -> "a"*;
} {
    let (mut comments, mut breaks) = (Vec::new(), 0);
    G::parse("#1\na a #2\n\na#3", &mut comments, &mut breaks).unwrap();
    assert_eq!((comments, breaks), (vec![("#1", 0..2), ("#2", 7..9), ("#3", 12..14)], 3));
    assert_eq!(G::parse("a #\n!", &mut Vec::new(), &mut 0).unwrap_err().span(), 2..3);
});

#[test]
fn recovery_runs_the_action_of_each_skip_once_and_in_order() {
    sdt! {
        grammar G(comments: &mut Vec<usize>);
        skip r"\s+";
        skip Comment = "#" { comments.push(Comment.span.start); };
        pub File -> Statement*;
        Statement -> "a" "=" "a" ";" | "{" Statement1* "}" | "{" error "}" | error ";";
    }
    let mut comments = Vec::new();
    let (value, errors) = G::File.recover("a # = # = # a; a = a;", &mut comments);
    assert_eq!((value, errors.len(), comments), (Some(()), 1, vec![2, 6, 10]));
    for text in hard_inputs(&["# a = # a; { # { a # = a; # } # } # a = a # ; #"], 2_000) {
        let mut comments = Vec::new();
        let (value, _) = G::File.recover(&text, &mut comments);
        let all: Vec<usize> = text.match_indices('#').map(|(offset, _)| offset).collect();
        assert!(all.starts_with(&comments) && (value.is_none() || all == comments), "{text:?}");
    }
}

#[test]
fn heredocs_take_their_tags_from_a_parameter() {
    sdt! {
        grammar G(tags: &mut VecDeque<&'input str>);
        skip " ";
        token Word = r"[a-z]+";
        token Tag = r"<<[A-Z]+" { tags.push_back(&Tag.text[2..]); };
        token Body(lines: &'input str) = "\n"
            extend |_, rest| match tags.front() {
                Some(tag) => rest.find(&format!("\n{tag}")).map(|end| end + 1 + tag.len()),
                None => Some(0),
            }
            if { !tags.is_empty() }
            { Body.lines = Body.text.trim_end_matches(tags.pop_front().unwrap_or_default()).trim(); };
        token End = r"\n";
        pub Command(syn bodies: Vec<&'input str>) -> Word Tag* Body* End => { Body.lines };
    }
    assert_eq!(G::parse("cat <<A <<B\none\nB\nA\ntwo\nB\n", &mut VecDeque::new()).unwrap(), ["one\nB", "two"]);
    assert!(G::parse("cat <<A\none", &mut VecDeque::new()).unwrap_err().is_incomplete());
}

#[test]
fn a_guard_sees_the_text_after_its_token() {
    sdt! {
        grammar G;
        skip " ";
        token Callee = r"[a-z]+" if { Callee.rest.starts_with('(') };
        token Word(rest: usize) = r"[a-z]+" { Word.rest = Word.text.len(); };
        pub S(syn out: String) -> Callee "(" ")" => { "call".into() } | Word "(" ")" => { Word.rest.to_string() };
    }
    assert_eq!(G::parse("abc()").unwrap(), "call");
    assert_eq!(G::parse("abc ()").unwrap(), "3");
}

#[test]
fn a_token_that_no_pattern_takes_is_shown_if_it_can_be() {
    struct Opaque(u8);
    sdt! { grammar Shown; input Option<u8>; token Nothing = None; pub S -> Nothing; }
    sdt! { grammar Hidden; input Opaque; token Zero = Opaque(0); pub S -> Zero; }
    assert_eq!(
        Shown::parse([(Some(7), 0..1)]).unwrap_err().to_string(),
        "0..1: unexpected token Some(7), expected Nothing"
    );
    assert_eq!(Hidden::parse([(Opaque(7), 0..1)]).unwrap_err().to_string(), "0..1: unexpected token, expected Zero");
}

#[test]
fn names_of_the_user_s_own_keep_their_meaning() {
    struct Entry {
        rest: u8,
    }
    fn comment(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find('>')? + 1)
    }
    sdt! {
        grammar G(comment: &mut String, table: &[Entry]);
        skip "<" extend comment;
        skip "[" extend |matched, rest| comment(matched, rest);
        token word = r"[a-z]+" if { table.iter().any(|word| word.rest == 7) };
        pub S -> word { comment.push_str(word.text); };
    }
    let mut seen = String::new();
    G::parse("<x>[y>abc", &mut seen, &[Entry { rest: 7 }]).unwrap();
    assert_eq!(seen, "abc");
}

#[test]
fn extend_is_asked_again_after_recovery_has_changed_its_parameter() {
    sdt! {
        grammar G(mut quote: char);
        token Text = "<" extend |_, rest| Some(rest.find(quote)? + 1);
        pub S(syn text: &'input str) -> "a" => { "" } | error { quote = '!'; } Text => { Text.text };
    }
    assert_eq!(G::S.recover("@<x>y!", '>').0, Some("<x>y!"));
}
