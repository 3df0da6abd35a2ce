//! Loads XML for companion files, configuration files, S1000D modules and the validator.
//!
//! A DOCTYPE is accepted. Its internal entities are expanded and its defaults for attributes are
//! applied; nothing is ever fetched.

mod defaults;
mod encoding;
mod guard;
mod iso_entities;
mod names;
mod subset;

use std::{
    borrow::Cow,
    cell::{OnceCell, RefCell},
    collections::HashMap,
};

pub(crate) use names::{is_name, is_qualified_name, leading_name};
pub(crate) use roxmltree::{Attribute, Document, Node};

use crate::base::{Budget, Error, ErrorKind, Limit, Location, Reservation, Result, Warnings};

/// Bytes between the remembered positions from which lines and columns are counted.
const CHECKPOINT_STRIDE: usize = 256;
/// What a node of the tree counts for against [`Limit::XmlBytes`].
const BYTES_PER_NODE: u64 = 16;
/// The memory that a node or an attribute takes in the tree, and in what a reader makes of it.
const MEMORY_PER_ITEM: u64 = 400;
/// The same for a byte of text, of which a list of numbers is the worst.
const MEMORY_PER_BYTE: u64 = 16;

/// The text of an XML file, from which its [`Document`] borrows.
pub(crate) struct Source<'a> {
    text: Cow<'a, str>,
    /// What is parsed in place of the text, if its internal subset needs that.
    rewritten: Option<defaults::Rewritten>,
    budget: &'a Budget,
    /// The text, the tree, and what is read from the tree.
    held: RefCell<Reservation>,
    checkpoints: OnceCell<Vec<Position>>,
}

impl<'a> Source<'a> {
    /// Decodes UTF-8, UTF-16 or the encoding that the XML declaration names.
    pub fn decode(bytes: &'a [u8], budget: &'a Budget) -> Result<Self> {
        Self::decode_and_edit(bytes, budget, |_| Ok(None))
    }

    /// Like [`Self::decode`], for a file that may use the character entities of an external DTD.
    pub fn decode_with_iso_entities(
        bytes: &'a [u8],
        budget: &'a Budget,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        Self::decode_and_edit(bytes, budget, |text| iso_entities::replace(text, budget, warnings))
    }

    fn decode_and_edit(
        bytes: &'a [u8],
        budget: &'a Budget,
        edit: impl FnOnce(&str) -> Result<Option<String>>,
    ) -> Result<Self> {
        budget.check(Limit::XmlBytes, bytes.len() as u64)?;
        let held = RefCell::new(budget.reserve(bytes.len() as u64 * MEMORY_PER_BYTE)?);
        let text = encoding::decode(bytes)?;
        let text = edit(&text)?.map_or(text, Cow::Owned);
        let rewritten = defaults::apply(&text, budget)?;
        Ok(Self { text, rewritten, budget, held, checkpoints: OnceCell::new() })
    }

    pub fn budget(&self) -> &'a Budget {
        self.budget
    }

    /// The system identifier of each entity that the internal subset declares with `NDATA`.
    pub fn unparsed_entities(&self) -> Result<HashMap<String, String>> {
        Ok(subset::read(&self.text, self.budget)?.unwrap_or_default().unparsed_entities)
    }

    /// Gives up the text, but not the memory that was reserved for what is read from it.
    pub fn into_reservation(self) -> Reservation {
        self.held.into_inner()
    }

    /// The children of `parent`. They end early if the budget runs out, so a reader polls it last.
    pub fn children<'n, 'i>(
        &self,
        parent: Node<'n, 'i>,
    ) -> impl Iterator<Item = Node<'n, 'i>> + use<'a, 'n, 'i> {
        let budget = self.budget;
        parent.children().take_while(move |child| budget.allows(64 + child.range().len()))
    }

    /// Builds the tree, which is no deeper than [`Limit::Nesting`].
    pub fn parse(&self) -> Result<Document<'_>> {
        let text = self.parsed_text();
        let size = guard::check(text, self.budget, &|offset| self.location_at(offset))?;
        let bytes = size.bytes.max(self.text.len() as u64).saturating_mul(MEMORY_PER_BYTE);
        let items = size.items.saturating_mul(MEMORY_PER_ITEM);
        self.held.borrow_mut().resize(bytes.saturating_add(items))?;
        let options = roxmltree::ParsingOptions {
            allow_dtd: true,
            nodes_limit: self.most_nodes() as u32,
            entity_resolver: None,
        };
        let document = Document::parse_with_options(text, options).map_err(|e| self.explain(&e))?;
        self.budget.poll()?;
        self.check_nesting(&document)?;
        Ok(document)
    }

    fn most_nodes(&self) -> u64 {
        (self.budget.limits().get(Limit::XmlBytes) / BYTES_PER_NODE).clamp(1 << 16, u32::MAX.into())
    }

    fn parsed_text(&self) -> &str {
        self.rewritten.as_ref().map_or(&self.text, |rewritten| &rewritten.text)
    }

    /// Where `node` starts.
    pub fn location(&self, node: Node<'_, '_>) -> Location {
        self.location_at(node.range().start)
    }

    /// The line and column of a byte of the parsed text, in about constant time after the first
    /// call.
    pub fn location_at(&self, offset: usize) -> Location {
        let offset = self.rewritten.as_ref().map_or(offset, |it| it.original_offset(offset));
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
            let checked =
                self.budget.check(Limit::Nesting, open.len() as u64).and(self.budget.tick(4));
            checked.map_err(|error| error.at(self.location(element)))?;
        }
        Ok(())
    }

    fn explain(&self, error: &roxmltree::Error) -> Error {
        use roxmltree::Error as Xml;
        let location = match error {
            Xml::NodesLimitReached => {
                return self
                    .budget
                    .limits()
                    .refusal(Limit::XmlBytes, (self.most_nodes() + 1) * BYTES_PER_NODE);
            }
            Xml::UnclosedRootNode | Xml::UnexpectedEndOfStream | Xml::NoRootNode => {
                self.location_at(self.parsed_text().len())
            }
            _ => self.location_at(offset_of(self.parsed_text(), error.pos())),
        };
        let reason = error.to_string().replace(&format!(" at {}", error.pos()), "");
        malformed(&reason, location)
    }
}

fn malformed(reason: &str, location: Location) -> Error {
    let reason: String = reason.chars().take(200).collect();
    Error::new(ErrorKind::Malformed, format!("malformed XML: {reason}")).at(location)
}

/// The byte of `text` at a position that the parser gives.
fn offset_of(text: &str, position: roxmltree::TextPos) -> usize {
    let lines = text.split_inclusive('\n').take(position.row.saturating_sub(1) as usize);
    let start: usize = lines.map(str::len).sum();
    let columns = text[start..].chars().take(position.col.saturating_sub(1) as usize);
    start + columns.map(char::len_utf8).sum::<usize>()
}

/// The value of the attribute that has this name and no namespace. roxmltree's own look-up takes a
/// bare name to match in any namespace.
pub(crate) fn own_attribute<'a>(element: Node<'a, '_>, name: &str) -> Option<&'a str> {
    let is_it = |it: &Attribute<'_, '_>| it.name() == name && it.namespace().is_none();
    element.attributes().find(is_it).map(|attribute| attribute.value())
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
