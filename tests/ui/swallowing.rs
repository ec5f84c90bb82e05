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
    grammar Colors;
    skip r"#.*";
    token Color = r"#[0-9a-f]{6}";
    pub S -> Color ";";
}

sdt! {
    grammar Keywords;
    token Id = r"[A-Za-z]+";
    token Select = r"(?i)select";
    pub S -> Select Id;
}

sdt! {
    grammar Callbacks;
    lines Newline Indent Dedent;
    brackets "(" ")";
    pub Block -> (E Newline)*;
    E -> "a" | "(" E ")" | "{" Block "}" | ":" Indent Block Dedent;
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
    token Bare = r"[/+]+x";
    token Doc = r"///.*";
    token Ascii = r"[a-z]+";
    token Word = r"(?i)\p{L}+";
    token Regex = r"/[^/*]+/";
    contextual Regex;
    pub S -> Select Bare Doc Ascii Word "/" "%" Regex "\n";
}

fn main() {}
