//! Lines and areas, alone or as parts of figures, compound lines, regions and text paths.

use kurbo::{Affine, BezPath};

use super::{
    Shared,
    body::Body,
    outline::{self, Outline},
    text::CompoundPath,
};
use crate::{
    base::{Result, WarningKind},
    cgm::element::Primitive,
    scene::model::{Id, Piece, Shape, Span, Stroke},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum CompoundKind {
    Figure,
    ProtectionRegion(i32),
    Line,
    TextPath,
}

impl CompoundKind {
    fn is_closed(self) -> bool {
        matches!(self, Self::Figure | Self::ProtectionRegion(_))
    }
}

/// A compound primitive that has begun and not yet ended.
#[derive(Debug)]
pub(super) struct Compound {
    kind: CompoundKind,
    first: Id<Piece>,
    /// The first piece of the region or line that the next piece continues.
    part: Option<Id<Piece>>,
    /// The edge attributes of a CONNECTING EDGE whose end is not known yet.
    connecting: Option<Id<Stroke>>,
}

impl Body {
    /// Adds a line or a filled-area primitive.
    pub(super) fn outline(&mut self, primitive: Primitive<'_>, shared: &mut Shared) -> Result<()> {
        let is_area = outline::is_area(&primitive);
        let kind = self.compound.as_ref().map(|compound| compound.kind);
        match kind {
            Some(kind) if is_area && kind.is_closed() => self.new_region(),
            Some(_) if is_area => {
                shared.misplaced();
                return Ok(());
            }
            _ => {}
        }
        let has_edge = kind.map_or(is_area, |kind| kind == CompoundKind::Figure);
        let edge = has_edge.then(|| self.edge(shared));
        let first = self.picture.geometry.pieces.next_id();
        let mut outline = Outline {
            geometry: &mut self.picture.geometry,
            mapping: &self.mapping,
            edge,
            starts: self.compound.as_ref().is_none_or(|compound| compound.part.is_none()),
            is_line: !kind.is_some_and(CompoundKind::is_closed),
            connecting: self.compound.as_mut().and_then(|compound| compound.connecting.take()),
        };
        outline.add(primitive, shared)?;
        let pieces = self.picture.geometry.pieces.since(first);
        match &mut self.compound {
            _ if pieces.start == pieces.end => {}
            Some(_) if is_area => {}
            Some(compound) => compound.part = compound.part.or(Some(first)),
            None => self.draw_pieces(pieces, is_area, shared)?,
        }
        Ok(())
    }

    fn draw_pieces(
        &mut self,
        pieces: Span<Piece>,
        is_area: bool,
        shared: &mut Shared,
    ) -> Result<()> {
        let shape = if is_area {
            Shape::Area(pieces, self.fill(shared)?)
        } else {
            Shape::Line(pieces, self.line(shared))
        };
        let bounds = self.picture.geometry.bounds(pieces, Affine::IDENTITY, &shared.budget)?;
        self.draw(shape, bounds, shared)
    }

    pub(super) fn begin_compound(&mut self, kind: CompoundKind, shared: &mut Shared) -> Result<()> {
        self.abandon_compound(shared)?;
        let first = self.picture.geometry.pieces.next_id();
        self.compound = Some(Compound { kind, first, part: None, connecting: None });
        Ok(())
    }

    pub(super) fn connecting_edge(&mut self, shared: &mut Shared) {
        let edge = self.edge(shared);
        match &mut self.compound {
            Some(compound) if compound.kind == CompoundKind::Figure => {
                compound.connecting = compound.part.and(Some(edge));
            }
            Some(_) => {}
            None => shared.misplaced(),
        }
    }

    /// Closes the current region of a figure or a protection region.
    pub(super) fn new_region(&mut self) {
        let Some(compound) = self.compound.as_mut().filter(|it| it.kind.is_closed()) else {
            return;
        };
        let geometry = &mut self.picture.geometry;
        if let (Some(first), Some(edge)) = (compound.part.take(), compound.connecting.take()) {
            let start = geometry.start(geometry.pieces[first].curve);
            outline::connect(geometry, start, edge);
        }
    }

    /// Ends a compound primitive whose end element is missing.
    pub(super) fn abandon_compound(&mut self, shared: &mut Shared) -> Result<()> {
        if self.compound.is_none() {
            return Ok(());
        }
        shared.report.warn(WarningKind::BadElement, "a compound primitive before it has no end");
        self.end_compound(shared)
    }

    pub(super) fn end_compound(&mut self, shared: &mut Shared) -> Result<()> {
        self.new_region();
        let Some(Compound { kind, first, .. }) = self.compound.take() else {
            shared.misplaced();
            return Ok(());
        };
        let geometry = &self.picture.geometry;
        let pieces = geometry.pieces.since(first);
        match kind {
            _ if pieces.start == pieces.end => {}
            CompoundKind::Figure => self.draw_pieces(pieces, true, shared)?,
            CompoundKind::Line => self.draw_pieces(pieces, false, shared)?,
            CompoundKind::ProtectionRegion(_) if self.segment.is_some() => {
                let message = "a protection region within a segment is not applied";
                shared.report.warn(WarningKind::Unsupported, message);
            }
            CompoundKind::ProtectionRegion(index) => {
                self.regions.insert(index, pieces);
                self.state_changed();
            }
            CompoundKind::TextPath => {
                let (mut path, tolerance) = (BezPath::new(), self.mapping.size.max_side() * 1e-6);
                let pieces = geometry.pieces.slice(pieces);
                let mut held = shared.budget.reservation();
                geometry.trace(pieces, false, tolerance, &shared.budget, &mut held, &mut path)?;
                // Each curve is kept as dozens of points.
                shared.count_detail(path.elements().len().saturating_mul(32))?;
                held.add(path.elements().len().saturating_mul(CompoundPath::BYTES_PER_ELEMENT))?;
                self.text_path = CompoundPath::new(&path, self.mapping.to_nvdc());
                shared.ledger.add_to_model(self.text_path.as_ref().map_or(0, CompoundPath::bytes));
            }
        }
        Ok(())
    }
}
