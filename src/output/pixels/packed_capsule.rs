//! The compact form in which a display list holds a capsule.
//!
//! A drawing can have millions of capsules, and many have no cuts. A packed capsule therefore takes
//! 24 bytes, and its cuts, if any, go in a table that the whole batch shares. One word, the tag,
//! holds the index into that table and the flags:
//!
//! ```text
//!  31                              1   0
//! +----------------------------------+---+
//! |              shape               | s |    s: the capsule starts a new stroke in its band
//! +----------------------------------+---+
//!
//! shape 0       ROUND      both ends are round
//! shape 1       RECTANGLE  both ends are flat
//! shape 2 + i   CUT        the ends are round, and cut by entry i of the table
//! ```

use kurbo::Point;
use wide::f32x4;

use super::capsule::{Capsule, HalfPlane};

const STARTS_STROKE: u32 = 1;
const SHAPE_SHIFT: u32 = 1;

pub(super) const ROUND: u32 = 0;
pub(super) const RECTANGLE: u32 = 1;
pub(super) const CUT: u32 = 2;

/// The factors that turn `[left, top, right, bottom]` into outward bounds, and back.
///
/// *Outward bounds* are `[-left, -top, right, bottom]`. Every lane then grows with the box, so one
/// vector addition inflates a box and one vector minimum intersects two.
pub(super) const OUTWARD: f32x4 = f32x4::from_array([-1.0, -1.0, 1.0, 1.0]);

#[derive(Clone, Copy)]
pub(super) struct PackedCapsule {
    pub centre: [f32; 2],
    /// A unit vector.
    pub direction: [f32; 2],
    pub half_length: f32,
    tag: u32,
}

const _: () = assert!(size_of::<PackedCapsule>() == 24);

impl PackedCapsule {
    /// Packs `capsule`, and appends its cuts to `cut_table` if it has any.
    #[inline]
    pub fn new(capsule: &Capsule, cut_table: &mut Vec<PackedCuts>) -> Self {
        let Capsule { start, direction, length, start_cut, end_cut, is_rectangle } = capsule;
        let centre = *start + *direction * (length / 2.0);
        let is_cut = start_cut.is_some() || end_cut.is_some();
        debug_assert!(!(is_cut && *is_rectangle));
        if is_cut {
            let loss = |cut: &Option<HalfPlane>| match *cut {
                Some(cut) => CoverageLoss::new(cut, centre),
                None => CoverageLoss::NONE,
            };
            cut_table.push(PackedCuts { start: loss(start_cut), end: loss(end_cut) });
        }
        let shape = match is_rectangle {
            _ if is_cut => CUT + cut_table.len() as u32 - 1,
            true => RECTANGLE,
            false => ROUND,
        };
        debug_assert!(shape <= u32::MAX >> SHAPE_SHIFT);
        Self {
            centre: [centre.x as f32, centre.y as f32],
            direction: [direction.x as f32, direction.y as f32],
            half_length: (length / 2.0) as f32,
            tag: shape << SHAPE_SHIFT,
        }
    }

    /// [`ROUND`], [`RECTANGLE`], or [`CUT`] plus an index into the table of cuts.
    #[inline(always)]
    pub fn shape(&self) -> u32 {
        self.tag >> SHAPE_SHIFT
    }

    #[inline]
    pub fn with_starts_stroke(self, starts_stroke: bool) -> Self {
        debug_assert!(!self.starts_stroke());
        Self { tag: self.tag | (u32::from(starts_stroke) * STARTS_STROKE), ..self }
    }

    /// Whether this is the first capsule of its stroke in its band's display list.
    pub fn starts_stroke(&self) -> bool {
        self.tag & STARTS_STROKE != 0
    }

    /// The [outward bounds](OUTWARD) of all points within `radius` of the segment.
    #[inline]
    pub fn outward_bounds(&self, radius: f32) -> f32x4 {
        let Self { centre: [x, y], direction: [dx, dy], half_length, .. } = *self;
        f32x4::from_array([x, y, x, y]) * OUTWARD
            + f32x4::from_array([dx, dy, dx, dy]).abs() * half_length
            + radius
    }
}

/// The cuts at the two ends of a capsule.
pub(super) struct PackedCuts {
    pub start: CoverageLoss,
    pub end: CoverageLoss,
}

impl PackedCuts {
    pub const NONE: Self = Self { start: CoverageLoss::NONE, end: CoverageLoss::NONE };
}

/// The fraction of a pixel's coverage that a cut removes, before it is clamped to between 0 and 1.
///
/// It is 0.5 minus the pixel's signed distance in the half-plane. For a pixel at the offset
/// `(x, y)` from the capsule's centre, that is `per_x·x + per_y·y + at_centre`.
pub(super) struct CoverageLoss {
    pub per_x: f32,
    pub per_y: f32,
    pub at_centre: f32,
}

impl CoverageLoss {
    const NONE: Self = Self { per_x: 0.0, per_y: 0.0, at_centre: 0.0 };

    #[inline(always)]
    fn new(cut: HalfPlane, centre: Point) -> Self {
        Self {
            per_x: -cut.normal.x as f32,
            per_y: -cut.normal.y as f32,
            at_centre: (0.5 - cut.signed_distance(centre)) as f32,
        }
    }
}
