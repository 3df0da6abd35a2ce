//! The tokens of ISO 8632-4, clause 6: words, strings, parentheses and terminators.

use std::borrow::Cow;

/// A unit of clear text. Separators and comments lie between tokens.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name or a number, with its null characters still in it.
    Word(&'a [u8]),
    /// A string with its doubled quotes undone, and the comment that touches its closing quote.
    String(Cow<'a, [u8]>, Option<&'a [u8]>),
    Open,
    Close,
    Terminator,
    /// A string or a comment that the input ends in.
    Unclosed,
    End,
}

/// Splits text into tokens. It is `Copy`, so looking ahead is a matter of keeping a copy.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    offset: usize,
}

/// Commas count as separators, since 6.2.2 gives an omitted parameter no meaning. So do all
/// control characters: files are padded with NUL and end in Ctrl-Z.
fn is_separator(byte: u8) -> bool {
    byte <= b' ' || byte == b','
}

fn ends_word(byte: u8) -> bool {
    is_separator(byte) || matches!(byte, b';' | b'/' | b'(' | b')' | b'\'' | b'"' | b'%')
}

/// 6.1: these have no effect outside strings.
pub(super) fn is_null(byte: u8) -> bool {
    matches!(byte, b'_' | b'$')
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], offset: usize) -> Self {
        Self { text, offset }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    pub fn move_to(&mut self, offset: usize) {
        self.offset = offset;
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.offset..]
    }

    /// Takes the closed comment that starts here, if one does.
    fn comment(&mut self) -> Option<&'a [u8]> {
        let inside = self.rest().strip_prefix(b"%")?;
        let length = inside.iter().position(|&byte| byte == b'%')?;
        self.offset += length + 2;
        Some(&inside[..length])
    }

    /// Moves to the start of the next token, and gives its first byte.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.offset)?;
            if is_separator(byte) || is_null(byte) {
                self.offset += 1;
            } else if byte != b'%' || self.comment().is_none() {
                return Some(byte);
            }
        }
    }

    /// Moves past a byte-order mark, if one comes next.
    pub fn pass_byte_order_mark(&mut self) {
        const MARK: &str = "\u{feff}";
        self.peek();
        if self.rest().starts_with(MARK.as_bytes()) {
            self.offset += MARK.len();
        }
    }

    pub fn next(&mut self) -> Token<'a> {
        let Some(first) = self.peek() else { return Token::End };
        let punctuation = match first {
            b';' | b'/' => Token::Terminator,
            b'(' => Token::Open,
            b')' => Token::Close,
            b'\'' | b'"' => return self.string(first),
            b'%' => return self.unclosed(),
            _ => return self.word(),
        };
        self.offset += 1;
        punctuation
    }

    fn word(&mut self) -> Token<'a> {
        let rest = self.rest();
        let length = rest.iter().position(|&byte| ends_word(byte)).unwrap_or(rest.len());
        self.offset += length;
        Token::Word(&rest[..length])
    }

    fn string(&mut self, quote: u8) -> Token<'a> {
        let mut value = Cow::Borrowed(&[][..]);
        loop {
            let rest = &self.rest()[1..];
            let Some(length) = rest.iter().position(|&byte| byte == quote) else {
                return self.unclosed();
            };
            self.offset += length + 2;
            let doubled = self.rest().first() == Some(&quote);
            let piece = &rest[..length + usize::from(doubled)];
            if value.is_empty() {
                value = Cow::Borrowed(piece);
            } else {
                value.to_mut().extend_from_slice(piece);
            }
            if !doubled {
                return Token::String(value, self.comment());
            }
        }
    }

    fn unclosed(&mut self) -> Token<'a> {
        self.offset = self.text.len();
        Token::Unclosed
    }
}
