//! rust-peg over bytes. It takes its slices from the `str`, so nothing is checked for UTF-8 again.

use super::Value;

peg::parser! {
    grammar json<'a>(source: &'a str) for [u8] {
        rule _ = quiet! { [b' ' | b'\t' | b'\r' | b'\n']* }
        rule digits() = [b'0'..=b'9']+
        rule hex() = [b'0'..=b'9' | b'a'..=b'f' | b'A'..=b'F']
        rule escape() = [b'\\'] ([b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't'] / [b'u'] hex()*<4>)

        rule text() -> &'a str
            = start:position!() [b'"'] ([^ b'"' | b'\\' | 0..=0x1F]+ / escape())* [b'"'] end:position!() { &source[start..end] }

        rule number() -> &'a str
            = start:position!() [b'-']? ([b'0'] / digits()) ([b'.'] digits())? ([b'e' | b'E'] [b'+' | b'-']? digits())? end:position!()
              { &source[start..end] }

        rule member() -> (&'a str, Value<'a>) = key:text() _ [b':'] _ value:element() { (key, value) }

        rule bare() -> Value<'a>
            = text:text() { Value::Text(text) }
            / number:number() { Value::Number(number) }
            / [b'['] _ elements:(element() ** ([b','] _)) [b']'] { Value::Array(elements) }
            / [b'{'] _ members:(member() ** ([b','] _)) [b'}'] { Value::Object(members) }
            / "null" { Value::Null }
            / "true" { Value::Bool(true) }
            / "false" { Value::Bool(false) }

        rule element() -> Value<'a> = value:bare() _ { value }

        pub rule document() -> Value<'a> = _ value:element() { value }
    }
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    json::document(text.as_bytes(), text).ok()
}
