//! winnow over bytes, with `dispatch!` and no error details, as its performance guide advises. It
//! takes its slices from the `str`, so nothing is checked for UTF-8 again.

use super::Value;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{AsChar, Stateful};
use winnow::token::{any, one_of, take_while};

type Input<'a> = Stateful<&'a [u8], &'a str>;
type Parsed<T> = winnow::Result<T, EmptyError>;

pub fn parse(text: &str) -> Option<Value<'_>> {
    preceded(multispace0, element).parse(Stateful { input: text.as_bytes(), state: text }).ok()
}

#[inline(always)]
fn matched<'a, T>(input: &mut Input<'a>, mut parser: impl Parser<Input<'a>, T, EmptyError>) -> Parsed<&'a str> {
    let (source, start) = (input.state, input.state.len() - input.input.len());
    parser.parse_next(input)?;
    Ok(&source[start..source.len() - input.input.len()])
}

fn element<'a>(input: &mut Input<'a>) -> Parsed<Value<'a>> {
    let bare = dispatch! { peek(any);
        b'n' => "null".map(|_| Value::Null),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'"' => text.map(Value::Text),
        b'[' => delimited((b'[', multispace0), separated(0.., element, (b',', multispace0)), b']').map(Value::Array),
        b'{' => delimited((b'{', multispace0), separated(0.., member, (b',', multispace0)), b'}').map(Value::Object),
        _ => number.map(Value::Number),
    };
    terminated(bare, multispace0).parse_next(input)
}

fn member<'a>(input: &mut Input<'a>) -> Parsed<(&'a str, Value<'a>)> {
    separated_pair(text, (multispace0, b':', multispace0), element).parse_next(input)
}

fn text<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let plain = || take_while(0.., |byte: u8| byte >= 0x20 && byte != b'"' && byte != b'\\');
    let escape = dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    matched(input, (b'"', plain(), repeat::<_, _, (), _, _>(0.., (b'\\', escape, plain())), b'"'))
}

fn number<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    let whole = alt(((one_of(b'1'..=b'9'), digit0).void(), b'0'.void()));
    matched(
        input,
        (opt(b'-'), whole, opt((b'.', digit1)), opt((one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1))),
    )
}
