//! Reads the parameters of one element, a token at a time.

use std::borrow::Cow;

use kurbo::{Point, Vec2};

use super::{
    context::Context,
    form::{Form, Plain},
    lexer::{Lexer, Token},
    names::Name,
    number,
    string::{self, Spelling},
};
use crate::{
    base::Budget,
    cgm::element::{Encoding, FaultKind, RECORD_CODE, reserve_decoding},
};

/// The memory that an element needs is weighed each time that this much more of it has been read.
const BYTES_PER_WEIGHING: usize = 4 << 10;

/// A value, or a sentence on why the text holds none.
pub(super) type Parsed<T> = Result<T, String>;

/// A string, and the comment that touches its closing quote.
type Noted<'t> = (Cow<'t, [u8]>, Option<&'t [u8]>);

/// The text `'t` of an element's parameters. The element that is read from it lives for `'e`.
pub(super) struct Parameters<'t, 'e> {
    pub lexer: Lexer<'t>,
    pub context: &'t Context,
    /// Whether the file as a whole is UTF-8.
    pub utf_8: bool,
    /// Whether each point after the first is an increment.
    pub incremental: bool,
    /// Storage that the element's one list of points borrows.
    pub points: Option<&'e mut Vec<Point>>,
    /// A fault that did not stop the element from being read.
    pub remark: Option<(FaultKind, &'static str)>,
    previous: Point,
    pub budget: &'t Budget,
    /// The class and the id of the element.
    code: (u8, u8),
    /// Where its parameters start, and where they are next weighed.
    start: usize,
    next_weighing: usize,
}

/// A short form of a word from the file, for a message.
pub(super) fn quoted(word: &[u8]) -> String {
    format!("'{}'", String::from_utf8_lossy(&word[..word.len().min(40)]))
}

impl<'t, 'e> Parameters<'t, 'e> {
    pub fn new(
        code: (u8, u8),
        lexer: Lexer<'t>,
        context: &'t Context,
        utf_8: bool,
        budget: &'t Budget,
    ) -> Self {
        Self {
            lexer,
            context,
            utf_8,
            incremental: false,
            points: None,
            remark: None,
            previous: Point::ZERO,
            budget,
            code,
            start: lexer.offset(),
            next_weighing: lexer.offset() + BYTES_PER_WEIGHING,
        }
    }

    /// The parameters that the string `text` holds.
    pub fn within<'n>(&self, text: &'n [u8]) -> Parameters<'n, 'static>
    where
        't: 'n,
    {
        let lexer = Lexer::new(text, Some(self.budget));
        Parameters::new(RECORD_CODE, lexer, self.context, self.utf_8, self.budget)
    }

    pub fn remark(&mut self, kind: FaultKind, message: &'static str) {
        if kind != FaultKind::Harmless || self.remark.is_none() {
            self.remark = Some((kind, message));
        }
    }

    /// Reads a value in the plain form of its type.
    pub fn get<T>(&mut self) -> Parsed<T>
    where
        Plain: Form<'e, T>,
    {
        Plain::read(self)
    }

    /// Reads `count` values. A false count runs out of text before it can use up memory.
    pub fn repeat<T>(
        &mut self,
        count: usize,
        mut read: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        (0..count).map(|_| read(self)).collect()
    }

    /// Skips parentheses, which only group values for the eye, and gives the next byte.
    pub fn peek(&mut self) -> Option<u8> {
        while matches!(self.lexer.peek(), Some(b'(' | b')')) {
            self.lexer.next();
        }
        self.lexer.peek()
    }

    pub fn has_more(&mut self) -> bool {
        !matches!(self.peek(), None | Some(b';' | b'/'))
    }

    pub fn has_number(&mut self) -> bool {
        self.peek().is_some_and(number::starts_number)
    }

    /// Takes the next token if `accept` makes something of it.
    fn take<T>(&mut self, accept: impl FnOnce(Token<'t>) -> Option<T>) -> Option<T> {
        self.peek();
        let mut ahead = self.lexer;
        let token = ahead.next();
        if ahead.offset() >= self.next_weighing {
            self.weigh(ahead.offset())?;
        }
        accept(token).inspect(|_| self.lexer = ahead)
    }

    /// `None` if the budget has no room for the element as far as `end`. Its length is not known
    /// until it has been read.
    #[cold]
    fn weigh(&mut self, end: usize) -> Option<()> {
        let held = reserve_decoding(self.code, end - self.start, Encoding::Text, self.budget);
        self.budget.or_stop(held)?;
        self.next_weighing = end + BYTES_PER_WEIGHING;
        Some(())
    }

    fn take_word<T>(&mut self, accept: impl FnOnce(&'t [u8]) -> Option<T>) -> Option<T> {
        self.take(|token| if let Token::Word(word) = token { accept(word) } else { None })
    }

    #[cold]
    fn expected(&self, what: &str) -> String {
        let found = match { self.lexer }.next() {
            Token::Word(word) => quoted(word),
            Token::String(..) => "a string".into(),
            _ => "the end of the element".into(),
        };
        format!("expected {what}, but found {found}")
    }

    pub fn word(&mut self, what: &str) -> Parsed<&'t [u8]> {
        self.take_word(Some).ok_or_else(|| self.expected(what))
    }

    pub fn optional_keyword(&mut self, keywords: &[&str]) -> Option<usize> {
        self.take_word(|word| Name::new(word).position(keywords)).or_else(|| {
            let place = self.take_word(|word| Name::new(word).position_if_spelled_out(keywords))?;
            self.remark(FaultKind::Harmless, "a keyword is not spelled as the standard has it");
            Some(place)
        })
    }

    /// The place of the next word among `keywords`.
    pub fn keyword(&mut self, keywords: &[&str]) -> Parsed<usize> {
        self.optional_keyword(keywords)
            .ok_or_else(|| self.expected(&format!("one of {}", keywords.join(", "))))
    }

    /// A number, rounded to the nearest 32-bit float if `single`.
    pub fn number(&mut self, single: bool) -> Parsed<f64> {
        let narrowed = |value: f64| if single { f64::from(value as f32) } else { value };
        self.take_word(|word| number::parse(word).map(narrowed).filter(|it| it.is_finite()))
            .ok_or_else(|| self.expected("a number"))
    }

    /// An integer. Some producers write them as reals, so a fraction of 0 is accepted.
    pub fn integer<T: TryFrom<i64>>(&mut self) -> Parsed<T> {
        let whole = |value: f64| (value.fract() == 0.0).then_some(value as i64);
        self.take_word(|word| whole(number::parse(word)?)?.try_into().ok())
            .ok_or_else(|| self.expected("an integer in range"))
    }

    pub fn vdc(&mut self) -> Parsed<f64> {
        self.number(self.context.has_single_vdc())
    }

    pub fn point(&mut self) -> Parsed<Point> {
        let given = Vec2::new(self.vdc()?, self.vdc()?);
        self.previous = if self.incremental { self.previous + given } else { given.to_point() };
        if self.previous.is_finite() { Ok(self.previous) } else { Err("a point overflows".into()) }
    }

    /// Reads points until there are `most` or the numbers end.
    pub fn point_list(&mut self, most: usize) -> Parsed<&'e [Point]> {
        let Some(points) = self.points.take() else { return Ok(&[]) };
        points.clear();
        while points.len() < most && self.has_number() {
            points.push(self.point()?);
        }
        Ok(points)
    }

    fn noted_string(&mut self) -> Parsed<Noted<'t>> {
        self.take(|token| match token {
            Token::String(text, note) => Some((text.value(), note)),
            _ => None,
        })
        .ok_or_else(|| self.expected("a string"))
    }

    /// A string that holds further clear text.
    pub fn raw_string(&mut self) -> Parsed<Cow<'t, [u8]>> {
        Ok(self.noted_string()?.0)
    }

    pub fn string(&mut self, graphical: bool) -> Parsed<Vec<u8>> {
        let (mut text, note) = self.noted_string()?;
        if !self.context.has_wide_codes(graphical) && text.contains(&b'\r') {
            text = string::with_line_feeds(&text).into();
        }
        let spelling = if self.utf_8 { self.context.spelling(graphical) } else { Spelling::Bytes };
        Ok(string::read(text, note, spelling))
    }

    /// The hexadecimal digits up to the end of the element or of the record (6.3.6).
    pub fn bitstream(&mut self) -> Parsed<Vec<u8>> {
        let budget = self.budget;
        let pieces = std::iter::from_fn(|| self.take_word(Some)).flat_map(|it| it.chunks(1 << 16));
        let digits = pieces.take_while(|piece| budget.allows(piece.len())).flatten().copied();
        string::from_hex(digits.filter(|&byte| !super::lexer::is_null(byte)))
            .ok_or_else(|| "a bitstream holds more than hexadecimal digits".into())
    }
}
