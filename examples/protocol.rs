//! Reads bencoded messages from standard input, in whatever pieces they come, and prints each once it is whole.
//!
//!     printf 'i42el4:spam1:\xffed1:ai-1ee' | cargo run --example protocol

use sdt_runtime::sdt;
use std::error::Error;
use std::io::{Read, Write};
use std::process::ExitCode;

/// A message is parsed again when more of it arrives, so its length must have a limit.
const MAX_LENGTH: usize = 1 << 20;

/// The length of the bytes after `head`, such as `4:`. `None` until they are all there.
fn payload(head: &[u8], rest: &[u8]) -> Option<usize> {
    let length = head[..head.len() - 1].iter().fold(0, |length, digit| 10 * length + usize::from(digit - b'0'));
    (length <= rest.len()).then_some(length)
}

sdt! {
    grammar Bencode;
    input [u8];

    token Integer(shown: String) = br"i(0|-?[1-9][0-9]*)e" {
        Integer.shown = Integer.text[1..Integer.text.len() - 1].escape_ascii().to_string();
    };
    token Bytes(shown: String) = br"(0|[1-9][0-9]{0,6}):" extend payload {
        let value = Bytes.text.splitn(2, |&byte| byte == b':').last().unwrap_or_default();
        Bytes.shown = format!("\"{}\"", value.escape_ascii());
    };

    pub Value(auto syn shown: String)
        -> Integer
        |  Bytes
        |  b"l" Value1* b"e" => { format!("[{}]", Value1.shown.join(", ")) }
        |  b"d" Pair* b"e" => { format!("{{{}}}", Pair.shown.join(", ")) };

    Pair(syn shown: String) -> Bytes Value => { format!("{}: {}", Bytes.shown, Value.shown) };
}

fn serve(mut input: impl Read, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let (mut buffer, mut piece, mut offset) = (Vec::new(), vec![0; 1 << 16], 0);
    loop {
        let length = input.read(&mut piece)?;
        if length == 0 {
            return if buffer.is_empty() {
                Ok(())
            } else {
                Err(format!("byte {offset}: this message is cut off").into())
            };
        }
        buffer.extend(&piece[..length]);
        let mut rest = &buffer[..];
        loop {
            match Bencode::Value.max_depth(256).parse_prefix(rest) {
                Ok((shown, end)) => {
                    writeln!(output, "{shown}")?;
                    (rest, offset) = (&rest[end..], offset + end);
                }
                Err(error) if !error.is_incomplete() => Err(format!("in the message at byte {offset}: {error}"))?,
                Err(_) if rest.len() > MAX_LENGTH => Err(format!("byte {offset}: this message is too long"))?,
                Err(_) => break,
            }
        }
        buffer.drain(..buffer.len() - rest.len());
    }
}

fn main() -> ExitCode {
    let outcome = serve(std::io::stdin().lock(), std::io::stdout().lock());
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn gives_each_message_once_wherever_the_input_is_split() {
    let stream = b"i42el4:sp:e1:\xffed1:ai-1ee0:";
    for split in 0..=stream.len() {
        let mut output = Vec::new();
        serve(stream[..split].chain(&stream[split..]), &mut output).unwrap();
        assert_eq!(str::from_utf8(&output).unwrap(), "42\n[\"sp:e\", \"\\xff\"]\n{\"a\": -1}\n\"\"\n");
    }
    let failure = |stream: &[u8]| serve(stream, Vec::new()).unwrap_err().to_string();
    assert_eq!(failure(b"i1el4:sp"), "byte 3: this message is cut off");
    assert!(failure(b"i1edi2e").starts_with("in the message at byte 3: 1:2: unexpected Integer"));
}
