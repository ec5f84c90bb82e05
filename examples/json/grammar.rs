//! JSON, with the nesting depth and the path from the root as inherited attributes.

use super::report::Mistake;
use sdt_runtime::sdt;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

/// Deeper input is refused, because dropping a tree recurses as deep as the tree is.
pub const MAX_DEPTH: usize = 512;

pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(Cow<'a, str>),
    Array(Vec<Value<'a>>),
    /// Of two members with one key, the later wins.
    Object(Members<'a>),
}

type Members<'a> = BTreeMap<Cow<'a, str>, Value<'a>>;

/// The way from the root to a value, such as `$.a[2]`.
enum Path<'a> {
    Root,
    Key(Rc<Path<'a>>, Cow<'a, str>),
    Index(Rc<Path<'a>>, usize),
}

sdt! {
    /// Each warning comes with its offset in the input.
    pub grammar Json(warnings: &mut Vec<(usize, String)>);
    type Error = Mistake;

    skip r"[ \t\r\n]+";
    #[name = "a number"]
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    #[name = "a string"]
    token Text = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    // No production has these. They let an error name a slip, and a fix replace it as a whole.
    #[allow(unused)]
    #[name = "a malformed number"]
    token BadNumber = r"[-+]?\.?[0-9]([0-9A-Za-z_.]|[eE][-+])*";
    #[allow(unused)]
    #[name = "a malformed string"]
    token BadText = r#""([^"\\\n]|\\.)*""#;
    #[allow(unused)]
    #[name = "an unfinished string"]
    token UnfinishedText = r#""([^"\\\r\n]|\\.)*"#;
    #[allow(unused)]
    #[name = "a single-quoted string"]
    token SingleQuoted = r"'[^'\n]*'";
    #[allow(unused)]
    #[name = "a bare word"]
    token Word = r"[A-Za-z_$][A-Za-z0-9_$]*";
    #[allow(unused)]
    #[name = "a comment"]
    token Comment = r"//[^\r\n]*|/\*([^*]|\*+[^*/])*\*+/";

    pub Document(auto syn value: Value<'input>) -> Element where { Element.depth = 0; Element.path = Rc::new(Path::Root); };

    #[name = "a value"]
    Element(auto inh depth: usize, auto inh path: Rc<Path<'input>>, syn value: Value<'input>)
        -> "null" => { Value::Null }
        |  "true" => { Value::Bool(true) }
        |  "false" => { Value::Bool(false) }
        |  Number => { Value::Number(Number.text.parse().unwrap_or(f64::NAN)) }
        |  Text => { Value::String(unquote(Text.text)) }
        |  open:"[" { let inner: usize = deeper(Element.depth, open.span)?; } Elements? "]" where {
               Elements.depth = inner;
               Element.value = Value::Array(Elements.list.unwrap_or_default());
           }
        |  open:"{" { let inner: usize = deeper(Element.depth, open.span)?; } Pairs? "}" where {
               Pairs.depth = inner;
               Element.value = Value::Object(Pairs.members.unwrap_or_default());
           };

    Elements(auto inh depth: usize, auto inh path: Rc<Path<'input>>, syn list: Vec<Value<'input>>)
        -> Element where {
               Element.path = Rc::new(Path::Index(Elements.path.clone(), 0));
               Elements.list = vec![Element.value];
           }
        |  Elements1 "," Element where {
               Element.path = Rc::new(Path::Index(Elements.path.clone(), Elements1.list.len()));
               Elements1.list.push(Element.value);
               Elements.list = Elements1.list;
           };

    Pairs(auto inh depth: usize, auto inh path: Rc<Path<'input>>, syn members: Members<'input>)
        -> (Pairs1 ",")? Text ":" Element where {
               let key: Cow<'input, str> = unquote(Text.text);
               Element.path = Rc::new(Path::Key(Pairs.path.clone(), key.clone()));
               let mut members = Pairs1.members.unwrap_or_default();
               if members.insert(key, Element.value).is_some() {
                   warnings.push((Text.span.start, format!("duplicate key {} at {}", Text.text, Pairs.path)));
               }
               Pairs.members = members;
           };
}

fn deeper(depth: usize, bracket: Range<usize>) -> Result<usize, Mistake> {
    let too_deep =
        || Mistake::new(bracket, format!("nested deeper than the limit of {MAX_DEPTH}"), "flatten the document");
    if depth < MAX_DEPTH { Ok(depth + 1) } else { Err(too_deep()) }
}

/// The pattern has checked the escapes. Half a surrogate pair becomes U+FFFD.
fn unquote(token: &str) -> Cow<'_, str> {
    // One that `repair` has inserted has no quotes.
    let text = token.get(1..token.len().saturating_sub(1)).unwrap_or_default();
    if !text.contains('\\') {
        return text.into();
    }
    let (mut units, mut rest) = (Vec::new(), text);
    while let Some((before, escape)) = rest.split_once('\\') {
        let (unit, length) = match escape.as_bytes()[0] {
            b'u' => (u16::from_str_radix(&escape[1..5], 16).unwrap_or_default(), 5),
            b'b' => (8, 1),
            b't' => (9, 1),
            b'n' => (10, 1),
            b'f' => (12, 1),
            b'r' => (13, 1),
            itself => (itself.into(), 1),
        };
        units.extend(before.encode_utf16().chain([unit]));
        rest = &escape[length..];
    }
    (String::from_utf16_lossy(&units) + rest).into()
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_name =
            |key: &str| !key.is_empty() && key.chars().all(|character| character.is_alphanumeric() || character == '_');
        match self {
            Self::Root => formatter.write_str("$"),
            Self::Key(parent, key) if is_name(key) => write!(formatter, "{parent}.{key}"),
            Self::Key(parent, key) => write!(formatter, "{parent}[{key:?}]"),
            Self::Index(parent, index) => write!(formatter, "{parent}[{index}]"),
        }
    }
}
