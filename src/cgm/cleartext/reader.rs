//! Streams the elements of clear text, and gets past those that are damaged.

use std::borrow::Cow;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use kurbo::Point;

use super::{
    context::Context,
    grammar,
    lexer::{self, Lexer, Token},
    names::{Name, Opcode},
    parameters::{Parameters, quoted},
};
use crate::{
    base::{Budget, Location, Origin, Reservation, Result, lean},
    cgm::{
        element::{
            Delimiter, Element, Encoding, Fault, FaultKind, Progress, Sink, Tally, reserve_decoding,
        },
        window::Window,
    },
};

/// How far into a file its first element may start.
const SNIFFED_BYTES: usize = 1 << 16;

/// UTF-16 is converted, and lines are counted, this many bytes at a time.
const PIECE: usize = 1 << 16;

/// UTF-16 in either order or else UTF-8, and the length of the byte-order mark.
fn unicode_form(bytes: &[u8]) -> (&'static encoding_rs::Encoding, usize) {
    match (encoding_rs::Encoding::for_bom(bytes), bytes) {
        (Some(found), _) => found,
        // Without a mark, the first character must be one that can lead up to BEGMF.
        (None, [b'\t'..=b'\r' | b' ' | b'%' | b';' | b'B' | b'b', 0, ..]) => (UTF_16LE, 0),
        (None, [0, b'\t'..=b'\r' | b' ' | b'%' | b';' | b'B' | b'b', ..]) => (UTF_16BE, 0),
        (None, _) => (UTF_8, 0),
    }
}

/// The text without a byte-order mark, and as UTF-8 if an editor saved it as UTF-16. `held` grows
/// by the memory that this takes.
fn decoded<'a>(bytes: &'a [u8], budget: &Budget, held: &mut Reservation) -> Result<Cow<'a, [u8]>> {
    let (encoding, mark) = unicode_form(bytes);
    if encoding == UTF_8 {
        return Ok(bytes[mark..].into());
    }
    if lean::lacks() {
        return Err(lean::refusal("clear text"));
    }
    let (mut decoder, mut text) = (encoding.new_decoder_without_bom_handling(), Vec::new());
    let mut pieces = bytes[mark..].chunks(PIECE).peekable();
    while let Some(piece) = pieces.next() {
        // Two bytes become at most three, and a pair may be left from the last piece.
        let (start, room) = (text.len(), piece.len() * 3 / 2 + 16);
        held.make_room(&mut text, room)?;
        text.resize(start + room, 0);
        let written = decoder.decode_to_utf8(piece, &mut text[start..], pieces.peek().is_none()).2;
        text.truncate(start + written);
        budget.tick(piece.len())?;
    }
    Ok(text.into())
}

/// Whether `bytes` start as a clear-text metafile does.
pub(crate) fn is_clear_text(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(SNIFFED_BYTES)];
    let text = decoded(head, &Budget::default(), &mut Reservation::detached());
    text.is_ok_and(|text| metafile_start(Lexer::new(&text, None)).is_some())
}

/// The lexer at BEGIN METAFILE, if that comes next. Each of the files that were joined may have
/// brought its byte-order mark.
fn metafile_start(mut lexer: Lexer<'_>) -> Option<Lexer<'_>> {
    lexer.pass_byte_order_mark();
    lexer.peek();
    let begins =
        matches!({ lexer }.next(), Token::Word(word) if Name::new(word).as_str() == "BEGMF");
    begins.then_some(lexer)
}

/// Streams the clear-text metafiles that `window` starts with into `sink`.
///
/// It says whether a binary metafile may follow, as `is_followed` tells from the rest of the bytes,
/// and then leaves the window at that rest. `is_utf_8` says whether the file as a whole is valid
/// UTF-8.
pub(crate) fn read(
    window: &mut dyn Window,
    is_utf_8: bool,
    is_followed: impl Fn(&[u8]) -> bool,
    budget: &Budget,
    tally: &mut Tally,
    sink: &mut dyn Sink,
) -> Result<bool> {
    let (mut context, mut progress) = (Context::default(), Progress::Unfinished);
    let (mut line, mut column, mut is_first) = (1, 1, true);
    loop {
        // UTF-16 is converted as a whole.
        while is_first && !window.is_last() && unicode_form(window.bytes()).0 != UTF_8 {
            window.widen()?;
        }
        let (bytes, mut held) = (window.bytes(), budget.reservation());
        let text = if is_first { decoded(bytes, budget, &mut held)? } else { bytes.into() };
        let is_transcoded = matches!(text, Cow::Owned(_));
        let utf_8 = is_utf_8 || is_transcoded;
        let mut reader = Reader {
            lexer: Lexer::new(&text, Some(budget)),
            cursor: Cursor { text: &text, utf_8, offset: 0, line, column },
            context,
            progress,
            has_skipped: false,
            budget,
            tally,
            sink,
        };
        // What follows a metafile is told by its first bytes, so they must be in sight too.
        let certain = &text[..text.len().saturating_sub(SNIFFED_BYTES)];
        let end = if window.is_last() { usize::MAX } else { lexer::statements_end(certain) };
        let has_ended = reader.metafiles(end)?;
        let rest = &text[reader.lexer.offset()..];
        let length = bytes.len().saturating_sub(rest.len());
        if has_ended && !is_transcoded && reader.progress.has_ended() && is_followed(rest) {
            return window.advance(length).map(|()| true);
        } else if has_ended {
            reader.comments()?;
            let has_more = reader.lexer.peek().is_some();
            reader.tally.skipped_bytes += text.len() - reader.lexer.offset();
            reader.report_end(has_more);
            return Ok(false);
        }
        reader.location();
        (line, column) = (reader.cursor.line, reader.cursor.column);
        (context, progress) = (reader.context, reader.progress);
        is_first &= length == 0;
        window.make_progress(length)?;
    }
}

struct Reader<'a, 'r> {
    lexer: Lexer<'a>,
    cursor: Cursor<'a>,
    context: Context,
    progress: Progress,
    /// Whether any of the current statement was skipped.
    has_skipped: bool,
    budget: &'r Budget,
    tally: &'r mut Tally,
    sink: &'r mut dyn Sink,
}

impl Reader<'_, '_> {
    /// Reads the statements before the offset `end`, and says whether the last metafile has ended.
    fn metafiles(&mut self, end: usize) -> Result<bool> {
        let mut points = Vec::new();
        loop {
            // A metafile that lacks END METAFILE ends where the next begins.
            let may_end = self.progress != Progress::Unfinished;
            let next = may_end.then(|| metafile_start(self.lexer)).flatten();
            if self.progress.has_ended() && next.is_none() {
                return Ok(true);
            } else if self.lexer.offset() >= end {
                return Ok(false);
            } else if let Some(next) = next {
                self.comments()?;
                self.lexer = next;
                self.report_end(false);
                let location = self.location();
                self.sink.next_metafile(Encoding::Text, location)?;
                (self.context, self.progress) = (Context::default(), Progress::Unfinished);
            }
            self.comments()?;
            if self.lexer.peek().is_none() {
                return Ok(true);
            }
            let (start, location) = (self.lexer.offset(), self.location());
            self.tally.count_element(self.budget, location)?;
            self.statement(location, &mut points)?;
            let length = self.lexer.offset() - start;
            points.clear();
            points.shrink_to(PIECE);
            match std::mem::take(&mut self.has_skipped) {
                true => self.tally.skipped_bytes += length,
                false => self.tally.read_bytes += length,
            }
        }
    }

    /// Passes on the comments that come next.
    fn comments(&mut self) -> Result<()> {
        while self.lexer.is_at_comment() {
            let location = self.location();
            let Some(comment) = self.lexer.comment() else { break };
            self.budget.tick(16).and_then(|()| self.sink.comment(comment, location))?;
        }
        Ok(())
    }

    fn location(&mut self) -> Location {
        let end = self.lexer.offset();
        while end - self.cursor.offset > PIECE && self.budget.allows(PIECE) {
            self.cursor.advance(self.cursor.offset + PIECE);
        }
        self.cursor.advance(end.min(self.cursor.offset + PIECE))
    }

    fn fault(&mut self, kind: FaultKind, origin: impl Into<Origin>, message: impl Into<String>) {
        self.sink.fault(Fault { kind, origin: origin.into(), message: message.into() });
    }

    /// Reads from the name of an element to its terminator.
    fn statement(&mut self, location: Location, points: &mut Vec<Point>) -> Result<()> {
        let message = match self.lexer.next() {
            Token::Word(word) => match Name::new(word).opcode() {
                Some(opcode) => return self.element(opcode, location, points),
                None => format!("{} is not the name of an element", quoted(word)),
            },
            Token::Terminator => return Ok(()),
            Token::Unclosed => "a string or a comment is never closed".into(),
            _ => "expected the name of an element".into(),
        };
        self.fault(FaultKind::Lost, location, message);
        self.skip_statement();
        Ok(())
    }

    fn element(&mut self, opcode: Opcode, at: Location, points: &mut Vec<Point>) -> Result<()> {
        let origin = Origin::new(opcode.kind.name, at);
        let (code, budget) = ((opcode.kind.class, opcode.kind.id), self.budget);
        let mut input = Parameters::new(code, self.lexer, &self.context, self.cursor.utf_8, budget);
        (input.incremental, input.points) = (opcode.incremental, Some(points));
        let element = match opcode.ends_defaults {
            true => Ok(Element::EndDefaults),
            false => grammar::read(opcode.kind, &mut input),
        };
        let (next, remark) = (input.peek(), input.remark);
        let length = input.lexer.offset() - self.lexer.offset();
        if input.lexer.comments != self.lexer.comments {
            let text = &self.cursor.text[self.lexer.offset()..][..length];
            for comment in lexer::comments(text) {
                budget.tick(16).and_then(|()| self.sink.comment(comment, at))?;
            }
        }
        self.lexer.move_to(input.lexer.offset());
        // The parameters also stop short when the budget runs out.
        let held = reserve_decoding(code, length, Encoding::Text, budget);
        let _held = budget.tick(length).and(held).map_err(|error| error.at(origin))?;
        let element = match element {
            Ok(element) if next.is_some() || is_closing(&element) => element,
            // The file may end in the middle of a number.
            outcome => {
                let message = outcome.err().unwrap_or_else(|| "the text ends in it".into());
                self.skip_damaged(origin, message);
                return Ok(());
            }
        };
        if let Some((kind, message)) = remark {
            self.fault(kind, origin, message);
        }
        self.context.observe(&element);
        self.progress = self.progress.after(&element);
        self.terminate(origin);
        self.sink.element(element, at)
    }

    /// Reports a parameter that cannot be read, at its own place, and moves on.
    fn skip_damaged(&mut self, element: Origin, mut message: String) {
        if matches!({ self.lexer }.next(), Token::Unclosed) {
            message = "a string or a comment is never closed".into();
        }
        let origin = Origin { location: Some(self.location()), ..element };
        self.fault(FaultKind::Lost, origin, message);
        self.skip_statement();
    }

    fn terminate(&mut self, element: Origin) {
        let mut ahead = self.lexer;
        match ahead.next() {
            Token::Terminator => self.lexer = ahead,
            Token::Word(word) if Name::new(word).opcode().is_some() => {
                self.fault(FaultKind::Harmless, element, "it has no terminator");
            }
            Token::End => self.fault(FaultKind::Harmless, element, "it has no terminator"),
            _ => {
                let origin = Origin { location: Some(self.location()), ..element };
                // A mistyped number in a list ends the list early.
                self.fault(FaultKind::Lost, origin, "the rest of the element cannot be read");
                self.skip_statement();
            }
        }
    }

    fn skip_statement(&mut self) {
        self.has_skipped = true;
        while !matches!(self.lexer.next(), Token::Terminator | Token::End) {}
    }

    fn report_end(&mut self, has_more: bool) {
        if let Some((kind, message)) = self.progress.fault(has_more) {
            let location = self.location();
            self.fault(kind, location, message);
        }
    }
}

fn is_closing(element: &Element<'_>) -> bool {
    matches!(element, Element::Delimiter(Delimiter::EndPicture | Delimiter::EndMetafile))
}

/// Counts lines and columns, moving forwards only.
struct Cursor<'a> {
    text: &'a [u8],
    utf_8: bool,
    offset: usize,
    line: u32,
    column: u32,
}

impl Cursor<'_> {
    fn advance(&mut self, to: usize) -> Location {
        for offset in self.offset..to {
            match self.text[offset] {
                b'\n' if self.text[..offset].ends_with(b"\r") => {}
                b'\n' | b'\r' => (self.line, self.column) = (self.line.saturating_add(1), 1),
                0x80..=0xbf if self.utf_8 => {}
                _ => self.column = self.column.saturating_add(1),
            }
        }
        self.offset = to;
        Location::Text { line: self.line, column: self.column }
    }
}
