//! `input [u8];`.

use sdt_runtime::{ErrorKind, sdt};

mod support;
use support::{hard_inputs, under};

fn payload(head: &[u8], rest: &[u8]) -> Option<usize> {
    Some(usize::from(head[1])).filter(|&length| length <= rest.len())
}

under!([lr ll tree graph] frames_of_any_bytes_arrive_in_pieces {
    grammar G(seen: &mut Vec<Vec<u8>>);
    input [u8];
    token Data = br"(?s)\xFF." extend payload;
    token Trusting = br"(?s)\xFE." extend |head, _| Some(head[1].into());
    pub Frame -> Data b"\0" { seen.push(Data.text[2..].to_vec()); } | Trusting b"\0" { seen.push(Trusting.text[2..].to_vec()); };
} {
    let stream = b"\xFF\x03\0\xFF\x80\0\xFE\x02\xC3\n\0\xFF\0\0";
    for size in 1..=stream.len() {
        let (mut buffer, mut seen) = (Vec::new(), Vec::new());
        for piece in stream.chunks(size) {
            buffer.extend(piece);
            loop {
                match G::Frame.parse_prefix(&buffer, &mut seen) {
                    Ok(((), end)) => drop(buffer.drain(..end)),
                    Err(error) => break assert!(error.is_incomplete(), "{error}"),
                }
            }
        }
        assert_eq!(seen, [&b"\0\xFF\x80"[..], b"\xC3\n", b""]);
    }
    let error = G::parse(b"\xFF\0\x80", &mut Vec::new()).unwrap_err();
    assert_eq!((error.to_string().as_str(), error.is_incomplete()), (r#"1:3: invalid token "\x80", expected "\0""#, false));
});

#[test]
fn patterns_match_bytes_or_characters() {
    sdt! {
        grammar G(stop: u8);
        inspect;
        skip br"[ \xA0]";
        token Word = r"\w+" if { !Word.rest.starts_with(b"!") };
        token High = br"[\xF8-\xFF]+";
        token Long = "<" extend |_, rest| Some(rest.iter().position(|&byte| byte == stop)? + 1);
        pub All(syn texts: Vec<&'input [u8]>) -> b"\x89P" "→" Any* => { Any.text };
        Any(auto syn text: &'input [u8]) -> Word => { Word.text } | High => { High.text } | Long => { Long.text };
        input [u8];
    }
    let input = b"\x89P\xE2\x86\x92 a\xCE\xBB\xA0\xFF\xF8<\x80\0";
    assert_eq!(G::parse(input, 0).unwrap(), ["aλ".as_bytes(), b"\xFF\xF8", b"<\x80\0"]);
    assert!(G::All.trace(input, 0).to_string().contains(r"\xff\xf8"));
    assert_eq!(G::parse(b"\xEF\xBB\xBF\x89P", 0).unwrap_err().kind(), ErrorKind::InvalidToken);

    let input = b"\x89P\xE2\x86\x92\xA0\xCE\xBBa \xE2\x86";
    let error = G::parse(input, 0).unwrap_err();
    assert_eq!((error.column(), error.is_incomplete()), (8, true));
    assert!(error.snippet_of_bytes("file", input).contains("file:1:8\n"));
}

macro_rules! language {
    ($name:ident $($input:tt)*) => {
        sdt! {
            grammar $name;
            $($input)*
            lines Newline Indent Dedent;
            brackets "(" ")";
            skip r"\s+";
            skip r"(?s)/\*.*?\*/";
            token Name = r"\p{L}+";
            mode Quoted { token Text = r"[^']+"; token Close = "'"; }
            pub File(syn spans: Vec<std::ops::Range<usize>>) -> S* => { S.span };
            S -> E "é" E Newline (Indent S+ Dedent)? | error Newline;
            E -> Name | "(" E ")" | "'" Text? Close;
        }
    };
}

language!(OverText);
language!(OverBytes input [u8];);

#[test]
fn bytes_give_the_values_and_errors_of_text() {
    let shown = |errors: Vec<sdt_runtime::Error>| {
        Vec::from_iter(errors.iter().map(|it| (it.to_string(), it.span(), it.kind())))
    };
    let long = "a é b\n".repeat(40) + &"漢".repeat(200) + " é ('😀')\n  c é /* \u{2003} */ d\n";
    for text in hard_inputs(&["ab é (λ\n)\n\tc é 'x y'\n", &long], 2000).filter(|text| !text.starts_with('\u{feff}'))
    {
        let (of_text, of_bytes) =
            (OverText::File.max_depth(9).recover(&text), OverBytes::File.max_depth(9).recover(text.as_bytes()));
        if let (Some(one), Some(other)) = (of_text.1.first(), of_bytes.1.first()) {
            assert_eq!(one.snippet("file", &text), other.snippet_of_bytes("file", text.as_bytes()));
        }
        assert_eq!((of_text.0, shown(of_text.1)), (of_bytes.0, shown(of_bytes.1)), "{text:?}");
    }
}

#[test]
fn any_bytes_give_errors_at_their_place() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for _ in 0..300 {
        let input: Vec<u8> =
            (0..rng.usize(..700)).map(|_| rng.choice(*b"a \n(\xC3\xA9\xE2\x80\x80\xF0\xED\xFF").unwrap()).collect();
        for error in OverBytes::File.recover(&input).1 {
            let before = String::from_utf8_lossy(&input[..error.span().start]);
            let lines: Vec<&str> = before.split('\n').collect();
            assert_eq!((error.line(), error.column()), (lines.len(), lines[lines.len() - 1].chars().count() + 1));
            assert!(error.snippet_of_bytes("file", &input).starts_with("error"));
        }
    }
}
