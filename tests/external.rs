//! Tokens from the user's own lexer.

use logos::Logos;
use sdt_runtime::{ErrorKind, sdt};
use std::cell::Cell;

mod support;
use support::{Counted, under};

enum Tok<'a> {
    Plus,
    Semicolon,
    Num(Counted),
    Word { text: &'a str },
    Undeclared,
}

fn lex(text: &str) -> impl Iterator<Item = (Tok<'_>, std::ops::Range<usize>)> {
    text.char_indices().map(|(at, character)| {
        let token = match character {
            '+' => Tok::Plus,
            ';' => Tok::Semicolon,
            '0'..='9' => Tok::Num(Counted::new(character as u64 - 48)),
            'a'..='z' => Tok::Word { text: &text[at..=at] },
            _ => Tok::Undeclared,
        };
        (token, at..at + 1)
    })
}

under!([lr ll tree graph] tokens_are_patterns_and_need_no_clone {
    grammar G;
    input Tok<'input>;
    token "+" = Tok::Plus;
    token Num(val: Counted) = Tok::Num(val);
    token Ten = Tok::Word { text: "x" };
    token Vowel(length: usize) = Tok::Word { text } if { "aeiou".contains(*text) } { Vowel.length = text.len(); };
    token Word(text: &'input str) = Tok::Word { text };
    contextual Ten;
    pub E(auto syn sum: u64) -> E1 "+" T => { E1.sum + T.sum } | T;
    T(syn sum: u64) -> Num => { Num.val.into_value() } | Vowel Ten => { 10 * Vowel.length as u64 } | Word => { Word.text.len() as u64 * 100 };
} {
    assert_eq!(G::parse(lex("1+ax+x+2")).unwrap(), 113);
    assert_eq!(G::parse(lex("1+2").map(|(token, span)| (Ok::<_, ()>(token), span))).unwrap(), 3);
    assert_eq!(G::parse(lex("1+2").map(|(token, span)| Ok::<_, ()>((span.start, token, span.end)))).unwrap(), 3);
    assert_eq!(G::parse(lex("12")).unwrap_err().to_string(), r#"1..2: unexpected Num, expected "+" or end of input"#);
    assert_eq!(G::parse(lex("1+")).map_err(|error| (error.kind(), error.span())), Err((ErrorKind::UnexpectedEnd, 2..2)));
    assert_eq!(G::parse(lex("1?")).unwrap_err().kind(), ErrorKind::UnexpectedToken);
    let error = G::parse([Ok((0, Tok::Num(Counted::new(1)), 1)), Err("bad digit")]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidToken);
    assert!(error.to_string().contains("bad digit"));
    assert_eq!(Counted::alive(), 0);
});

#[test]
fn a_token_is_pulled_only_when_it_decides_a_move_and_recovery_works() {
    sdt! {
        grammar G(pulled: &Cell<usize>, log: &mut Vec<(usize, std::ops::Range<usize>)>);
        input Tok<'input>;
        token ";" = Tok::Semicolon;
        token Num(val: Counted) = Tok::Num(val);
        pub S -> Line*;
        Line -> Num ";" { log.push((pulled.get(), Num.span)); } | error ";" { log.push((pulled.get(), error.span)); };
    }
    let (pulled, mut log) = (Cell::new(0), Vec::new());
    let (value, errors) = G::S.recover(lex("1;23?;4;").inspect(|_| pulled.set(pulled.get() + 1)), &pulled, &mut log);
    assert_eq!((value, errors.len(), Counted::alive()), (Some(()), 1, 0));
    assert_eq!(log, [(2, 0..1), (6, 2..5), (8, 6..7)]);
}

#[test]
fn logos_plugs_in_as_it_is() {
    #[derive(Logos)]
    #[logos(skip " ")]
    enum Token<'a> {
        #[regex("[a-z]+")]
        Word(&'a str),
    }
    sdt! {
        grammar G;
        input Token<'input>;
        token Word(text: &'input str) = Token::Word(text);
        pub S(syn words: Vec<&'input str>) -> Word+ => { Word.text };
    }
    assert_eq!(G::parse(Token::lexer("ab c").spanned()).unwrap(), ["ab", "c"]);
    assert_eq!(
        G::parse(Token::lexer("ab ?").spanned()).unwrap_err().to_string(),
        "3..4: invalid token, expected Word or end of input"
    );
}

#[test]
fn the_lexer_is_dropped_at_its_end_and_each_token_in_its_turn() {
    use std::cell::RefCell;

    struct Loud<'a>(char, &'a RefCell<String>);

    impl Drop for Loud<'_> {
        fn drop(&mut self) {
            self.1.borrow_mut().push(self.0);
        }
    }

    sdt! {
        grammar G(log: &RefCell<String>);
        input Loud<'input>;
        evaluate graph;
        token "a" = Loud('a', _);
        token "b" = Loud('b', _);
        pub S -> "a" { log.borrow_mut().push('!'); } "b";
    }
    let log = &RefCell::new(String::new());
    let (lexer, mut letters) = (Loud('$', log), "ab".chars());
    G::parse(std::iter::from_fn(move || Some((Loud(letters.next()?, { &lexer }.1), 0..1))), log).unwrap();
    assert_eq!(*log.borrow(), "$a!b");
}
