use sdt_runtime::sdt;

sdt! {
    grammar LiteralForClose;
    mode Quoted { token Text = r#"[^"]+"#; token Escape = r"\\."; token Close = "\""; }
    pub Assignment -> "a" "=" Str;
    Str -> "\"" Part* "\"";
    Part -> Text | Escape;
}

sdt! {
    grammar OptionalText;
    evaluate ll;
    mode Raw { token Text = r"[a-z]+"; token Digits = r"[0-9]+"; }
    pub S -> "<" Body ">";
    Body -> Text | Digits | empty;
}

sdt! {
    grammar ProductionInMode;
    mode Quoted { token Text = r"[a-z]+"; Part -> Text; }
    pub S -> Part;
}

sdt! {
    grammar Modes;
    mode Quoted { token Text = r"[a-z]+"; }
    mode Quoted { token More = r"[0-9]+"; }
    mode Blank { skip " "; }
    mode Nameless { token "}" = "}"; }
    mode Outer { mode Inner { token Deep = "d"; } }
    pub S -> Text More;
}

sdt! {
    grammar TwoNames;
    lines Indent Dedent;
    pub S -> "a" Indent Dedent;
}

sdt! {
    grammar LiteralForName;
    lines "\n";
    pub S -> "a";
}

sdt! {
    grammar NoLines;
    brackets "(" ")";
    pub S -> "(" ")";
}

sdt! {
    grammar OddBrackets;
    lines Newline;
    brackets "(" ")" "[";
    pub S -> "(" ")" "[" Newline;
}

sdt! {
    grammar Lines;
    lines Newline Indent Dedent;
    brackets "(" S Indent Dedent;
    contextual Indent;
    skip r"\\" joins;
    token Long = r"'[^']*'" joins;
    pub S -> "(" Long Newline Indent Dedent "\n";
}

sdt! {
    grammar OwnLexer;
    input char;
    lines Newline;
    token "a" = 'a';
    pub S -> "a" Newline;
}

sdt! {
    grammar NotBytes;
    token High = br"[\x80-\xFF]";
    pub S -> High b"a";
}

sdt! {
    grammar Bytes;
    input [u8];
    token Letter = br"\p{L}";
    pub S -> Letter b'\xff';
}

sdt! {
    grammar GuardOnAttribute;
    token Margin = r"\n *" if { Margin.text.len() == Block.level + 1 };
    pub Block(inh level: usize) -> Margin "a";
}

sdt! {
    grammar Reference;
    input &[u8];
    lines Newline;
    brackets "${" "}";
    token Word(length: usize) = r"[a-z]+" { Word.length = Word.rest.len(); };
    mode Quoted { token Open = "${"; }
    pub S -> Word Open "}" Newline;
}

fn main() {}
