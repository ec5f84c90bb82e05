//! `parse_prefix` and `is_incomplete`.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::{hard_inputs, under};

under!([lr ll tree graph] a_prefix_ends_before_what_cannot_continue {
    grammar G(log: &mut Vec<u32>);
    skip " ";
    token Num(val: u32) = r"[0-9]{1,4}" { Num.val = Num.text.parse()?; };
    pub E(auto syn val: u32) -> E1 "+" T => { log.push(T.val); E1.val + T.val } | T;
    T(auto syn val: u32) -> Num | "(" E ")";
} {
    let mut log = Vec::new();
    assert_eq!(G::E.parse_prefix("1 + 2 }} tail", &mut log).unwrap(), (3, 5));
    assert_eq!(log, [2]);
    for (text, end) in [("1 + 2", 5), (" 1+2  ", 4), ("(1+2)) + 4", 5), ("1+2 7", 3), ("1+2é", 3)] {
        assert_eq!(G::E.parse_prefix(text, &mut log).unwrap(), (3, end), "{text:?}");
    }
    for (text, is_incomplete) in [("1 + }", false), ("(1 2", false), ("}", false), ("1 +", true), ("", true)] {
        let error = G::E.parse_prefix(text, &mut log).unwrap_err();
        assert_eq!(error.to_string(), G::parse(text, &mut log).unwrap_err().to_string());
        assert_eq!(error.is_incomplete(), is_incomplete, "{text:?}");
    }
    for text in hard_inputs(&["1 + (22 + 3) + 4"], 500) {
        match G::E.parse_prefix(&text, &mut log) {
            Ok((value, end)) => assert_eq!(G::parse(&text[..end], &mut log).unwrap(), value, "{text:?}"),
            Err(_) => assert!(G::parse(&text, &mut log).is_err(), "{text:?}"),
        }
    }
});

#[test]
fn code_that_waits_runs_at_the_end_of_the_prefix() {
    sdt! {
        grammar G(out: &mut String);
        input char;
        token Plus = '+';
        token One = '1';
        pub E -> { out.push('+'); } E1 Plus One | One;
    }
    let (tokens, mut out) = ("1+1+1;1".char_indices().map(|(at, token)| (token, at..at + 1)), String::new());
    assert_eq!(G::E.parse_prefix(tokens, &mut out).unwrap(), ((), 5));
    assert_eq!(out, "++");
}

#[test]
fn messages_that_arrive_in_pieces_are_each_read_once() {
    sdt! {
        grammar G(seen: &mut Vec<String>);
        token Text = r"[0-9]{1,4}:" extend |head, rest| head[..head.len() - 1].parse().ok().filter(|&length| length <= rest.len());
        pub Frame -> Text "," { seen.push(Text.text.into()); };
    }
    let (mut buffer, mut seen) = (String::new(), Vec::new());
    for character in "2:a,,10:0123456789,0:,".chars() {
        buffer.push(character);
        match G::Frame.parse_prefix(&buffer, &mut seen) {
            Ok(((), end)) => drop(buffer.drain(..end)),
            Err(error) => assert!(error.is_incomplete(), "{error}"),
        }
    }
    assert_eq!(seen, ["2:a,", "10:0123456789", "0:"]);
}

sdt! {
    grammar Cut;
    skip r"\s+";
    skip r"(?s)/\*.*?\*/";
    token Num = r"[0-9]+(\.[0-9]+)?";
    token Str = r#""[^"\n]*""#;
    token Name = r"[a-z]+";
    pub S -> (E ";")*;
    E -> E "/" T | E "*" T | E "<=" T | E "and" T | T;
    T -> Num | Str | Name | "(" E ")" | "fail" { Err::<(), _>("no")?; };
}

#[test]
fn an_error_is_incomplete_if_more_input_could_mend_it() {
    for text in ["\"abc", "/* abc", "1 /* abc", "1.", "1 <", "1 an", "(1", "1"] {
        assert!(Cut::parse(text).unwrap_err().is_incomplete(), "{text:?}");
    }
    for text in ["@", "1 @", "\"abc\n", "1 \"abc", "1 2", "<", "1 an ", "1 or", ") /* abc", "1. "] {
        assert!(!Cut::parse(text).unwrap_err().is_incomplete(), "{text:?}");
    }
    let error = Cut::parse("fail").unwrap_err();
    assert_eq!((error.kind(), error.is_incomplete()), (ErrorKind::Action, false));
}

#[test]
fn every_start_of_a_valid_text_is_valid_or_incomplete() {
    let text = format!("1.25 / (a and \"é b\") /* {} ** */ <= 3; x * /**/ 2.0;", "1 / ".repeat(30));
    Cut::parse(&text).unwrap();
    for (end, _) in text.char_indices() {
        assert!(Cut::parse(&text[..end]).err().is_none_or(|error| error.is_incomplete()), "{:?}", &text[..end]);
    }
}

#[test]
fn nothing_is_read_after_a_message_that_cannot_go_on() {
    sdt! {
        grammar G(comments: &mut u8);
        skip "#" { *comments += 1; };
        pub Message -> "a" ";";
    }
    let mut comments = 0;
    assert_eq!((G::Message.parse_prefix("#a;#a;", &mut comments).unwrap(), comments), (((), 3), 1));
}

#[test]
fn a_longer_token_counts_only_where_it_could_stand() {
    sdt! {
        grammar G;
        token Regex = r"/[^/]*/";
        token Text = r"'[^']*'";
        contextual Regex;
        pub File -> S*;
        S -> "1" "/" "1" ";" | "=" Regex ";" | "!" Text | error ";";
    }
    let incomplete = |text| G::File.recover(text).1.iter().map(|error| error.is_incomplete()).collect::<Vec<_>>();
    assert_eq!(incomplete("1/1)"), [false]);
    assert_eq!(incomplete("=/1)"), [true]);
    assert_eq!(incomplete("';11;"), [false, false]);
}
