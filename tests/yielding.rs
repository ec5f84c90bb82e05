//! `#[yields(...)]`. The errors for conflicts are in `ui/`.

use sdt_runtime::sdt;

#[test]
fn each_alternative_can_win_its_own_token() {
    sdt! {
        grammar G;
        token Id = r"[a-z]";
        pub S(auto syn name: char) -> Either ("+" | "-" | Id);
        Either(auto syn name: char) -> A | B;
        A(syn name: char) -> #[yields("+")] #[yields(Id,)] "0" => { 'a' };
        B(syn name: char) -> #[yields("-")] "0" => { 'b' };
    }
    assert_eq!(["0+", "0-", "0x"].map(|text| G::parse(text).unwrap()), ['b', 'a', 'b']);
}

macro_rules! dangling {
    ($name:ident $($setting:tt)*) => {
        #[test]
        fn $name() {
            sdt! {
                grammar G;
                $($setting)*
                pub S(syn out: String) -> "i" S1 Tail<"e"> => { format!("[{}{}]", S1.out, Tail.out) } | "x" => { "x".into() };
                Tail<Word>(auto syn out: String) -> Word S | #[yields(Word)] empty => { String::new() };
            }
            assert_eq!(G::parse("iixex").unwrap(), "[[xx]]");
        }
    };
}

dangling!(a_parameter_can_be_the_token);
dangling!(also_predictively evaluate ll;);
dangling!(also_on_a_graph evaluate graph;);

#[test]
fn it_counts_where_an_inline_symbol_ends_the_body() {
    sdt! {
        grammar G(log: &mut Vec<&'input str>);
        pub S -> If | If "e" S1 | "x";
        inline If -> #[yields("e")] "i" S { log.push(If.text); };
    }
    let mut log = Vec::new();
    G::parse("iixex", &mut log).unwrap();
    assert_eq!(log, ["ix", "iixex"]);
}
