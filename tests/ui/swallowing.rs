#![deny(deprecated)]

use sdt_runtime::sdt;

sdt! {
    grammar LineEnds;
    skip r"\s+";
    pub S -> ("a" "\n")*;
}

sdt! {
    grammar CommentTakesTheBreak;
    skip " ";
    skip r"#[^\n]*\n";
    token End = r";|\r?\n";
    pub S -> ("a" End)*;
}

sdt! {
    grammar Interpolation;
    skip r"//.*";
    token Text = r#"[^"$]+"#;
    contextual Text;
    pub S -> "\"" Part* "\"";
    Part -> Text | "${" "1" "}";
}

sdt! {
    grammar Heading;
    skip r"#.*";
    pub S -> "#" "a";
}

sdt! {
    grammar Keywords;
    token Id = r"[A-Za-z]+";
    token Select = r"(?i)select";
    pub S -> Select Id;
}

// None of these is a mistake.
sdt! {
    grammar Sound;
    skip r"[ \t]+";
    skip r"\\\n";
    skip r"//.*";
    skip r"(?s)/\*.*?\*/";
    #[allow(deprecated)]
    skip r"%.*";
    token Select = r"(?i)select";
    token Doc = r"///.*";
    token Ascii = r"[a-z]+";
    token Word = r"(?i)\p{L}+";
    token Regex = r"/[^/*]+/";
    contextual Regex;
    pub S -> Select Doc Ascii Word "/" "%" Regex "\n";
}

fn main() {}
