//! `completions`.

use sdt_runtime::sdt;

mod support;
use support::under;

sdt! {
    grammar Functions(scope: &mut Vec<&'input str>);
    skip r"\s+";
    token Id = r"[a-z]+";
    token Num = r"[0-9]+" { Num.text.parse::<u8>()?; };
    pub All -> Function*;
    Function -> "fn" Id "(" Declared ** "," ")" "{" Statement* "}" { scope.clear(); };
    Declared -> Id { scope.push(Id.text); };
    Statement -> "let" Id "=" E ";" { scope.push(Id.text); };
    E -> T ++ "+";
    T -> Id | Num | "(" E ")";
}

#[test]
fn an_earlier_mistake_is_repaired_and_nothing_is_closed() {
    let mut scope = Vec::new();
    let completions = Functions::All.completions("fn a() { let y = ; }\nfn b(z) { let v = 1 let w = z + ", &mut scope);
    assert_eq!((completions, scope), (vec![r#""(""#, "Id", "Num"], vec!["z", "v"]));
}

#[test]
fn on_sound_input_it_is_expected_after() {
    let text = "fn a(x, y) { let z = (x + 1); } fn b() { }";
    for end in 0..=text.len() {
        let (mut scope, mut expected_scope) = (Vec::new(), Vec::new());
        if let Ok(expected) = Functions::All.expected_after(&text[..end], &mut expected_scope) {
            assert_eq!((Functions::All.completions(&text[..end], &mut scope), scope), (expected, expected_scope));
        }
    }
}

#[test]
fn a_mistake_just_before_the_cursor_or_a_failed_action_does_not_end_it() {
    assert_eq!(Functions::All.completions("fn a( @", &mut Vec::new()), [r#"")""#, "Id"]);
    assert_eq!(Functions::All.completions("fn a() { let x = 999; let ", &mut Vec::new()), ["Id"]);
}

under!([lr tree graph] it_works_with_lines_and_error_productions {
    grammar G;
    lines Newline Indent Dedent;
    skip r"\s+";
    token Num = r"[0-9]+";
    pub All -> S*;
    S -> "put" N Newline | "if" N ":" Newline Indent S1+ Dedent | error Newline;
    N -> Num { Num.text.parse::<u8>()?; };
} {
    assert_eq!(G::All.completions("put\nif 1\n  put 2"), ["Newline"]);
    assert_eq!(G::All.completions("put 999\nif 1:\n  put 2\n"), ["\"if\"", "\"put\"", "Dedent"]);
    assert!(!G::All.completions("put 999 put").is_empty());
    assert!(!G::All.completions(&"@ : ".repeat(100)).is_empty());
});

#[test]
fn it_leaves_out_what_a_condition_forbids() {
    sdt! {
        grammar G;
        skip " ";
        pub Block(auto inh in_loop: bool) -> "{" S* "}";
        S(auto inh in_loop: bool) -> "loop" Block where { Block.in_loop = true; } | if { S.in_loop } "break" ";" | "go" ";";
    }
    assert_eq!(G::Block.completions("{ go go ;", false), [r#""go""#, r#""loop""#, r#""}""#]);
    assert!(G::Block.completions("{ go loop {", false).contains(&r#""break""#));
}

#[test]
fn it_works_with_your_own_lexer_and_ignores_reports() {
    sdt! { grammar G; input char; token "a" = 'a'; token "b" = 'b'; pub S -> (A "b")*; A -> "a" { A.report("odd"); }; }
    let tokens = |text: &'static str| text.char_indices().map(|(at, token)| (token, at..at + 1));
    assert_eq!(G::S.completions(tokens("abbaba")), [r#""b""#]);
    assert_eq!(G::S.completions(tokens("a?b")), [r#""a""#, "end of input"]);
}
