//! JSON with `sdt!`.

use super::Value;

sdt_runtime::sdt! {
    grammar Json;

    skip r"[ \t\r\n]+";
    token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Text = r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub Element(syn value: Value<'input>)
        -> "null" => { Value::Null }
        |  "true" => { Value::Bool(true) }
        |  "false" => { Value::Bool(false) }
        |  Number => { Value::Number(Number.text) }
        |  Text => { Value::Text(Text.text) }
        |  "[" Element1 ** "," "]" => { Value::Array(Element1.value) }
        |  "{" Member ** "," "}" => { Value::Object(Member.pair) };

    Member(syn pair: (&'input str, Value<'input>)) -> Text ":" Element => { (Text.text, Element.value) };
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    Json::parse(text).ok()
}
