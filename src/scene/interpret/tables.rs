//! The tables of a picture: colours, bundles, line types, hatch styles and patterns.

use std::{collections::BTreeMap, sync::Arc};

use super::{
    Report, Shared, cells,
    state::Bundled,
    vdc_mapping::{Length, VdcMapping},
};
use crate::{
    base::{ALLOCATION, Colour, Result, WarningKind},
    cgm::element::{
        self, ColourSpecifier, DirectColour, FillRepresentation, HatchStyleDefinition, Modes,
        PatternTable, PictureDescriptor, Representation, SpecificationMode, TextRepresentation,
    },
    scene::model::{Definitions, HatchStyle, LineType, Palette, Pattern, Revision},
};

/// The most cells in a pattern. T.20.32 allows 32 by 32.
const LARGEST_PATTERN: i64 = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Tables {
    pub palette: Palette,
    pub line_bundles: BTreeMap<i32, Bundled>,
    pub edge_bundles: BTreeMap<i32, Bundled>,
    pub marker_bundles: BTreeMap<i32, Bundled>,
    pub text_bundles: BTreeMap<i32, TextRepresentation>,
    pub fill_bundles: BTreeMap<i32, FillRepresentation>,
    line_types: Definitions<(Length, Vec<i32>)>,
    hatch_styles: Definitions<(HatchStyleDefinition, SpecificationMode)>,
    /// Counts the definitions of those two.
    pub definitions: Revision,
    patterns: BTreeMap<i32, Arc<PatternEntry>>,
    /// Counts the changes to the colour table and the pattern table.
    pub revision: u64,
}

/// The length and the colour of a run of cells.
type PatternRun = (u32, ColourSpecifier);

/// A pattern whose colours are looked up when it is used.
#[derive(Debug)]
pub(super) struct PatternEntry {
    columns: u32,
    rows: u32,
    runs: Vec<PatternRun>,
    /// The bits of a component of a direct colour, if the pattern has a precision of its own.
    local_bits: Option<u8>,
}

impl PatternEntry {
    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&*self.runs) + 3 * ALLOCATION
    }

    pub fn cell_count(&self) -> usize {
        self.columns as usize * self.rows as usize
    }
}

impl Tables {
    /// How many entries a clone copies.
    pub fn weight(&self) -> usize {
        let bundles = [&self.line_bundles, &self.edge_bundles, &self.marker_bundles];
        let dashes = self.line_types.values().map(|(_, dashes)| 8 + dashes.len());
        let hatches = self.hatch_styles.values().map(|(style, _)| 16 + style.gaps.len());
        let others = [self.text_bundles.len(), self.fill_bundles.len(), self.patterns.len()];
        bundles.map(BTreeMap::len).into_iter().chain(others).chain(dashes).chain(hatches).sum()
    }

    pub fn colour(&self, colour: ColourSpecifier) -> Colour {
        match colour {
            ColourSpecifier::Indexed(index) => self.palette.indexed(index),
            ColourSpecifier::Direct(raw) => self.palette.direct(raw),
        }
    }

    pub fn describe(&mut self, element: PictureDescriptor<'_>, modes: &Modes, report: &mut Report) {
        let define = |table: &mut BTreeMap<_, _>, bundle: Representation, mode| {
            let Representation { index, kind, size, colour } = bundle;
            table.insert(index, Bundled { kind, size: Some(Length::new(size, mode)), colour });
        };
        match element {
            PictureDescriptor::LineRepresentation(bundle) => {
                define(&mut self.line_bundles, bundle, modes.line_width);
            }
            PictureDescriptor::EdgeRepresentation(bundle) => {
                define(&mut self.edge_bundles, bundle, modes.edge_width);
            }
            PictureDescriptor::MarkerRepresentation(bundle) => {
                define(&mut self.marker_bundles, bundle, modes.marker_size);
            }
            PictureDescriptor::TextRepresentation(bundle) => {
                self.text_bundles.insert(bundle.index, bundle);
            }
            PictureDescriptor::FillRepresentation(bundle) => {
                self.fill_bundles.insert(bundle.index, bundle);
            }
            PictureDescriptor::LineAndEdgeTypeDefinition { index, cycle, dashes } => {
                if dashes.iter().any(|&length| length < 0) {
                    report.warn(WarningKind::BadValue, "a negative length is taken as zero");
                }
                let cycle = Length::new(cycle, modes.line_width);
                self.line_types.define(index, self.definitions.advance(), (cycle, dashes));
            }
            PictureDescriptor::HatchStyleDefinition(style) => {
                let revision = self.definitions.advance();
                self.hatch_styles.define(style.index, revision, (*style, modes.interior_style));
            }
            _ => {}
        }
    }

    pub fn define_colours(&mut self, start: u32, colours: &[DirectColour], shared: &mut Shared) {
        self.revision += 1;
        for (index, &raw) in (start..Palette::INDEXES).zip(colours) {
            // The old colours stay with any raster that has them.
            shared.ledger.add_to_model(self.palette.define(index, self.palette.direct(raw)));
        }
        if u64::from(start) + colours.len() as u64 > u64::from(Palette::INDEXES) {
            let message = format!("indexes from {} on are not kept", Palette::INDEXES);
            shared.report.warn(WarningKind::Unsupported, message);
        }
    }

    pub fn define_pattern(&mut self, table: &PatternTable<'_>, shared: &mut Shared) -> Result<()> {
        let count = i64::from(table.nx) * i64::from(table.ny);
        let (mut runs, mut filled) = (Vec::new(), 0);
        if (1..=LARGEST_PATTERN).contains(&count) {
            // A run takes a bit or more, and its list may have twice the room.
            let most = (count as usize).min(table.colours.data.len().saturating_mul(8));
            shared.budget.afford(2 * most * size_of::<PatternRun>())?;
            cells::pattern_runs(table, &shared.budget, |length, colour| {
                filled += i64::from(length);
                runs.push((length, colour));
            })?;
        }
        if runs.is_empty() || filled != count {
            let message = "its size is out of range or its cells are missing, so it is skipped";
            shared.report.warn(WarningKind::BadValue, message);
            return Ok(());
        }
        self.revision += 1;
        runs.shrink_to_fit();
        let (columns, rows) = (table.nx.unsigned_abs(), table.ny.unsigned_abs());
        let local_bits = (table.colours.local_precision != 0).then_some(table.colours.bits);
        let entry = PatternEntry { columns, rows, runs, local_bits };
        shared.ledger.add_to_tables(entry.bytes());
        let replaced = self.patterns.insert(table.index, Arc::new(entry)).and_then(Arc::into_inner);
        shared.ledger.remove_from_tables(replaced.map_or(0, |entry| entry.bytes()));
        Ok(())
    }

    pub fn pattern_entry(&self, index: i32) -> Option<&PatternEntry> {
        self.patterns.get(&index).map(Arc::as_ref)
    }

    pub fn pattern_indexes(&self) -> Vec<i32> {
        self.patterns.keys().copied().collect()
    }

    /// `entry` in the colours that are in force.
    pub fn pattern(&self, entry: &PatternEntry, transparent: Option<ColourSpecifier>) -> Pattern {
        let cells = (entry.runs.iter()).flat_map(|&(length, colour)| {
            let colour = match (colour, entry.local_bits) {
                _ if Some(colour) == transparent => Colour::TRANSPARENT,
                (ColourSpecifier::Direct(raw), Some(bits))
                    if u32::MAX >> (32 - bits) != self.palette.largest =>
                {
                    self.palette.direct_at(raw, bits)
                }
                _ => self.colour(colour),
            };
            std::iter::repeat_n(colour, length as usize)
        });
        Pattern { columns: entry.columns, rows: entry.rows, cells: cells.collect() }
    }

    pub fn has_line_type(&self, index: i32) -> bool {
        (1..=15).contains(&index) || self.line_types.defines(index)
    }

    pub fn line_types(&self, mapping: &VdcMapping, nominal: f64) -> Definitions<LineType> {
        let resolve = |(cycle, dashes): &(Length, Vec<i32>)| LineType {
            cycle: mapping.length(*cycle, nominal).abs(),
            lengths: dashes.iter().map(|&length| f64::from(length.max(0))).collect(),
        };
        self.line_types.map(resolve)
    }

    pub fn hatch_styles(&self, mapping: &VdcMapping, nominal: f64) -> Definitions<HatchStyle> {
        let resolve = |(style, mode): &(HatchStyleDefinition, SpecificationMode)| {
            let [ax, ay, bx, by] = style.directions.map(|size| Length::new(size, *mode));
            let gaps = style.gaps.iter().map(|&gap| f64::from(gap.max(0)));
            HatchStyle {
                cross: style.style == element::HatchStyle::CrossHatch,
                directions: [[ax, ay], [bx, by]].map(|vector| mapping.offset(vector, nominal)),
                duty_cycle: mapping.length(Length::new(style.cycle, *mode), nominal).abs(),
                lines: gaps.zip(style.line_types.iter().copied()).collect(),
            }
        };
        self.hatch_styles.map(resolve)
    }
}
