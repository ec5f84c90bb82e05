//! Recursive descent straight over the bytes, with no tokens, no depth limit and no error report.

struct Parser<'a, const SCALED: bool> {
    bytes: &'a [u8],
    at: usize,
}

pub fn parse<const SCALED: bool>(text: &str) -> Option<u64> {
    let mut parser = Parser::<SCALED> { bytes: text.as_bytes(), at: 0 };
    parser.sum(1).filter(|_| parser.peek().is_none())
}

impl<const SCALED: bool> Parser<'_, SCALED> {
    #[inline(always)]
    fn peek(&mut self) -> Option<u8> {
        while let Some(b' ' | b'\n') = self.bytes.get(self.at) {
            self.at += 1;
        }
        self.bytes.get(self.at).copied()
    }

    fn sum(&mut self, scale: u64) -> Option<u64> {
        let mut value = self.product(scale)?;
        while let Some(operator @ (b'+' | b'-')) = self.peek() {
            self.at += 1;
            let right = self.product(scale)?;
            value = if operator == b'+' { value.wrapping_add(right) } else { value.wrapping_sub(right) };
        }
        Some(value)
    }

    #[inline(always)]
    fn product(&mut self, scale: u64) -> Option<u64> {
        let mut value = self.factor(scale)?;
        while self.peek() == Some(b'*') {
            self.at += 1;
            value = value.wrapping_mul(self.factor(scale)?);
        }
        Some(value)
    }

    #[inline(always)]
    fn factor(&mut self, scale: u64) -> Option<u64> {
        match self.peek()? {
            b'0'..=b'9' => {
                let mut value: u64 = 0;
                while let Some(digit @ b'0'..=b'9') = self.bytes.get(self.at) {
                    value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
                    self.at += 1;
                }
                Some(if SCALED { value.wrapping_mul(scale) } else { value })
            }
            b'(' => {
                self.at += 1;
                let value = self.sum(if SCALED { scale + 2 } else { scale }).filter(|_| self.peek() == Some(b')'))?;
                self.at += 1;
                Some(value)
            }
            _ => None,
        }
    }
}
