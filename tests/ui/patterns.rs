use sdt_runtime::sdt;

sdt! {
    grammar Patterns;
    token Unclosed = r"[a-z";
    token Empty = r"[0-9]*";
    token Nothing = r"[a&&b]";
    token Boundary = r"if\b";
    token Name = r"[a-z]+";
    token Keyword = r"while|until";
    skip r"[ \t]*|[a&&b]";
    token Foreign = Token::Plus;
    pub S -> Unclosed Empty Nothing Boundary Name Keyword Foreign;
}

sdt! {
    grammar Huge;
    token Small = r"c";
    token Memory = r"[ab]*a[ab]{14}";
    pub S -> Small Memory;
}

fn main() {}
