//! Checks JSON files (RFC 8259) by parsing each to a tree. It shows every mistake, and warns of duplicate keys.
//!
//!     cargo run --example json -- FILE...

#[path = "../support/files.rs"]
#[allow(dead_code)]
mod files;
mod grammar;
#[path = "../support/positions.rs"]
mod positions;
#[path = "../support/report.rs"]
mod report;

use grammar::{Json, Value};
use positions::Positions;
use std::io::Write;

fn main() -> std::process::ExitCode {
    files::check_each(|name, bytes| {
        let text = std::str::from_utf8(bytes).map_err(|error| {
            let valid = String::from_utf8_lossy(&bytes[..error.valid_up_to()]);
            format!("{name}:{}: the file is not valid UTF-8; save it as UTF-8", Positions::new(&valid).at(valid.len()))
        })?;
        let mut warnings = Vec::new();
        let (value, errors) = Json::Document.repair(text, &mut warnings);
        report::report(name, &errors, |error| error.snippet(name, text))?;
        warnings.sort();
        let mut positions = Positions::new(text);
        for (offset, warning) in warnings {
            eprintln!("{name}:{}: warning: {warning}", positions.at(offset));
        }
        value
            .iter()
            .try_for_each(|value| writeln!(std::io::stdout(), "{name}: {}", summary(value)))
            .map_err(|error| error.to_string())
    })
}

fn summary(value: &Value<'_>) -> String {
    match value {
        Value::Null => "null".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Number(number) => format!("the number {number}"),
        Value::String(text) => format!("a string of length {}", text.chars().count()),
        Value::Array(elements) => format!("an array of length {}", elements.len()),
        Value::Object(members) => format!("an object of size {}", members.len()),
    }
}
