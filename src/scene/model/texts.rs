//! The storage of a picture's texts. A label of one letter owns no allocation, and shares its
//! attributes with its neighbours.

use kurbo::{Affine, Size, Vec2};

use super::{
    Arena, Id, Restriction, RestrictionKind, Run, RunStyle, Setting, Span, Structure, Text,
};
use crate::base::grown_capacity;

pub(crate) type TextId = Id<StoredText>;

#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    texts: Arena<StoredText>,
    layouts: Arena<Layout>,
    runs: Arena<StoredRun>,
    styles: Arena<RunStyle>,
    owners: Arena<Id<Structure>>,
    /// The strings of all runs, end to end.
    characters: String,
}

#[derive(Clone, Debug)]
pub(crate) struct StoredText {
    position: Vec2,
    /// Of restricted text.
    size: Size,
    layout: Id<Layout>,
    runs: Span<StoredRun>,
    owners: Span<Id<Structure>>,
}

/// What a text shares with others wherever it stands.
#[derive(Clone, Debug, PartialEq)]
struct Layout {
    /// Its frame, without the translation.
    axes: Affine,
    /// The kind, and whether that is only the default.
    restriction: Option<(RestrictionKind, bool)>,
    setting: Setting,
}

#[derive(Clone, Copy, Debug)]
struct StoredRun {
    start: u32,
    end: u32,
    style: Id<RunStyle>,
    structure: Option<Id<Structure>>,
}

/// The runs of one text.
#[derive(Clone, Copy)]
pub(crate) struct Runs<'a> {
    all: &'a Texts,
    own: &'a [StoredRun],
}

impl<'a> Runs<'a> {
    pub fn len(self) -> usize {
        self.own.len()
    }

    pub fn get(self, index: usize) -> Option<Run<'a>> {
        self.own.get(index).map(|run| self.all.run(run))
    }

    pub fn iter(self) -> impl Iterator<Item = Run<'a>> + Clone {
        self.own.iter().map(move |run| self.all.run(run))
    }

    /// Their strings, end to end.
    pub fn string(self) -> &'a str {
        let ends = self.own.first().zip(self.own.last());
        ends.map_or("", |(first, last)| &self.all.characters[first.start as _..last.end as _])
    }
}

impl Texts {
    pub fn get(&self, id: TextId) -> Text<'_> {
        let StoredText { position, size, layout, runs, .. } = self.texts[id];
        let Layout { axes, restriction, setting } = &self.layouts[layout];
        Text {
            frame: axes.with_translation(position),
            restriction: restriction.map(|(kind, is_default)| Restriction {
                size,
                kind,
                is_default,
            }),
            setting,
            runs: Runs { all: self, own: self.runs.slice(runs) },
        }
    }

    /// The structures that the runs of a text name, each once.
    pub fn owners(&self, id: TextId) -> &[Id<Structure>] {
        self.owners.slice(self.texts[id].owners)
    }

    pub fn len(&self) -> usize {
        self.texts.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = Text<'_>> {
        self.texts.all().ids().map(|id| self.get(id))
    }

    /// The attributes that any run has.
    pub fn styles(&self) -> &[RunStyle] {
        &self.styles
    }

    /// Adds a text that has no runs yet.
    pub fn begin(
        &mut self,
        frame: Affine,
        restriction: Option<Restriction>,
        setting: Setting,
    ) -> TextId {
        let layout = self.layouts.intern(Layout {
            axes: frame.with_translation(Vec2::ZERO),
            restriction: restriction.map(|it| (it.kind, it.is_default)),
            setting,
        });
        self.texts.push(StoredText {
            position: frame.translation(),
            size: restriction.map_or(Size::ZERO, |it| it.size),
            layout,
            runs: self.runs.since(self.runs.next_id()),
            owners: self.owners.since(self.owners.next_id()),
        })
    }

    /// The bytes of characters that can still be stored, since their places have 32 bits.
    pub fn room(&self) -> usize {
        u32::MAX as usize - self.characters.len()
    }

    /// Adds a run to `id`, which is the last text. Its string must fit the [`room`](Self::room).
    pub fn append(
        &mut self,
        id: TextId,
        string: &str,
        style: RunStyle,
        structure: Option<Id<Structure>>,
    ) {
        let (start, capacity) = (self.characters.len(), self.characters.capacity());
        let end = start + string.len();
        if end > capacity {
            self.characters.reserve_exact(grown_capacity::<u8>(capacity, end) - start);
        }
        self.characters.push_str(string);
        let style = self.styles.intern(style);
        self.runs.push(StoredRun { start: start as u32, end: end as u32, style, structure });
        if let Some(owner) = structure.filter(|owner| !self.owners(id).contains(owner)) {
            self.owners.push(owner);
        }
        let text = &mut self.texts[id];
        (text.runs.end, text.owners.end) = (self.runs.next_id(), self.owners.next_id());
    }

    /// Follows the structures to their new places.
    pub fn renumber_structures(&mut self, moved: impl Fn(Id<Structure>) -> Id<Structure>) {
        for run in self.runs.all().ids() {
            self.runs[run].structure = self.runs[run].structure.map(&moved);
        }
        for owner in self.owners.all().ids() {
            self.owners[owner] = moved(self.owners[owner]);
        }
    }

    /// Makes `owner` the structure of every run of a text.
    pub fn give_to(&mut self, id: TextId, owner: Id<Structure>) {
        self.texts[id].runs.ids().for_each(|run| self.runs[run].structure = Some(owner));
        self.texts[id].owners = self.owners.extend([owner]);
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        let attributes = self.layouts.bytes() + self.styles.bytes() + self.owners.bytes();
        self.texts.bytes() + self.runs.bytes() + attributes + self.characters.capacity()
    }

    pub fn shrink_to_fit(&mut self) {
        self.texts.shrink_to_fit();
        self.runs.shrink_to_fit();
        self.characters.shrink_to_fit();
    }

    fn run(&self, &StoredRun { start, end, style, structure }: &StoredRun) -> Run<'_> {
        let string = &self.characters[start as usize..end as usize];
        Run { string, style: &self.styles[style], structure }
    }
}
