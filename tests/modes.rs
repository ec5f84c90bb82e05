//! Modes: which tokens are read where, and recovery in and around them.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::{assert_sound, hard_inputs, under};

under!([lr ll tree graph] a_comment_pattern_does_not_reach_into_a_string {
    grammar G;
    skip r"\s+";
    skip r"//.*";
    token Num = r"[0-9]+";
    mode Quoted {
        token Text = r#"[^"$]+"#;
        token Open = "${";
        token Close = "\"";
    };
    pub E(syn out: String) -> Num => { Num.text.into() } | "\"" Part* Close => { Part.out.concat() } | "{" E1 "}" => { E1.out };
    Part(auto syn out: String) -> Text => { Text.text.into() } | Open E "}";
} {
    assert_eq!(G::parse(r#""${1}//${2}""#).unwrap(), "1//2");
    assert_eq!(G::parse(" \" a ${ {\"${ 1 // one\n} \"} } b\" // end").unwrap(), " a 1  b");
    assert_eq!(G::parse(r#""""#).unwrap(), "");
    assert_eq!(G::parse(r#""a$b""#).unwrap_err().to_string(), r#"1:3: invalid token "$", expected Close, Open or Text"#);
    for cut in [r#"""#, r#""a"#, r#""a$"#, r#""a${"#, r#""a${1}"#] {
        assert!(G::parse(cut).unwrap_err().is_incomplete(), "{cut}");
    }
    assert_eq!(G::E.parse_prefix(r#""a b" "c"#).unwrap(), ("a b".to_owned(), 5));
});

under!([lr ll tree graph] prefixed_strings_stand_beside_plain_ones {
    grammar G;
    skip " ";
    token Plain = r#""[^"]*""#;
    mode Format { token Text = r#"[^"]+"#; token Close = "\""; }
    pub Sum(syn parts: Vec<&'input str>) -> Str ++ "+" => { Str.text };
    Str(syn text: &'input str) -> Plain => { Plain.text } | "f\"" Text Close => { Text.text };
} {
    assert_eq!(G::parse(r#"f"a" + f"b" + "c""#).unwrap(), ["a", "b", "\"c\""]);
});

under!([lr ll tree graph] the_input_may_start_and_end_in_a_mode {
    grammar G(notes: &mut Vec<&'input str>);
    skip " ";
    token Name = r"[a-z]+";
    mode Prose {
        skip Note = r"\{#[^#]*#\}" { notes.push(Note.text); };
        token Text = r"[^{]+|\{";
        token Open = "{{";
    }
    pub Page(syn parts: Vec<&'input str>) -> Part* => { Part.text };
    Part(syn text: &'input str) -> Text => { Text.text } | Open Name "}}" => { Name.text };
} {
    let mut notes = Vec::new();
    assert_eq!(G::parse(" a {{ b }} {#c#}{ d ", &mut notes).unwrap(), [" a ", "b", " ", "{", " d "]);
    assert_eq!(notes, ["{#c#}"]);
    assert!(G::parse("", &mut notes).unwrap().is_empty());
});

// After `"x"`, LALR(1) has one state for both places, whose lookaheads are of both modes.
under!([lr tree graph] places_that_share_a_state_keep_their_own_modes {
    grammar G;
    skip " ";
    mode Raw { token Blank = " "; token Mark = "!"; }
    pub S(syn kind: u8) -> "(" A "!" => { 1 } | "(" B "?" => { 2 } | "[" A Blank => { 3 } | "[" B Mark => { 4 };
    A -> "x";
    B -> "x";
} {
    assert_eq!(["(x !", "(x ?", "[x ", "[x! "].map(|text| G::parse(text).unwrap()), [1, 2, 3, 4]);
});

#[test]
fn deferred_code_and_traces_read_in_modes() {
    sdt! {
        grammar G(out: &mut String);
        inspect;
        skip " ";
        mode Quoted { token Text = "a b"; token Close = "'"; }
        pub S -> { out.push('1'); } Str "!" | { out.push('2'); } Str "?";
        Str -> "'" Text Close { out.push_str(Text.text); };
    }
    let mut out = String::new();
    G::parse("'a b' ?", &mut out).unwrap();
    assert_eq!(out, "2a b");
    assert!(G::explain().contains("deferred: 2"));
    assert!(G::S.trace("'a b' !", &mut out).to_string().contains("shift Close"));
}

#[test]
fn the_new_words_stay_free() {
    fn brackets(_: &str, rest: &str) -> Option<usize> {
        Some(rest.find(']')? + 1)
    }
    sdt! {
        grammar G;
        token lines = "l";
        token joins = "[" extend brackets;
        pub mode(syn brackets: usize) -> "m"
            lines joins rest:lines => { joins.text.len() + rest.text.len() };
    }
    assert_eq!(G::parse("ml[ab]l").unwrap(), 5);
}

macro_rules! statements {
    ($name:ident $text:literal $($more:tt)*) => {
        sdt! {
            grammar $name(notes: &mut Vec<usize>);
            skip r"\s+";
            skip Note = r"//.*" { notes.push(Note.span.start); };
            token Id = r"[a-z]+";
            token Num = r"[0-9]+";
            mode Quoted { token Text = $text; token Open = "${"; token Close = "\""; }
            pub File(syn names: String) -> S* => { S.name.concat() };
            S(syn name: &'input str) -> Id "=" E ";" => { Id.text } | Str ";" => { "'" } | error ";" => { "?" };
            E -> T ++ "+";
            T -> Id | Num | Str | "{" S* "}";
            Str -> "\"" Part* Close;
            Part -> Text | Open E "}" $($more)*;
        }
    };
}

statements!(Outer r#"[^"$\\]+"#);
statements!(OneLine r#"[^"$\\\n]+"#);
statements!(Inner r#"[^"$\\]+"# | Open error "}");

type Recover = fn(&str, &mut Vec<usize>) -> (Option<String>, Vec<sdt_runtime::Error>);

const OUTER: Recover = |text, notes| Outer::File.recover(text, notes);
const ONE_LINE: Recover = |text, notes| OneLine::File.recover(text, notes);
const INNER: Recover = |text, notes| Inner::File.recover(text, notes);

#[track_caller]
fn assert_keeps(recover: Recover, text: &str, names: &str, error_count: usize) {
    let (value, errors) = recover(text, &mut Vec::new());
    assert_eq!((value.as_deref(), errors.len()), (Some(names), error_count), "{text}: {errors:?}");
}

#[test]
fn recovery_follows_a_string_to_its_end() {
    for broken in [
        r#"a = "x ${ 1 + } y";"#,
        r#"a = "x ${ 1 + } ; y";"#,
        r#"a = "x=${+};";"#,
        r#"a = "${} http://x";"#,
        r#"a = "\q; z = ";"#,
        r#"a = "${ + "p; r" { q = 1; } } ;";"#,
        r#"a = + "x; // y";"#,
    ] {
        assert_keeps(OUTER, &format!(r#"{broken} b = "y"; c = 3;"#), "?bc", 1);
    }
}

#[test]
fn recovery_gives_up_a_string_that_never_ends() {
    assert_keeps(OUTER, r#"a = "x ${ 1 "; b = "y"; c = 3;"#, "?bc", 1);
    assert_keeps(OUTER, "a = 1; b = \"x;\nc = 2;\nd = 3;", "a?cd", 1);
    assert_keeps(ONE_LINE, "a = \"x\n; b = 1;\nc = \"y\";\nd = 3;", "?bcd", 1);
    assert_keeps(ONE_LINE, "a = \"x\n; b = 1;\nc = \"y\n; d = 3;", "?b?d", 2);
    let (value, errors) = OUTER("a = \"x", &mut Vec::new());
    assert_eq!((value, errors.iter().map(|error| error.kind()).collect()), (None, vec![ErrorKind::UnexpectedEnd]));
}

#[test]
fn recovery_inside_a_mode_goes_further_out_if_it_must() {
    assert_keeps(INNER, r#"a = "x ${ 1 + } ; y"; b = 2;"#, "ab", 1);
    assert_keeps(INNER, r#"a = "${ + "}" } y"; b = 2;"#, "ab", 1);
    assert_keeps(INNER, r#"a = "x ${ 1 + ; b = 2; c = 3;"#, "?bc", 1);
}

#[test]
fn trying_two_courses_runs_the_action_of_a_skip_once() {
    let (text, mut notes) = ("a = \"${ + // 1\n } //\" // 2\n; // 3\nb = 1; // 4", Vec::new());
    assert_eq!(OUTER(text, &mut notes).0.unwrap(), "?b");
    assert_eq!(notes, ["// 1", "// 2", "// 3", "// 4"].map(|note| text.find(note).unwrap()));
}

#[test]
fn modes_survive_hard_input() {
    let valid = ["a = \"x ${ 1 + \"é${b}\" } y\"; // c\n\"${{ c = 2; }}\"; d = 1 + e;"];
    let mut accepted = 0;
    for text in hard_inputs(&valid, 4000) {
        let first = Outer::parse(&text, &mut Vec::new()).err().map(|error| error.to_string());
        accepted += usize::from(first.is_none());
        for (index, recover) in [OUTER, INNER, ONE_LINE].into_iter().enumerate() {
            let mut notes = Vec::new();
            let (value, errors) = recover(&text, &mut notes);
            errors.iter().for_each(|error| assert_sound(error, &text));
            assert!(value.is_some() || !errors.is_empty());
            assert!(notes.is_sorted_by(|one, other| one < other), "{text:?}");
            assert!(index > 0 || errors.first().map(ToString::to_string) == first, "{text:?}");
        }
    }
    assert!((100..3900).contains(&accepted), "{accepted} accepted");
}
