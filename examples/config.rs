//! Reformats an indented configuration file, and keeps its comments.
//!
//!     cargo run --example config -- FILE...
//!
//! ```text
//! # Where to listen.
//! server:
//!     name = the front door   # A value is the rest of its line.
//!     ports: [80,
//!             443]
//! ```

#[path = "support/files.rs"]
mod files;

use sdt_runtime::sdt;
use std::io::Write;

/// The output, and the comments that have been read since its last line.
#[derive(Default)]
struct Printer<'a> {
    out: String,
    comments: Vec<&'a str>,
}

impl Printer<'_> {
    /// Gives each waiting comment a line of its own.
    fn flush(&mut self, depth: usize) {
        for comment in self.comments.drain(..) {
            self.out += &format!("{}{comment}\n", "    ".repeat(depth));
        }
    }

    /// The waiting comments were on this line, and stay there.
    fn line(&mut self, depth: usize, text: &str) {
        let comments: String = self.comments.drain(..).flat_map(|comment| ["  ", comment]).collect();
        self.out += &format!("{}{text}{comments}\n", "    ".repeat(depth));
    }
}

sdt! {
    grammar Config(printer: &mut Printer<'input>);

    lines Newline Indent Dedent;
    brackets "[" "]";
    skip r"\s+";
    skip Comment = r"#[^\r\n]*" { printer.comments.push(Comment.text.trim_end()); };
    token Word = r"[\w.-]+";

    mode Rest {
        skip r"[ \t]+";
        token Value = r"[^#\s]([^#\r\n]*[^#\s])?";
    }

    auto inh depth: usize;

    pub File -> Entry* { printer.flush(0); };

    Entry
        -> Key "=" Value Newline { printer.line(Entry.depth, &format!("{} = {}", Key.name, Value.text)); }
        |  Key ":" "[" Word ** "," "]" Newline {
               printer.line(Entry.depth, &format!("{}: [{}]", Key.name, Word.text.join(", ")));
           }
        |  Key ":" Newline { printer.line(Entry.depth, &format!("{}:", Key.name)); }
           Indent Entry1+ Dedent where { Entry1.depth = Entry.depth + 1; };

    Key(syn name: &'input str) -> Word => { printer.flush(Key.depth); Word.text };
}

fn reformat(text: &str) -> Result<String, sdt_runtime::Error> {
    let mut printer = Printer::default();
    Config::File.max_depth(1000).parse(text, &mut printer, 0)?;
    Ok(printer.out)
}

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        let text = str::from_utf8(bytes).map_err(|error| format!("{name}: the file is not UTF-8: {error}"))?;
        let out = reformat(text).map_err(|error| files::report(name, &error, &error.snippet(name, text)))?;
        std::io::stdout().write_all(out.as_bytes()).map_err(|error| error.to_string())
    })
}

#[test]
fn keeps_every_comment() {
    let text = "#1\r\na:#2\r\n\tb=x = y #3\r\n\r\n #4\r\n\tc:[p, #5\r\nq]\r\n#6\r\nd = [\r\n#7";
    let expected = "#1\na:  #2\n    b = x = y  #3\n    #4\n    c: [p, q]  #5\n#6\nd = [\n#7\n";
    assert_eq!(reformat(text).unwrap(), expected);
    assert_eq!(reformat(expected).unwrap(), expected);
}
