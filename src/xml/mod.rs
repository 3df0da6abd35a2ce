//! Loads XML for companion files, configuration files and the validator.
//!
//! A DOCTYPE is accepted. Its internal entities are expanded; nothing is ever fetched.

mod encoding;
mod guard;
mod names;

use std::{borrow::Cow, cell::OnceCell};

pub(crate) use names::{is_name, is_qualified_name, leading_name};
pub(crate) use roxmltree::{Attribute, Document, Node};

use crate::base::{Error, ErrorKind, Limit, Limits, Location, Result};

/// Bytes between the remembered positions from which lines and columns are counted.
const CHECKPOINT_STRIDE: usize = 256;
/// What a node of the tree counts for against [`Limit::XmlBytes`].
const BYTES_PER_NODE: u64 = 16;

/// The text of an XML file, from which its [`Document`] borrows.
pub(crate) struct Source<'a> {
    text: Cow<'a, str>,
    limits: Limits,
    checkpoints: OnceCell<Vec<Position>>,
}

impl<'a> Source<'a> {
    /// Decodes UTF-8, UTF-16 or the encoding that the XML declaration names.
    pub fn decode(bytes: &'a [u8], limits: &Limits) -> Result<Self> {
        limits.check(Limit::XmlBytes, bytes.len() as u64)?;
        let text = encoding::decode(bytes)?;
        Ok(Self { text, limits: limits.clone(), checkpoints: OnceCell::new() })
    }

    /// Builds the tree, which is no deeper than [`Limit::Nesting`].
    pub fn parse(&self) -> Result<Document<'_>> {
        guard::check(&self.text, &self.limits)?;
        let most_nodes = (self.limits.get(Limit::XmlBytes) / BYTES_PER_NODE).max(1 << 16);
        let options = roxmltree::ParsingOptions {
            allow_dtd: true,
            nodes_limit: u32::try_from(most_nodes).unwrap_or(u32::MAX),
            entity_resolver: None,
        };
        let document =
            Document::parse_with_options(&self.text, options).map_err(|e| self.explain(&e))?;
        self.check_nesting(&document)?;
        Ok(document)
    }

    /// Where `node` starts.
    pub fn location(&self, node: Node<'_, '_>) -> Location {
        self.location_at(node.range().start)
    }

    /// The line and column of a byte of the decoded text, in constant time after the first call.
    pub fn location_at(&self, offset: usize) -> Location {
        let bytes = self.text.as_bytes();
        let checkpoints = self.checkpoints.get_or_init(|| {
            let ends = bytes.chunks(CHECKPOINT_STRIDE).scan(Position::START, |position, chunk| {
                *position = position.after(chunk);
                Some(*position)
            });
            std::iter::once(Position::START).chain(ends).collect()
        });
        let offset = offset.min(bytes.len());
        let index = offset / CHECKPOINT_STRIDE;
        checkpoints[index].after(&bytes[index * CHECKPOINT_STRIDE..offset]).into()
    }

    fn check_nesting(&self, document: &Document<'_>) -> Result<()> {
        let mut open = Vec::new();
        for element in document.descendants().filter(Node::is_element) {
            while open.last().is_some_and(|last| Some(*last) != element.parent()) {
                open.pop();
            }
            open.push(element);
            let checked = self.limits.check(Limit::Nesting, open.len() as u64);
            checked.map_err(|error| error.at(self.location(element)))?;
        }
        Ok(())
    }

    fn explain(&self, error: &roxmltree::Error) -> Error {
        use roxmltree::Error as Xml;
        let location = match error {
            Xml::NodesLimitReached => {
                let message = format!("more XML nodes than the {} limit allows", Limit::XmlBytes);
                return Error::new(ErrorKind::LimitExceeded(Limit::XmlBytes), message);
            }
            Xml::UnclosedRootNode | Xml::UnexpectedEndOfStream | Xml::NoRootNode => {
                self.location_at(self.text.len())
            }
            _ => Location::Text { line: error.pos().row, column: error.pos().col },
        };
        let reason = error.to_string().replace(&format!(" at {}", error.pos()), "");
        malformed(&reason, location)
    }
}

fn malformed(reason: &str, location: Location) -> Error {
    let reason: String = reason.chars().take(200).collect();
    Error::new(ErrorKind::Malformed, format!("malformed XML: {reason}")).at(location)
}

/// The line and column of a byte of `text`, counted from its start.
fn locate(text: &str, offset: usize) -> Location {
    Position::START.after(&text.as_bytes()[..offset]).into()
}

#[derive(Clone, Copy)]
struct Position {
    line: u32,
    column: u32,
}

impl Position {
    const START: Self = Self { line: 1, column: 1 };

    fn after(self, utf8: &[u8]) -> Self {
        utf8.iter().fold(self, |at, byte| match byte {
            b'\n' => Self { line: at.line.saturating_add(1), column: 1 },
            0x80..=0xBF => at,
            _ => Self { column: at.column.saturating_add(1), ..at },
        })
    }
}

impl From<Position> for Location {
    fn from(Position { line, column }: Position) -> Self {
        Self::Text { line, column }
    }
}
