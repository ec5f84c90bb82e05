//! The command line that the textbook examples share.

#[cfg(test)]
#[path = "../../tests/support/hard.rs"]
mod hard;

use sdt_runtime::Trace;
use std::io::Write;
use std::process::ExitCode;

const OPTIONS: &str = "\
  --explain       show the class, the markers, the stack positions and the table
  --trace         show the stack, the input and the action at every step
  --html FILE     write a page that steps through the parse
  --tree          print the annotated parse tree for Graphviz
  --dependencies  print the dependency graph for Graphviz";

pub struct Example {
    /// What is parsed if no input is given.
    pub sample: &'static str,
    pub explanation: &'static str,
    pub trace: fn(&str) -> Trace,
    pub translate: fn(&str) -> Result<String, sdt_runtime::Error>,
}

impl Example {
    pub fn main(&self) -> ExitCode {
        match self.run(std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into_owned())) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("{error}");
                ExitCode::FAILURE
            }
        }
    }

    /// Translates and traces damaged copies of the sample, and gives the sample's own translation.
    #[cfg(test)]
    pub fn check_on_hard_input(&self) -> String {
        for text in hard::hard_inputs(&[self.sample], 500) {
            let (result, trace) = ((self.translate)(&text), (self.trace)(&text));
            assert_eq!(trace.to_string().ends_with("accept\n"), result.is_ok(), "{text:?}");
            assert!(trace.html().ends_with("</html>\n") && trace.dependency_dot().ends_with("}\n"));
            result.err().inspect(|error| hard::assert_sound(error, &text));
        }
        (self.translate)(self.sample).unwrap()
    }

    fn run(&self, mut arguments: impl Iterator<Item = String>) -> Result<(), Box<dyn std::error::Error>> {
        let usage = format!("usage: [OPTIONS] [INPUT], such as {:?}\n  {OPTIONS}", self.sample);
        let (mut views, mut page, mut words) = (Vec::new(), None, Vec::new());
        let mut out = std::io::stdout().lock();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--help" | "-h" => return Ok(writeln!(out, "{usage}")?),
                "--html" => page = Some(arguments.next().ok_or("--html needs a file name")?),
                "--explain" | "--trace" | "--tree" | "--dependencies" => views.push(argument),
                option if option.starts_with("--") => return Err(format!("unknown option {option}\n{usage}").into()),
                _ => words.push(argument),
            }
        }
        let input = if words.is_empty() { self.sample.into() } else { words.join(" ") };
        if let Some(path) = page {
            std::fs::write(&path, (self.trace)(&input).html()).map_err(|error| format!("{path}: {error}"))?;
        }
        for view in &views {
            match view.as_str() {
                "--explain" => writeln!(out, "{}", self.explanation)?,
                "--trace" => writeln!(out, "{}", (self.trace)(&input))?,
                "--tree" => write!(out, "{}", (self.trace)(&input).tree_dot())?,
                _ => write!(out, "{}", (self.trace)(&input).dependency_dot())?,
            }
        }
        let translation = (self.translate)(&input)?;
        // A graph is all that Graphviz should be given.
        if !views.iter().any(|view| view == "--tree" || view == "--dependencies") {
            writeln!(out, "{translation}")?;
        }
        Ok(())
    }
}
