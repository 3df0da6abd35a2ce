//! Counts the memory of a model while it is built.
//!
//! A picture's lists are measured after each element. What their items point to, and what the
//! interpreter keeps in tables, is entered by the code that makes it.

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

    /// Enters memory that becomes a part of the model.
    pub fn keep(&mut self, bytes: usize) {
        self.model = self.model.saturating_add(bytes);
    }

    /// Enters memory that is freed with the picture or the descriptor that is being read.
    pub fn lend(&mut self, bytes: usize) {
        self.tables = self.tables.saturating_add(bytes);
    }

    /// Takes back what was lent to an entry that is replaced.
    pub fn recover(&mut self, bytes: usize) {
        self.tables = self.tables.saturating_sub(bytes);
    }

    pub fn begin_picture(&mut self) {
        self.descriptor = self.tables;
    }

    /// `lists` is the memory of the finished picture's lists.
    pub fn end_picture(&mut self, lists: usize) {
        self.keep(lists);
        (self.tables, self.lists) = (self.descriptor, 0);
    }

    pub fn end_metafile(&mut self) {
        (self.tables, self.descriptor) = (0, 0);
    }

    /// Charges the budget with all that has been entered, and with the open picture's `lists`.
    #[inline]
    pub fn settle(&mut self, lists: usize) -> Result<()> {
        self.lists = lists;
        self.held.resize(self.model as u64 + self.tables as u64 + lists as u64)
    }

    /// Enters what the interpreter keeps of `element` in proportion to its length, and fails unless
    /// there is room for that and for the points that it adds to the lists.
    #[inline]
    pub fn admit(&mut self, element: &Element<'_>, budget: &Budget) -> Result<()> {
        /// Up to this much is charged only after the element.
        const SLIGHT: usize = 64 << 10;
        let (kept, lent) = (kept_of(element), lent_to(element));
        self.keep(kept);
        self.lend(lent);
        let listed = if let Element::Primitive(it) = element { listed_of(it) } else { 0 };
        if kept + lent + listed > SLIGHT {
            self.settle(self.lists)?;
            budget.afford(listed)?;
        }
        Ok(())
    }

    /// The memory of the finished model.
    pub fn close(mut self) -> Result<Reservation> {
        self.end_metafile();
        self.settle(0).map(|()| self.held)
    }
}

/// What the model keeps of an element outside its lists.
fn kept_of(element: &Element<'_>) -> usize {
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
fn lent_to(element: &Element<'_>) -> usize {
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
fn listed_of(primitive: &Primitive<'_>) -> usize {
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
