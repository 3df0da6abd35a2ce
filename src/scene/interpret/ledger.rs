//! Counts the memory of a model while it is built, and charges it to the budget.
//!
//! There are three parts:
//!
//! - The lists of the open picture, which are its arenas, are measured after each element.
//! - What their items point to stays with the model, and is added by the code that allocates it.
//! - The interpreter's tables are added in the same way, but are freed when their picture or their
//!   metafile ends.
//!
//! Adding cannot fail. The budget sees the total at the next [`Ledger::charge`].

use crate::{
    base::{ALLOCATION, Budget, Reservation, Result},
    cgm::element::{Control, Delimiter, Descriptor, Element, PictureDescriptor, Primitive},
    scene::model::Piece,
};

/// An entry in a tree whose nodes are half full, for the largest of the bundles.
const ENTRY: usize = 192;

pub(super) struct Ledger {
    /// What stays for as long as the model does, apart from the open picture's lists.
    model: usize,
    /// The tables and the segments of the metafile's descriptor and of the open picture.
    tables: usize,
    /// The descriptor's part of those.
    descriptor: usize,
    /// The open picture's lists, when they were last measured.
    lists: usize,
    held: Reservation,
}

impl Ledger {
    pub fn new(budget: &Budget) -> Self {
        Self { model: 0, tables: 0, descriptor: 0, lists: 0, held: budget.reservation() }
    }

    /// Adds memory that becomes a part of the model.
    pub fn add_to_model(&mut self, bytes: usize) {
        self.model = self.model.saturating_add(bytes);
    }

    /// Adds memory that is freed with the picture or the descriptor that is being read.
    pub fn add_to_tables(&mut self, bytes: usize) {
        self.tables = self.tables.saturating_add(bytes);
    }

    /// Subtracts the memory of a table entry that is replaced.
    pub fn remove_from_tables(&mut self, bytes: usize) {
        self.tables = self.tables.saturating_sub(bytes);
    }

    pub fn begin_picture(&mut self) {
        self.descriptor = self.tables;
    }

    /// `lists` is the memory of the finished picture's lists.
    pub fn end_picture(&mut self, lists: usize) {
        self.add_to_model(lists);
        (self.tables, self.lists) = (self.descriptor, 0);
    }

    pub fn end_metafile(&mut self) {
        (self.tables, self.descriptor) = (0, 0);
    }

    /// Charges the budget with all that has been added, and with the open picture's `lists`.
    #[inline]
    pub fn charge(&mut self, lists: usize) -> Result<()> {
        self.lists = lists;
        self.held.resize(self.model as u64 + self.tables as u64 + lists as u64)
    }

    /// Adds what the interpreter keeps of `element` in proportion to its length, and fails unless
    /// there is room for that and for the points that it adds to the lists.
    #[inline]
    pub fn add_element(&mut self, element: &Element<'_>, budget: &Budget) -> Result<()> {
        /// Up to this much is charged only after the element.
        const SMALL: usize = 64 << 10;
        let (model, tables) = (model_bytes(element), table_bytes(element));
        self.add_to_model(model);
        self.add_to_tables(tables);
        let lists = if let Element::Primitive(it) = element { added_list_bytes(it) } else { 0 };
        if model + tables + lists > SMALL {
            self.charge(self.lists)?;
            budget.afford(lists)?;
        }
        Ok(())
    }

    /// The memory of the finished model.
    pub fn close(mut self) -> Result<Reservation> {
        self.end_metafile();
        self.charge(0).map(|()| self.held)
    }
}

/// What the model keeps of an element outside its lists.
fn model_bytes(element: &Element<'_>) -> usize {
    /// A grid, a tile in a list that may have twice its room, a slot and a colouring.
    const TILE: usize = 640;
    /// A table of colours is made only where it is no longer than the data.
    const LONGEST_TABLE: usize = 1024;
    /// A font with its place in the catalogue.
    const FONT: usize = 160;
    let tile = |data: usize| TILE + data + data.min(LONGEST_TABLE);
    let string = |bytes: &[u8]| 3 * bytes.len() + ALLOCATION;
    match element {
        Element::Primitive(Primitive::CellArray(array)) => tile(array.colours.data.len()),
        Element::Primitive(
            Primitive::Tile { tile: it, .. } | Primitive::BitonalTile { tile: it, .. },
        ) => tile(it.data.len()) + it.raw_parameters.len(),
        Element::Delimiter(Delimiter::BeginTileArray(_)) => TILE,
        Element::Delimiter(Delimiter::BeginMetafile(it) | Delimiter::BeginPicture(it))
        | Element::Descriptor(Descriptor::MetafileDescription(it)) => string(it),
        Element::Descriptor(Descriptor::FontList(names)) => {
            names.iter().take(i16::MAX as usize).map(|name| FONT + string(name)).sum()
        }
        Element::Descriptor(Descriptor::FontProperties(properties)) => {
            let names = properties.iter().flat_map(|it| &it.value).flat_map(|it| it.strings());
            properties.len() * FONT + names.map(|name| string(name)).sum::<usize>()
        }
        Element::Picture(PictureDescriptor::LineAndEdgeTypeDefinition { dashes, .. }) => {
            ENTRY + 8 * dashes.len()
        }
        Element::Picture(PictureDescriptor::HatchStyleDefinition(style)) => {
            2 * ENTRY + 16 * style.gaps.len()
        }
        _ => 0,
    }
}

/// What the interpreter's tables keep of an element. Its lists may have twice their room.
fn table_bytes(element: &Element<'_>) -> usize {
    match element {
        Element::Picture(PictureDescriptor::LineAndEdgeTypeDefinition { dashes, .. }) => {
            ENTRY + 8 * dashes.len()
        }
        Element::Picture(PictureDescriptor::HatchStyleDefinition(style)) => {
            2 * ENTRY + 16 * style.gaps.len()
        }
        Element::Picture(
            PictureDescriptor::LineRepresentation(_)
            | PictureDescriptor::EdgeRepresentation(_)
            | PictureDescriptor::MarkerRepresentation(_)
            | PictureDescriptor::TextRepresentation(_)
            | PictureDescriptor::FillRepresentation(_),
        ) => ENTRY,
        Element::Delimiter(Delimiter::BeginProtectionRegion(_))
        | Element::Control(Control::ProtectionRegionIndicator { .. }) => ALLOCATION,
        Element::Descriptor(Descriptor::CharacterSetList(sets)) => {
            sets.iter().take(i16::MAX as usize).map(|set| ENTRY + 3 * set.tail.len()).sum()
        }
        _ => 0,
    }
}

/// The most that a primitive adds to a picture's lists.
fn added_list_bytes(primitive: &Primitive<'_>) -> usize {
    const POINT: usize = size_of::<kurbo::Point>();
    const PIECE: usize = size_of::<Piece>();
    match primitive {
        Primitive::Polyline(points)
        | Primitive::Polygon(points)
        | Primitive::Polymarker(points) => points.len() * POINT,
        Primitive::DisjointPolyline(points) | Primitive::Polybezier { points, .. } => {
            points.len() * (POINT + PIECE / 2)
        }
        Primitive::PolygonSet(vertices) => vertices.len() * (2 * POINT + PIECE),
        Primitive::NonUniformBSpline(spline) | Primitive::NonUniformRationalBSpline(spline, _) => {
            spline.points.len() * 4 * POINT
        }
        _ => 0,
    }
}
