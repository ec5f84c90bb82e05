//! A trace as one page. The script reads the trace from a block of JSON.

use super::record::{NodeId, Token, Trace};
use crate::source::Readable;
use alloc::{format, string::String, vec::Vec};

/// A JSON string that cannot end or disturb the `<script>` element that it is in.
#[inline]
fn string(text: &str) -> String {
    let escape = |character: char| match character {
        '"' | '\\' | '<' | '>' | '&' | '\0'..' ' | '\u{2028}' | '\u{2029}' => {
            format!("\\u{:04x}", u32::from(character))
        }
        _ => character.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

#[inline]
fn ids(nodes: &[NodeId]) -> String {
    array(nodes.iter().map(|node| format!("{}", node.0)))
}

#[inline]
fn optional(value: Option<String>) -> String {
    value.unwrap_or_else(|| "null".into())
}

/// The page shows this many characters of one token or gap.
const MAX_PIECE: usize = 200;

impl Trace {
    /// One self-contained page that steps through the parse, forwards and backwards. It needs no
    /// network and no other file.
    #[inline]
    pub fn html(&self) -> String {
        let nodes = (0..self.nodes.len()).map(NodeId).map(|id| {
            let node = &self[id];
            let values = self.computed(id).map(|(slot, attribute, instance)| {
                let (name, value, step) = (
                    string(attribute.name),
                    optional(instance.value.as_deref().map(string)),
                    instance.step.unwrap_or(0),
                );
                format!(
                    r#"{{"name":{name},"value":{value},"step":{step},"inherited":{},"stored":{}}}"#,
                    attribute.is_inherited,
                    node.symbol.stores(slot)
                )
            });
            format!(
                r#"{{"name":{},"text":{},"token":{},"marker":{},"children":{},"below":{},"values":{}}}"#,
                string(node.symbol.name),
                optional(self.lexeme(id).as_deref().map(string)),
                node.is_token(),
                node.symbol.is_marker,
                ids(&node.children),
                optional(node.below.map(|below| format!("{}", below.0))),
                array(values),
            )
        });
        let steps = self.steps.iter().map(|step| {
            let (top, action, code) =
                (optional(step.top.map(|top| format!("{}", top.0))), string(&step.action), string(step.code));
            format!(
                r#"{{"top":{top},"waiting":{},"waits":{},"read":{},"action":{action},"code":{code},"reads":{},"writes":{}}}"#,
                optional(step.waiting.top.map(|top| format!("{}", top.0))), step.waiting.count, step.tokens_read, ids(&step.reads),
                ids(&step.writes)
            )
        });
        let data = format!(
            r#"{{"name":{},"input":{},"nodes":{},"steps":{}}}"#,
            string(self.outline.name),
            array(self.pieces()),
            array(nodes),
            array(steps)
        );
        // The data goes in last, so that nothing in it is taken for a placeholder.
        include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* script */", include_str!("page.js"))
            .replace("/* data */", &data)
    }

    /// The input as gap, token, gap, and so on, ending with whatever was not read.
    #[inline]
    fn pieces(&self) -> Vec<String> {
        let piece = |text: &[u8]| string(&crate::values::probe::shortened(Readable(text), MAX_PIECE));
        let (mut pieces, mut end) = (Vec::new(), 0);
        for Token { symbol, span } in &self.tokens {
            let texts = if self.text.is_empty() {
                [" ", symbol.name].map(str::as_bytes)
            } else {
                [&self.text[end..span.start], &self.text[span.range()]]
            };
            pieces.extend(texts.map(piece));
            end = span.end;
        }
        pieces.push(piece(self.text.get(end..).unwrap_or_default()));
        pieces
    }
}
