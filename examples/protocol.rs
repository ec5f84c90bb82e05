//! Reads messages of Redis's protocol from standard input, in whatever pieces they come, and prints each once it is whole.
//!
//!     printf '*2\r\n$3\r\nGET\r\n*1\r\n:42\r\n+OK\r\n' | cargo run --example protocol

use sdt_runtime::sdt;
use std::error::Error;
use std::io::{Read, Write};
use std::process::ExitCode;

const MAX_LENGTH: usize = 1 << 20;

/// A message is parsed from its start again when more of it arrives, which is quadratic if the pieces are small. So all
/// tries of one message together may read only this many bytes.
const MAX_WORK: usize = 64 * MAX_LENGTH;

sdt! {
    grammar Redis;
    input [u8];

    contextual "-1";
    token Number = r"0|[1-9][0-9]*";
    mode Line {
        token Text = br"[^\r\n]+";
        token EndOfLine = "\r\n";
    }
    mode Raw {
        token Byte(val: u8) = br"(?s)." { Byte.val = Byte.text[0]; };
    }

    pub Value(syn shown: String)
        -> "+" Text? EndOfLine => { Text.text.unwrap_or_default().escape_ascii().to_string() }
        |  "-" Text? EndOfLine => { format!("error {}", Text.text.unwrap_or_default().escape_ascii()) }
        |  ":" sign:"-"? Number "\r\n" => { format!("{}{}", sign.text.map_or("", |_| "-"), Number.text.escape_ascii()) }
        |  ("$" | "*") "-1" "\r\n" => { "null".into() }
        |  "$" Length Byte[Length.val] "\r\n" => { format!("\"{}\"", Byte.val.escape_ascii()) }
        |  "*" Length Value1[Length.val] => { format!("[{}]", Value1.shown.join(", ")) };

    Length(syn val: usize) -> Number "\r\n" => { str::from_utf8(Number.text)?.parse()? };
}

fn serve(mut input: impl Read, mut output: impl Write) -> Result<(), Box<dyn Error>> {
    let (mut buffer, mut piece, mut offset, mut work) = (Vec::new(), vec![0; 1 << 16], 0, 0);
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
            match Redis::Value.max_depth(256).parse_prefix(rest) {
                Ok((shown, end)) => {
                    writeln!(output, "{shown}")?;
                    (rest, offset, work) = (&rest[end..], offset + end, 0);
                }
                Err(error) if !error.is_incomplete() => Err(format!("in the message at byte {offset}: {error}"))?,
                Err(_) if rest.len() > MAX_LENGTH => Err(format!("byte {offset}: this message is too long"))?,
                Err(_) if work > MAX_WORK => Err(format!("byte {offset}: this message comes in too many pieces"))?,
                Err(_) => break,
            }
        }
        work += rest.len();
        buffer.drain(..buffer.len() - rest.len());
    }
}

fn main() -> ExitCode {
    let outcome = serve(std::io::stdin().lock(), std::io::stdout().lock());
    outcome.inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn gives_each_message_once_wherever_the_input_is_split() {
    let stream = b":-42\r\n*3\r\n$4\r\n\r\n\xff*\r\n*0\r\n*1\r\n$-1\r\n+OK 1\r\n-no\r\n$0\r\n\r\n";
    for split in 0..=stream.len() {
        let mut output = Vec::new();
        serve(stream[..split].chain(&stream[split..]), &mut output).unwrap();
        assert_eq!(str::from_utf8(&output).unwrap(), "-42\n[\"\\r\\n\\xff*\", [], [null]]\nOK 1\nerror no\n\"\"\n");
    }
    let failure = |stream: &[u8]| serve(stream, Vec::new()).unwrap_err().to_string();
    assert_eq!(failure(b":1\r\n*1152921504606846976\r\n"), "byte 4: this message is cut off");
    assert!(failure(b":1\r\n$1\r\nab\r\n").starts_with("in the message at byte 4: 2:2: "));
}

#[test]
fn gives_up_on_a_long_message_that_trickles_in() {
    /// The start of one line, and then a byte at a time for ever.
    struct Trickle(std::io::Cursor<Vec<u8>>);
    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            buffer[0] = b'x';
            Ok(self.0.read(buffer)?.max(1))
        }
    }
    let start = [&b"+"[..], &[b'x'; MAX_LENGTH - 1000]].concat();
    let error = serve(Trickle(std::io::Cursor::new(start)), Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "byte 0: this message comes in too many pieces");
}
