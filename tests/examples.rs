//! The JSON and Lua examples' grammars: known answers, and seeded hard input.

#![allow(dead_code)]

#[path = "../examples/json/grammar.rs"]
mod json;

#[path = "../examples/lua/grammar.rs"]
mod grammar;
#[path = "../examples/lua/jumps.rs"]
mod jumps;
#[path = "../examples/lua/lexical.rs"]
mod lexical;
#[path = "../examples/support/report.rs"]
mod report;
#[path = "../examples/lua/scope.rs"]
mod scope;
mod support;

use std::collections::BTreeSet;
use support::{assert_sound, hard_inputs};

/// Each line is a program, and its globals; CI checks them with luac. `⏎` is a line break, `␍` a
/// carriage return, and `⋯3` three names.
fn lua_cases() -> impl Iterator<Item = (String, &'static str)> {
    let cases = include_str!("lua_cases.txt").lines().map(|line| line.split_once(" ==>").unwrap());
    cases.map(|(program, answer)| (with_names(&program.replace('⏎', "\n").replace('␍', "\r")), answer.trim()))
}

fn with_names(program: &str) -> String {
    let Some((before, rest)) = program.split_once('⋯') else { return program.into() };
    let (count, after) = rest.split_once(';').unwrap();
    format!("{before}{};{after}", vec!["a"; count.parse().unwrap()].join(","))
}

fn lua(source: impl AsRef<[u8]>) -> Result<String, sdt_runtime::Error<report::Mistake>> {
    let (text, mut globals) = (lexical::as_text(source.as_ref()), BTreeSet::new());
    grammar::Lua::parse(&text, source.as_ref(), &mut globals, Default::default(), Default::default())?;
    Ok(Vec::from_iter(globals.iter().map(|name| String::from_utf8_lossy(name))).join(" "))
}

#[test]
fn lua_finds_globals_and_refuses_what_lua_refuses() {
    for (program, answer) in lua_cases() {
        assert_eq!(
            lua(lexical::without_shebang(program.as_bytes())).as_deref().unwrap_or("error"),
            answer,
            "{program}"
        );
    }
}

#[test]
fn lua_reads_bytes() {
    assert_eq!(lua(b"-- \xE9\nx = '\xFF' .. [[\x80]]").unwrap(), "x");
    assert_eq!(lua(b"x\xE9 = 1").unwrap_err().span(), 1..2);
}

#[test]
fn lua_survives_hard_input() {
    let programs: Vec<String> = lua_cases().map(|case| case.0).collect();
    for text in hard_inputs(&programs, 20_000).map(|text| text.trim_start_matches('\u{feff}').to_owned()) {
        if let Err(error) = lua(&text) {
            assert_sound(&error, &text);
            assert!(error.action_error().is_none_or(|mistake| text.is_char_boundary(mistake.span.start)));
        }
    }
    assert!(lua(format!("x = {}1{}", "(".repeat(100_000), ")".repeat(100_000))).is_ok());
    assert!(lua("do local a ".repeat(100_000)).is_err());
}

#[test]
fn json_warns_of_duplicate_keys_with_their_path() {
    let mut warnings = Vec::new();
    let text = r#"{"a": [1, 2, {"x": 1, "\u0078": 2}], "b c": {"": 0, "": 1}, "s": "\ud83d\ude00\n"}"#;
    let Ok(json::Value::Object(members)) = json::Json::parse(text, &mut warnings) else { panic!("an object") };
    assert!(matches!(&members["s"], json::Value::String(text) if text == "😀\n"));
    let expected = [(22, r#"duplicate key "\u0078" at $.a[2]"#), (52, r#"duplicate key "" at $["b c"]"#)];
    assert_eq!(warnings, expected.map(|(offset, warning)| (offset, warning.to_owned())));
}

#[test]
fn json_refuses_nesting_past_its_limit() {
    let parse = |depth| json::Json::parse(&("[".repeat(depth) + &"]".repeat(depth)), &mut Vec::new()).map(drop);
    assert!(parse(json::MAX_DEPTH).is_ok());
    assert_eq!(parse(json::MAX_DEPTH + 1).unwrap_err().to_string(), "1:513: nested deeper than the limit of 512");
}

#[test]
fn json_survives_hard_input() {
    for text in hard_inputs(&[r#"{"a": [1, -2.5e+3, {"x": null, "x": true}], "é\u00e9\ud800\\": ""}"#], 20_000) {
        if let Err(error) = json::Json::parse(&text, &mut Vec::new()) {
            assert_sound(&error, &text);
        }
    }
}

/// `line:column` and the help of each mistake in a report on the file `f`.
fn helps(report: Result<(), String>) -> Vec<String> {
    let help = |one: &str| {
        format!(
            "{} {}",
            one[2..].split(": ").next().unwrap(),
            one.split("help: ").nth(1).unwrap().lines().next().unwrap()
        )
    };
    report.err().iter().flat_map(|report| report.split("\n\n")).map(help).collect()
}

fn lua_helps(text: &str) -> Vec<String> {
    let errors = grammar::check(text, text.as_bytes(), &mut BTreeSet::new());
    helps(report::report("f", &errors, |error| error.snippet("f", text)))
}

fn json_helps(text: &str) -> Vec<String> {
    let (_, errors) = json::Json::Document.repair(text, &mut Vec::new());
    helps(report::report("f", &errors, |error| error.snippet("f", text)))
}

#[test]
fn lua_suggests_what_its_programmer_meant() {
    for (text, expected) in [
        ("if x == 1\n  print(x)\nend", &[r#"2:3 insert "then""#][..]),
        ("if x = 1 then print(x) end", &[r#"1:6 replace "=" with "==""#]),
        ("x > 1 then print(x) end", &[r#"1:3 insert "if""#]),
        ("fucntion f(a) return a end", &[r#"1:10 replace "fucntion" with "function""#]),
        ("while x do f(1, 2,) g()", &[r#"1:19 delete ",""#, r#"1:24 insert "end""#]),
        ("t = { a = 1 b = 2 }", &[r#"1:13 insert ",""#]),
        ("print('a)\nx = 1", &[r#"1:7 replace "'a)" with a string and ")""#]),
        (
            "local x <const> = 1 x = (2\nbreak",
            &["1:21 declare it without an attribute", r#"2:1 insert ")""#, "2:1 to leave a function, write `return`"],
        ),
        ("x = a != b goto", &["1:7 write `~=`", "1:16 insert a name"]),
    ] {
        assert_eq!(lua_helps(text), expected, "{text}");
    }
}

#[test]
fn json_suggests_what_its_author_meant() {
    for (text, expected) in [
        (r#"{"a": [1, 2,], "b": True}"#, &[r#"1:13 delete ",""#, r#"1:21 replace "True" with "true""#][..]),
        (r#"{"a": [1 2}"#, &[r#"1:10 insert ",""#, r#"1:11 insert "]""#]),
        ("{'a': 01}", &[r#"1:2 replace "'a'" with a string"#, r#"1:7 replace "01" with a number"#]),
    ] {
        assert_eq!(json_helps(text), expected, "{text}");
    }
}

#[test]
fn hard_input_gives_a_report_exactly_if_it_is_refused() {
    let programs: Vec<String> = lua_cases().map(|case| case.0).collect();
    for text in hard_inputs(&programs, 1_000) {
        assert_eq!(lua_helps(&text).is_empty(), lua(&text).is_ok(), "{text}");
    }
    for text in hard_inputs(&[r#"{"a": [1, -2.5e+3, {"x": null, "x": true}], "é\u00e9": ""}"#], 1_000) {
        assert_eq!(json_helps(&text).is_empty(), json::Json::parse(&text, &mut Vec::new()).is_ok(), "{text}");
    }
}
