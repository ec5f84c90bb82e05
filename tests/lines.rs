//! `lines`, `brackets` and `joins`.

use sdt_runtime::{ErrorKind, sdt};
use std::ops::Range;

mod support;
use support::{assert_sound, hard_inputs, under};

under!([lr ll tree graph] blocks_follow_the_indentation {
    grammar G;
    lines Newline Indent Dedent;
    skip r"\s+";
    skip r"#.*";
    token Id = r"[a-z]+";
    pub Items(syn out: String) -> Item* => { Item.out.join(" ") };
    Item(syn out: String) -> Id Tail => { format!("{}{}", Id.text, Tail.out) };
    Tail(syn out: String) -> Newline => { String::new() } | ":" Newline Indent Item+ Dedent => { format!("[{}]", Item.out.join(" ")) };
} {
    let plain = "a:\n  b:\n    c\nd\n";
    let commented = "\u{feff}\n # x\na: # y\n\n  b:\n      \n# z\n    c\n \t\n   # w\nd\n  # v";
    for text in [plain, plain.trim_end(), &plain.replace('\n', "\r\n"), &plain.replace("  ", "\t"), commented] {
        assert_eq!(G::parse(text).unwrap(), "a[b[c]] d", "{text:?}");
    }
    assert_eq!(G::parse("a:\n b:\n  c").unwrap(), "a[b[c]]");
    assert_eq!(G::parse("a:\n\u{a0}b\n\x0cc").unwrap(), "a[b] c");
    assert_eq!(G::parse(" \n").unwrap(), "");

    let failure = |text| G::parse(text).map_err(|error| (error.to_string(), error.is_incomplete())).unwrap_err();
    let (message, is_incomplete) = failure("a:\n    b\n  c");
    assert!(message.starts_with("3:3: this dedent matches no open level of indentation") && !is_incomplete, "{message}");
    for text in ["a:\n\tb\n        c", "a:\n  b:\n\tc", "a:\n\tb\n  c"] {
        assert!(failure(text).0.contains("tabs and spaces"), "{text:?}");
    }
    assert_eq!(failure("a\n  b"), ("2:3: unexpected Indent, expected Id or end of input".into(), false));
    assert_eq!(failure("a:\nb"), ("2:1: unexpected Id \"b\", expected Indent".into(), false));
    assert_eq!(failure("a:\n  b:\nc"), ("3:1: unexpected Dedent, expected Indent".into(), false));
    assert_eq!(failure("a:\n  b:\n"), ("3:1: unexpected end of input, expected Indent".into(), true));
});

under!([lr ll tree graph] statements_end_at_line_ends {
    grammar G;
    lines Newline;
    brackets "(" ")" "[" "]" "[" ")";
    skip r"\s+";
    skip r"\\\r?\n" joins;
    skip r"(?s)/\*.*?\*/";
    token Id = r"[a-z]+";
    pub File(syn count: usize) -> (E Newline)* => { E.span.len() };
    pub E -> Atom Call*;
    Atom -> Id | "(" E ")" | "[" E Closer;
    Closer -> "]" | ")";
    Call -> "(" E ** "," ")" | "." Id;
} {
    for (text, count) in [
        ("a\n  (b)", 2), ("a \nb", 2), ("f(a,\nb)", 1), ("a \\\n (b)", 1), ("a \\\r\n \n(b)", 2), ("[a\n)\n[(b)\n]", 2),
        ("a /* \n */ (b)", 2), ("a /* */ (b)", 1),
    ] {
        assert_eq!(G::parse(text).unwrap(), count, "{text:?}");
    }
    let error = G::parse("a.\nb").unwrap_err();
    assert_eq!((error.to_string().as_str(), error.is_incomplete()), ("1:3: unexpected Newline, expected Id", false));
    for text in ["a.", "f(a,\n", "f(a\n\n", "a. \\\n", "a \\\n"] {
        let error = G::parse(text).unwrap_err();
        assert!(error.kind() == ErrorKind::UnexpectedEnd && error.is_incomplete(), "{text:?}");
    }
    assert!(G::E.parse("a.b").is_ok() && G::E.parse("a.b /* */\n\n/* */").is_ok() && G::E.parse("a\n.b").is_err());
    assert_eq!(G::E.parse_prefix("a.b \n.c").unwrap(), ((), 3));
});

under!([lr ll tree graph] a_contextual_line_end_counts_where_it_fits {
    grammar G;
    lines Newline Indent Dedent;
    contextual Newline "print";
    token Id = r"[a-z]+";
    skip " ";
    pub File(syn count: usize) -> S* => { S.count.iter().sum() };
    S(syn count: usize) -> "print"? Id ++ "+" Newline => { 1 } | ":" Newline Indent File Dedent => { 10 * File.count };
} {
    assert_eq!(G::parse("a +\n   b\nc").unwrap(), 2);
    assert_eq!(G::parse(":\r\n  print a +\nb\n  c\nprint d").unwrap(), 21);
    assert!(G::parse("a\n+ b").is_err());
});

under!([lr ll tree graph] tokens_without_text_stretch_no_span {
    grammar G(spans: &mut Vec<Range<usize>>);
    lines Newline Indent Dedent;
    skip r"\s+|#.*";
    token Id = r"[a-z]+";
    pub Item -> Id Block { spans.extend([Item.span, Block.span]); };
    Block -> End (Indent Item+ Dedent)?;
    End -> Newline;
} {
    let (text, mut spans) = ("a # x\n  b\n  c  # y\n\n", Vec::new());
    G::parse(text, &mut spans).unwrap();
    assert_eq!(spans.into_iter().map(|span| &text[span]).collect::<Vec<_>>(), ["b", "", "c", "", "a # x\n  b\n  c", "b\n  c"]);
});

#[test]
fn a_line_is_finished_before_the_next_is_read() {
    sdt! {
        grammar G(events: &mut Vec<&'input str>);
        lines Newline;
        inspect;
        skip r"\s+";
        skip Note = r"#.*" { events.push(Note.text); };
        token Known = r"[a-z]+" if { events.contains(&Known.text) };
        token Id = r"[a-z]+";
        pub File -> S*;
        S -> Id Newline { events.push(Id.text); } | Known Newline { events.push("again"); };
    }
    let mut events = Vec::new();
    G::parse("#1\na #2\n#3\na", &mut events).unwrap();
    assert_eq!(events, ["#1", "#2", "a", "#3", "again"]);
    assert!(G::File.trace("a\nb", &mut Vec::new()).html().contains("Newline"));
}

under!([lr ll tree graph] a_line_can_end_in_a_mode {
    grammar G;
    lines Newline Indent Dedent;
    skip r"\s+";
    token Key = r"[a-z]+";
    mode Rest { skip " "; token Value = r"[^ \r\n][^\r\n]*"; }
    mode Document { token Body = r"(?s).*?END\n"; }
    pub File(syn out: String) -> Entry* => { Entry.out.concat() };
    Entry(syn out: String)
        -> Key ":" Value? Newline (Indent File Dedent)? => { format!("{}={:?}{:?};", Key.text, Value.text, File.out) }
        |  "<<" Newline Body => { Body.text.into() };
} {
    assert_eq!(G::parse("a: b: c\nd: \r\n  e:").unwrap(), r#"a=Some("b: c")None;d=NoneSome("e=NoneNone;");"#);
    assert_eq!(G::parse("<< \n\n   x\nEND\na:").unwrap(), "\n   x\nEND\na=NoneNone;");
});

under!([lr ll] a_block_in_a_mode_keeps_what_the_main_mode_would_skip {
    grammar G;
    lines Newline Indent Dedent;
    skip r"(\s|#.*)+";
    token Key = r"[a-z]+";
    mode Raw { token Line = r".*\n"; }
    pub File(syn blocks: Vec<Vec<&'input str>>) -> (Key ":" Newline Indent Line+ Dedent)* => { Line.text };
} {
    assert_eq!(G::parse("a: # z\n  # one\n  x\nb:\n y\n").unwrap(), [vec!["  # one\n", "  x\n"], vec![" y\n"]]);
});

#[test]
fn a_comment_that_could_be_a_contextual_token_is_one_only_where_it_fits() {
    sdt! {
        grammar G;
        lines Newline Indent Dedent;
        skip r"\s+";
        skip r"#.*";
        token Doc = r"##.*";
        contextual Doc;
        pub Block(syn doc: Option<&'input str>) -> "a" Newline Indent (Doc Newline)? ("b" Newline)+ Dedent => { Doc.text };
    }
    assert_eq!(G::parse("a\n  ## x\n  b\n## y\n    ## z\n  b").unwrap(), Some("## x"));
}

#[test]
fn line_breaks_and_indentation_need_no_skip() {
    sdt! {
        grammar Make;
        lines Newline Indent Dedent;
        token Name = r"[a-z]+";
        mode Recipe { token Command = r"\S[^\r\n]*"; }
        pub Rule(syn commands: Vec<&'input str>) -> Name ":" Newline Indent (Command Newline)+ Dedent => { Command.text };
        pub Setting -> Name "=" Command Newline;
    }
    assert_eq!(Make::parse("a:\r\n\tx y\r\n \r\n\tz").unwrap(), ["x y", "z"]);
    assert_eq!(Make::Setting.parse("a=\n").unwrap_err().to_string(), "1:3: unexpected Newline, expected Command");

    sdt! {
        grammar Table;
        lines Newline;
        token Field = r"[^,\r\n]+";
        pub Rows(syn rows: Vec<Vec<&'input str>>) -> (Field ++ "," Newline)* => { Field.text };
    }
    assert_eq!(Table::parse(" a, b\n c\n").unwrap(), [vec![" a", " b"], vec![" c"]]);
}

#[test]
fn a_prefix_takes_its_line_end_and_an_error_is_reported_once() {
    sdt! {
        grammar G(notes: &mut Vec<&'input str>);
        lines Newline;
        contextual Newline;
        skip r"\s+";
        skip Note = r"#.*" { notes.push(Note.text); };
        pub File -> Line*;
        pub Line -> "a" End | error End;
        End -> Newline | ";";
    }
    let mut notes = Vec::new();
    assert_eq!(G::Line.parse_prefix("a #1\n  a #2\n", &mut notes).unwrap(), ((), 5));
    assert_eq!(notes, ["#1"]);
    assert_eq!(G::File.recover("a;\n@\n", &mut notes).1.len(), 1);
}

sdt! {
    grammar Python(lost: &mut Vec<Range<usize>>);
    lines Newline Indent Dedent;
    brackets "(" ")";
    skip r"\s+";
    skip r"\\\n" joins;
    token Id = r"[a-z]+";
    mode Quoted { token Text = r"[^'{]+"; token Open = "{"; token Close = "'"; }
    pub File(syn out: String) -> S* => { S.out.concat() };
    S(syn out: String)
        -> Id "=" E Newline => { Id.text.into() }
        |  Id ":" Block => { format!("{}[{}]", Id.text, Block.out) }
        |  "try" Block "finally" Newline => { Block.out }
        |  "if" Newline Indent S1+ Dedent "else" Newline => { S1.out.concat() }
        |  error Newline => { lost.push(error.span); "?".into() };
    Block(syn out: String) -> Newline Indent S+ Dedent => { S.out.concat() };
    E -> Id | "(" E ** "," ")" | "'" Part* Close;
    Part -> Text | Open E "}";
}

#[test]
fn recovery_keeps_the_blocks_and_the_later_lines() {
    for (text, expected, error_count) in [
        ("a = =\nb = c", "?b", 1),
        ("a:\n  b = =\n  c = d\ne = f", "a[?c]e", 1),
        ("a:\n  b = c\nd =", "a[b]?", 1),
        ("a = (b, =\n  c,\nd)\ne = f", "?e", 1),
        ("a = = (b,\nc)\ne = f", "?e", 1),
        ("a = (b\nc = d\ne = (f)", "?ce", 1),
        ("a:\n  b = (c\nd = e", "a[?]d", 1),
        ("a = b\n  c = d\n  e = f\ng = h", "a?eg", 1),
        ("a:\n  b b:\n    c = d\n  e = f\ng = h", "a[?ce]g", 1),
        ("a:\n    b = c\n  d = e\nf = g", "a[b?]f", 1),
        ("a:\n  try\n    b = c\nd = e\nf = g", "a[?]f", 1),
        ("if\n  a = b\nelse c\nd = e", "?d", 1),
        ("a = 'b\nc = d\ne = f\n", "?ce", 1),
        ("a = '{=}\n'\nb = c", "?b", 1),
    ] {
        let (value, errors) = Python::File.recover(text, &mut Vec::new());
        assert_eq!((value.as_deref(), errors.len()), (Some(expected), error_count), "{text:?}: {errors:?}");
    }
    let (text, mut lost) = ("a = b\n  c = d  \ne e\n", Vec::new());
    assert_eq!(Python::File.recover(text, &mut lost).1.len(), 2);
    assert_eq!(lost.into_iter().map(|span| &text[span]).collect::<Vec<_>>(), ["c = d", "e e"]);
}

#[test]
fn lines_survive_hard_input() {
    let valid =
        ["a:\n  b = (c,\n'é{d}')\n  try\n  \tc = \\\n d\n  finally\n\ne = f\n", "a:\n b:\n  c:\n   d = e\r\n f = g"];
    let mut accepted = 0;
    for text in hard_inputs(&valid, 8000) {
        let (first, mut lost) = (Python::parse(&text, &mut Vec::new()).err(), Vec::new());
        let (value, errors) = Python::File.recover(&text, &mut lost);
        errors.iter().for_each(|error| assert_sound(error, &text));
        assert_eq!(first.as_ref().map(ToString::to_string), errors.first().map(ToString::to_string), "{text:?}");
        assert!(lost.into_iter().all(|span| text.get(span).is_some()), "{text:?}");
        assert!(value.is_some() || !errors.is_empty());
        accepted += usize::from(first.is_none());
    }
    assert!((100..7900).contains(&accepted), "{accepted} accepted");
}

#[test]
fn an_unterminated_token_that_starts_with_a_line_break_is_an_error() {
    sdt_runtime::sdt! {
        grammar G;
        lines Newline;
        token Body = "\n" extend |_, rest| Some(rest.find("END\n")? + 4) if { Body.text.len() > 1 };
        pub All -> ("x" Body? Newline)*;
    }
    assert!(G::parse("x\nx\nEND\n").is_ok());
    assert!(G::parse("x\nx\n").unwrap_err().to_string().contains("unterminated Body"));
}

#[test]
fn an_unterminated_token_that_starts_with_a_blank_is_no_indentation() {
    sdt_runtime::sdt! {
        grammar G;
        lines Newline Indent Dedent;
        skip "\n";
        token Raw = r" *<<" extend |_, rest| Some(rest.find(">>")? + 2);
        pub All -> S*;
        S -> ("x" | Raw) Newline | Indent S1+ Dedent;
    }
    assert!(G::parse("x\n x\nx\n").is_ok());
    assert!(G::parse("x\n <<a\nx\n").unwrap_err().to_string().contains("unterminated Raw"));
}
