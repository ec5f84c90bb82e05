//! A template language in three modes: text, code, and strings with code in them.
//!
//!     cargo run --example template -- 'Hello, {{ "dear ${name}" }}!' name=Ada

use sdt_runtime::sdt;
use std::collections::HashMap;
use std::process::ExitCode;

const SAMPLE: &str = r#"{# Text is kept as it is, // and all. #}{% let host = "example" + ".org" %}
See {{ "https://${ host }/${ "a" + "b" }" }} { now }.{% end %}"#;

type Names<'a> = HashMap<&'a str, String>;

sdt! {
    grammar Template;

    // The main mode is the code.
    skip r"\s+";
    token Name = r"[a-z_]+";

    mode Prose {
        skip "{#" extend |_, rest| Some(rest.find("#}")? + 2);
        token Text = r"[^{]+|\{";
        token Print = "{{";
        token Let = r"\{%\s*let\s";
        token End = r"\{%\s*end\s*%\}";
    }

    mode Quoted {
        token Characters = r#"[^"$]+|\$"#;
        token Open = "${";
        token Close = "\"";
    }

    auto inh names: Names<'input>;

    pub Page(syn out: String) -> Piece* => { Piece.out.concat() };

    Piece(auto syn out: String)
        -> Text => { Text.text.into() }
        |  Print Sum "}}"
        |  Let Name "=" Sum "%}" Page End where {
               Page.names = Piece.names.clone();
               Page.names.insert(Name.text, Sum.out);
               Piece.out = Page.out;
           };

    Sum(syn out: String) -> Term ++ "+" => { Term.out.concat() };

    Term(syn out: String)
        -> Name => { Term.names.get(Name.text).ok_or_else(|| format!("unknown name `{}`", Name.text))?.clone() }
        |  "\"" Part* Close => { Part.out.concat() };

    Part(auto syn out: String)
        -> Characters => { Characters.text.into() }
        |  Open Sum "}";
}

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
    let template = arguments.first().map_or(SAMPLE, String::as_str);
    let names = arguments.iter().skip(1).map(|pair| pair.split_once('=').map(|(name, value)| (name, value.into())));
    let Some(names) = names.collect() else {
        eprintln!("usage: template TEXT [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    match Template::parse(template, names) {
        Ok(page) => {
            println!("{page}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.snippet("template", template));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn fills_in_the_sample() {
    assert_eq!(Template::parse(SAMPLE, Names::new()).unwrap(), "\nSee https://example.org/ab { now }.");
    let error = Template::parse("{% let a = \"\" %}{% end %}{{ a }}", Names::new()).unwrap_err();
    assert_eq!(error.to_string(), "1:29: unknown name `a`");
}
