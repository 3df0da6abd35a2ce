//! Reading order for texts that a producer has cut into pieces, as for kerning.
//!
//! A text is followed by the one that starts near its end, on the same line and in the same
//! direction. The two are one *word* if the gap is less than a space, and two words of one *phrase*
//! if it is less than about two spaces.

use std::iter::successors;

use kurbo::Rect;

use crate::{
    base::{BoxIndex, Budget, Reservation, Result},
    paint::{Scene, TextBox},
    scene::{
        model::{Id, Picture, Primitive, Shape, Span, Structure},
        overlay::Cursor,
    },
};

/// The widest gap within a word, in heights. Helvetica's space is 0.24, and its digits 0.48.
const WORD_GAP: f64 = 0.2;
/// The widest gap within a phrase. Courier's space is 0.57.
const PHRASE_GAP: f64 = 0.6;
/// How far two cells may overlap, as slanted and kerned ones do.
const OVERLAP: f64 = 0.35;
/// How far the middles of two texts on a line may be apart. A superscript is on the line.
const LINE_OFFSET: f64 = 0.4;
/// How far apart two copies of a text may be, as its shadow is, if that is under half its width.
const SAME_PLACE: f64 = 0.25;
/// The cosine of the greatest angle between two texts on a line.
const PARALLEL: f64 = 0.995;
/// The most texts that are looked at around one, which keeps a pile of them from costing its
/// square.
pub(super) const MOST_NEIGHBOURS: usize = 64;
/// In bytes. Nothing longer is a callout.
const LONGEST: usize = 100;

/// A text primitive that is not blank.
pub(super) struct Piece<'a> {
    pub primitive: Id<Primitive>,
    pub place: TextBox,
    string: &'a str,
    structure: Option<Id<Structure>>,
    is_visible: bool,
    /// Whether a structure holds a part of it (3.2.1.7).
    has_substrings: bool,
    next: Option<Step>,
    previous: Option<Step>,
}

/// The way from a piece to its neighbour.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Step {
    /// The gap in heights, or 0 within a word. The nearest neighbour has the least step.
    gap: f64,
    /// Whether the two are in different structures, as the same text in two layers is.
    is_foreign: bool,
    to: usize,
}

/// The texts of a picture.
pub(super) struct Lettering<'a> {
    picture: &'a Picture,
    /// In painting order.
    pub pieces: Vec<Piece<'a>>,
    pub index: BoxIndex<usize>,
    _held: Reservation,
}

/// Pieces that read as one.
#[derive(Clone)]
pub(super) struct Word {
    /// Without white space around it. `None` if it is too long, or cannot be put into an object.
    pub text: Option<String>,
    pub place: TextBox,
    /// Those of its pieces that one object can hold: the first, and those next to it in the file.
    pub primitives: Span<Primitive>,
    /// The innermost structure around those.
    pub structure: Option<Id<Structure>>,
}

impl Word {
    /// This word and then `other`, with `separator` between them.
    pub fn joined(mut self, separator: &str, other: &Self, picture: &Picture) -> Self {
        let texts = self.text.zip(other.text.as_deref());
        let text = texts.map(|(own, other)| own + separator + other);
        self.text = text.filter(|text| text.len() <= LONGEST);
        let upright = self.place.view_of(&other.place, other.place.upright);
        self.place.upright = self.place.upright.union(upright);
        self.place.extent = self.place.extent.union(other.place.extent);
        let (own, others) = (self.primitives, other.primitives);
        if (own.end == others.start || others.end == own.start)
            && self.structure == other.structure
            && picture.structures_before(own.start) == picture.structures_before(others.start)
        {
            self.primitives =
                Span { start: own.start.min(others.start), end: own.end.max(others.end) };
        }
        self
    }
}

/// The words that stand side by side on a line.
pub(super) struct Phrase<'a> {
    pub picture: &'a Picture,
    pub words: Vec<Word>,
}

impl<'a> Lettering<'a> {
    /// What a piece takes as a word, in the longest phrase, and on its way into the index.
    const BYTES_PER_PIECE: usize = 2 * size_of::<Word>() + LONGEST + 64;

    pub fn new(scene: &Scene<'a>) -> Result<Self> {
        let Scene { picture, overlay, budget, .. } = *scene;
        let (mut pieces, mut held) = (Vec::new(), budget.reservation());
        let mut cursor = Cursor::new(overlay, picture);
        for (id, primitive) in picture.primitives.all().ids().zip(picture.primitives.iter()) {
            budget.tick(1)?;
            let Shape::Text(text) = primitive.shape else { continue };
            let computed = cursor.at(primitive.structure);
            let (runs, place) = (picture.texts.get(text).runs, scene.text_box(text, computed)?);
            if runs.string().trim().is_empty() || !place.upright.height().is_normal() {
                continue;
            }
            held.add(Self::BYTES_PER_PIECE)?;
            held.make_room(&mut pieces, 1)?;
            pieces.push(Piece {
                primitive: id,
                place,
                string: runs.string(),
                structure: primitive.structure,
                is_visible: computed.visible,
                has_substrings: picture
                    .texts
                    .owners(text)
                    .iter()
                    .any(|&it| Some(it) != primitive.structure),
                next: None,
                previous: None,
            });
        }
        let mut lettering =
            Self { picture, index: index_of(&pieces, budget)?, pieces, _held: held };
        lettering.drop_overprinted(budget)?;
        for from in 0..lettering.pieces.len() {
            budget.tick(16 * MOST_NEIGHBOURS)?;
            lettering.link(from);
        }
        Ok(lettering)
    }

    /// Keeps only the top copy of a text that is drawn several times, as for a halo or for weight.
    fn drop_overprinted(&mut self, budget: &Budget) -> Result<()> {
        let is_covered = |(index, piece): (usize, &Piece<'_>)| {
            let (middle, size) = (piece.place.extent.center(), piece.place.upright.size());
            let reach = (SAME_PLACE * size.height).min(0.5 * size.width);
            let is_copy = |other: &Piece<'_>| {
                other.place.extent.center().distance(middle) < reach
                    && other.structure == piece.structure
                    && other.string == piece.string
            };
            budget.tick(MOST_NEIGHBOURS * (16 + piece.string.len() / 16))?;
            let mut near = self.index.near(Rect::from_points(middle, middle)).take(MOST_NEIGHBOURS);
            Ok(near.any(|other| other > index && is_copy(&self.pieces[other])))
        };
        let covered = self.pieces.iter().enumerate().map(is_covered).collect::<Result<Vec<_>>>()?;
        if covered.contains(&true) {
            let mut covered = covered.into_iter();
            self.pieces.retain(|_| covered.next() == Some(false));
            self.index = index_of(&self.pieces, budget)?;
        }
        Ok(())
    }

    /// Makes a piece the one before its nearest follower, unless another is nearer to that.
    fn link(&mut self, from: usize) {
        let place = self.pieces[from].place;
        let (Rect { x1, y0, y1, .. }, height) = (place.upright, place.upright.height());
        let ahead = Rect::new(x1 - OVERLAP * height, y0, x1 + PHRASE_GAP * height, y1);
        let near = self.index.near(place.frame().transform_rect_bbox(ahead)).take(MOST_NEIGHBOURS);
        let steps = near.filter_map(|to| self.step(from, to));
        let Some(step) = steps.reduce(|one, other| if other < one { other } else { one }) else {
            return;
        };
        let (back, rival) = (Step { to: from, ..step }, self.pieces[step.to].previous);
        if rival.is_none_or(|rival| back < rival) {
            rival.iter().for_each(|rival| self.pieces[rival.to].next = None);
            (self.pieces[from].next, self.pieces[step.to].previous) = (Some(step), Some(back));
        }
    }

    fn step(&self, from: usize, to: usize) -> Option<Step> {
        let (one, other) = (&self.pieces[from], &self.pieces[to]);
        let (first, second) =
            (one.place.upright, one.place.view_of(&other.place, other.place.upright));
        let height = first.height().max(second.height());
        let gap = (second.x0 - first.x1) / height;
        let follows = one.is_visible == other.is_visible
            && one.place.direction.dot(other.place.direction) > PARALLEL
            && first.height().min(second.height()) > 0.4 * height
            && (second.center().y - first.center().y).abs() < LINE_OFFSET * height
            && (-OVERLAP..PHRASE_GAP).contains(&gap)
            && second.x0 > first.center().x.min(first.x1 - 0.5 * second.width());
        let is_spaced = one.string.ends_with(char::is_whitespace)
            || other.string.starts_with(char::is_whitespace);
        let gap = if gap < WORD_GAP && !is_spaced { 0.0 } else { gap.max(WORD_GAP) };
        (follows && from != to).then_some(Step {
            gap,
            is_foreign: one.structure != other.structure,
            to,
        })
    }

    /// Each piece is in at most one. Letters that go round in a ring are in none.
    pub fn phrases(&self) -> impl Iterator<Item = Phrase<'a>> {
        self.pieces.iter().filter(|piece| piece.previous.is_none()).map(|first| {
            let mut words: Vec<Word> = Vec::new();
            for piece in successors(Some(first), |it| Some(&self.pieces[it.next?.to])) {
                let (own, continues) =
                    (self.word(piece), piece.previous.is_some_and(|it| it.gap == 0.0));
                let start = words.pop_if(|_| continues);
                words.push(start.map_or(own.clone(), |start| start.joined("", &own, self.picture)));
            }
            Phrase { picture: self.picture, words }
        })
    }

    fn word(&self, piece: &Piece<'_>) -> Word {
        let text =
            Some(piece.string.trim()).filter(|it| it.len() <= LONGEST && !piece.has_substrings);
        Word {
            text: text.map(String::from),
            place: piece.place,
            primitives: Span { start: piece.primitive, end: Id::new(piece.primitive.index() + 1) },
            structure: piece.structure,
        }
    }
}

fn index_of(pieces: &[Piece<'_>], budget: &Budget) -> Result<BoxIndex<usize>> {
    BoxIndex::new(pieces.iter().map(|piece| piece.place.extent).enumerate().collect(), budget)
}
