//! The tokens of ISO 8632-4, clause 6: words, strings, parentheses and terminators.

use std::borrow::Cow;

use crate::base::Budget;

/// The lexer polls its budget whenever it passes a multiple of this many bytes.
const BYTES_PER_POLL: usize = 1 << 16;

/// A unit of clear text. Separators and comments lie between tokens.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token<'a> {
    /// A name or a number, with its null characters still in it.
    Word(&'a [u8]),
    /// A string, and the comment that touches its closing quote.
    String(Quoted<'a>, Option<&'a [u8]>),
    Open,
    Close,
    Terminator,
    /// A string or a comment that the input ends in.
    Unclosed,
    End,
}

/// What stands between the quotes of a string.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Quoted<'a> {
    text: &'a [u8],
    quote: u8,
}

impl<'a> Quoted<'a> {
    /// The string, with its doubled quotes undone.
    pub fn value(self) -> Cow<'a, [u8]> {
        if !self.text.contains(&self.quote) {
            return self.text.into();
        }
        let (mut value, mut is_second) = (self.text.to_vec(), true);
        value.retain(|&byte| {
            is_second ^= byte == self.quote;
            byte != self.quote || is_second
        });
        value.into()
    }
}

/// Splits text into tokens. It is `Copy`, so looking ahead is a matter of keeping a copy.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lexer<'a> {
    text: &'a [u8],
    offset: usize,
    /// When it runs out, the text seems to end there.
    budget: Option<&'a Budget>,
    /// How many comments it has passed between tokens.
    pub comments: usize,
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

/// The length of the statements that `text` has whole: up to the last terminator that is in no
/// string and no comment.
pub(super) fn statements_end(text: &[u8]) -> usize {
    const PIECE: usize = 256;
    let terminates = |byte: u8| matches!(byte, b';' | b'/');
    let opens = |byte: u8| (byte == b'\'') | (byte == b'"') | (byte == b'%');
    let (mut end, mut closer) = (0, None);
    for (start, piece) in (0..).step_by(PIECE).zip(text.chunks(PIECE)) {
        // Most pieces have only numbers, and a search that never stops early is made with vectors.
        if closer.is_none() && !piece.iter().fold(false, |any, &byte| any | opens(byte)) {
            end = piece.iter().rposition(|&it| terminates(it)).map_or(end, |last| start + last + 1);
            continue;
        }
        for (offset, &byte) in (start..).zip(piece) {
            match closer {
                None if terminates(byte) => end = offset + 1,
                None if opens(byte) => closer = Some(byte),
                Some(awaited) if awaited == byte => closer = None,
                _ => {}
            }
        }
    }
    end
}

/// The comments between the tokens of `text`. One that touches a string belongs to that.
pub(super) fn comments(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut lexer = Lexer::new(text, None);
    std::iter::from_fn(move || {
        while !lexer.is_at_comment() && lexer.next() != Token::End {}
        lexer.comment()
    })
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a [u8], budget: Option<&'a Budget>) -> Self {
        Self { text, offset: 0, budget, comments: 0 }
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

    #[cold]
    fn must_stop(&self) -> bool {
        self.budget.is_some_and(|budget| budget.or_stop(budget.poll()).is_none())
    }

    #[inline]
    fn advance(&mut self, length: usize) {
        let passes_mark = self.offset % BYTES_PER_POLL + length >= BYTES_PER_POLL;
        self.offset =
            if passes_mark && self.must_stop() { self.text.len() } else { self.offset + length };
    }

    /// The place in `bytes` of the first that is `wanted`.
    #[inline]
    fn find(&self, bytes: &[u8], wanted: impl Fn(u8) -> bool) -> Option<usize> {
        let mut start = 0;
        loop {
            let end = bytes.len().min(start + BYTES_PER_POLL);
            match bytes[start..end].iter().position(|&byte| wanted(byte)) {
                Some(found) => return Some(start + found),
                None if end == bytes.len() || self.must_stop() => return None,
                None => start = end,
            }
        }
    }

    /// Moves past separators, and says whether a comment comes next.
    pub fn is_at_comment(&mut self) -> bool {
        while self.rest().first().is_some_and(|&byte| is_separator(byte) || is_null(byte)) {
            self.advance(1);
        }
        self.rest().starts_with(b"%")
    }

    /// Takes the closed comment that starts here, if one does.
    pub fn comment(&mut self) -> Option<&'a [u8]> {
        let inside = self.rest().strip_prefix(b"%")?;
        let length = self.find(inside, |byte| byte == b'%')?;
        self.advance(length + 2);
        Some(&inside[..length])
    }

    /// Moves to the start of the next token, and gives its first byte.
    pub fn peek(&mut self) -> Option<u8> {
        loop {
            let byte = *self.text.get(self.offset)?;
            if is_separator(byte) || is_null(byte) {
                self.advance(1);
            } else if byte != b'%' || self.comment().is_none() {
                return Some(byte);
            } else {
                self.comments += 1;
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
        self.advance(1);
        punctuation
    }

    fn word(&mut self) -> Token<'a> {
        let rest = self.rest();
        let length = self.find(rest, ends_word).unwrap_or(rest.len());
        self.advance(length);
        Token::Word(&rest[..length])
    }

    fn string(&mut self, quote: u8) -> Token<'a> {
        let (inside, mut length) = (&self.rest()[1..], 0);
        loop {
            let Some(piece) = self.find(&self.rest()[1..], |byte| byte == quote) else {
                return self.unclosed();
            };
            self.advance(piece + 2);
            length += piece;
            if self.rest().first() != Some(&quote) {
                return Token::String(Quoted { text: &inside[..length], quote }, self.comment());
            }
            length += 2;
        }
    }

    fn unclosed(&mut self) -> Token<'a> {
        self.offset = self.text.len();
        Token::Unclosed
    }
}
