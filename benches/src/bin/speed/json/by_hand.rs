//! Recursive descent straight over the bytes, with no tokens, no depth limit and no error report.

use super::Value;

struct Parser<'a> {
    text: &'a str,
    at: usize,
}

pub fn parse(text: &str) -> Option<Value<'_>> {
    let mut parser = Parser { text, at: 0 };
    parser.value().filter(|_| parser.peek().is_none())
}

/// The bytes that stand for themselves in a string.
const PLAIN: [bool; 256] = {
    let (mut plain, mut byte) = ([false; 256], 0x20);
    while byte < 256 {
        plain[byte] = byte != b'"' as usize && byte != b'\\' as usize;
        byte += 1;
    }
    plain
};

impl<'a> Parser<'a> {
    #[inline(always)]
    fn byte(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    /// Whether it skipped anything.
    #[inline(always)]
    fn skip(&mut self, fits: impl Fn(u8) -> bool) -> bool {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        let mut at = start;
        while at < bytes.len() && fits(bytes[at]) {
            at += 1;
        }
        self.at = at;
        at > start
    }

    #[inline(always)]
    fn eat(&mut self, fits: impl Fn(u8) -> bool) -> bool {
        let found = self.byte().is_some_and(fits);
        self.at += usize::from(found);
        found
    }

    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        self.skip(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        self.byte()
    }

    #[inline(always)]
    fn word(&mut self, word: &str, value: Value<'a>) -> Option<Value<'a>> {
        self.at += word.len();
        (self.text.as_bytes().get(self.at - word.len()..self.at)? == word.as_bytes()).then_some(value)
    }

    fn value(&mut self) -> Option<Value<'a>> {
        match self.peek()? {
            b'n' => self.word("null", Value::Null),
            b't' => self.word("true", Value::Bool(true)),
            b'f' => self.word("false", Value::Bool(false)),
            b'"' => self.string().map(Value::Text),
            b'[' => self.list(b']', Self::value).map(Value::Array),
            b'{' => self.list(b'}', Self::member).map(Value::Object),
            _ => self.number().map(Value::Number),
        }
    }

    #[inline(always)]
    fn member(&mut self) -> Option<(&'a str, Value<'a>)> {
        self.peek().filter(|&byte| byte == b'"')?;
        let key = self.string().filter(|_| self.peek() == Some(b':'))?;
        self.at += 1;
        Some((key, self.value()?))
    }

    #[inline(always)]
    fn list<T>(&mut self, close: u8, item: impl Fn(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut list = Vec::new();
        self.at += 1;
        if self.peek()? != close {
            list.push(item(self)?);
            while self.peek()? == b',' {
                self.at += 1;
                list.push(item(self)?);
            }
        }
        self.eat(|byte| byte == close).then_some(list)
    }

    #[inline(always)]
    fn string(&mut self) -> Option<&'a str> {
        let start = self.at;
        self.at += 1;
        loop {
            self.skip(|byte| PLAIN[usize::from(byte)]);
            match &self.text.as_bytes()[self.at..] {
                [b'"', ..] => break,
                [b'\\', b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => self.at += 2,
                [b'\\', b'u', digits @ ..] if digits.get(..4)?.iter().all(u8::is_ascii_hexdigit) => self.at += 6,
                _ => return None,
            }
        }
        self.at += 1;
        Some(&self.text[start..self.at])
    }

    #[inline(always)]
    fn number(&mut self) -> Option<&'a str> {
        let (start, is_digit) = (self.at, |byte: u8| byte.is_ascii_digit());
        self.eat(|byte| byte == b'-');
        let mut is_valid = self.eat(|byte| byte == b'0') || self.skip(is_digit);
        if self.eat(|byte| byte == b'.') {
            is_valid &= self.skip(is_digit);
        }
        if self.eat(|byte| byte | 0x20 == b'e') {
            self.eat(|byte| byte == b'+' || byte == b'-');
            is_valid &= self.skip(is_digit);
        }
        is_valid.then(|| &self.text[start..self.at])
    }
}
