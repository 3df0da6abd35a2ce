//! Fits the colour lists and the tiles of clear text to the precisions of the binary encoding.

use super::{job::Job, note::Note};
use crate::{
    base::{Budget, Reservation, Result, WarningKind},
    cgm::{
        bits::Packer,
        colour_list::{List, for_each_run},
        element::{
            Attribute, CellArray, ColourList, DataType, DirectColour, Element, Member,
            PatternTable, Primitive, Syntax, Tile, Values,
        },
    },
};

/// More readers take packed lists than runs, so runs must be this many times shorter to be chosen.
const LEAST_GAIN: u64 = 4;
const RUN_LENGTH: i32 = 6;

/// Changes what `element` leaves to the text's precisions, where those of `output` differ, and
/// gives a colour list a form that the binary encoding has. The reservation is for a new list.
#[inline]
pub(super) fn adapt(
    element: &mut Element<'_>,
    note: Option<&Note>,
    output: &Syntax,
    job: &mut Job<'_, '_>,
) -> Result<Option<Reservation>> {
    let (colours, size, padding, note) = match element {
        Element::Primitive(Primitive::CellArray(CellArray { nx, ny, colours, .. })) => {
            (colours, [*nx, *ny], CellArray::ROW_PADDING, note)
        }
        Element::Attribute(Attribute::PatternTable(PatternTable { nx, ny, colours, .. })) => {
            (colours, [*nx, *ny], PatternTable::ROW_PADDING, Some(&Note::Packed))
        }
        Element::Primitive(Primitive::Tile { tile, colour_precision }) => {
            let (_, bits) = job.input.cell_format();
            if *colour_precision == 0 && bits != output.cell_format().1 {
                *colour_precision = bits.into();
            }
            keep_run_counts(tile, &job.input, output);
            return Ok(None);
        }
        Element::Primitive(Primitive::BitonalTile { tile, .. }) => {
            keep_run_counts(tile, &job.input, output);
            return Ok(None);
        }
        _ => return Ok(None),
    };
    if colours.bits != output.cell_format().1 {
        colours.local_precision = colours.bits.into();
    }
    let size = size.map(|length| u32::try_from(length).unwrap_or(0));
    let cells = Cells { size, padding, count_bits: output.integer_bits, budget: job.budget };
    cells.repack(colours, note, job)
}

/// Without a record, the runs of a tile have counts at the integer precision.
fn keep_run_counts(tile: &mut Tile<'_>, input: &Syntax, output: &Syntax) {
    let stated = tile.parameters.iter().flat_map(Member::integers).next();
    if tile.compression == RUN_LENGTH
        && stated.is_none_or(|&bits| bits == 0)
        && input.integer_bits != output.integer_bits
    {
        let values = Values::Integers(vec![input.integer_bits.into()]);
        tile.parameters = vec![Member { data_type: DataType::Integer, values }];
    }
}

/// The shape of a colour list in the output.
struct Cells<'a> {
    size: [u32; 2],
    /// Rows start on multiples of this many bits.
    padding: u32,
    /// The bits of a run's count.
    count_bits: u8,
    budget: &'a Budget,
}

impl Cells<'_> {
    /// Makes `colours` packed or runs, as `note` says or else as suits them.
    fn repack(
        &self,
        colours: &mut ColourList<'_>,
        note: Option<&Note>,
        job: &mut Job<'_, '_>,
    ) -> Result<Option<Reservation>> {
        let is_packed = colours.run_count_bits.is_none();
        let Some(list) = List::of(colours, self.padding) else { return Ok(None) };
        let (mut runs, mut cells, mut rows) = (0_u64, 0_u64, 1_u64);
        self.for_each_run(colours, &list, |count, _, ends_row| {
            (runs, cells, rows) = (runs + 1, cells + u64::from(count), rows + u64::from(ends_row));
        })?;
        // A reader has to guess at the padding of such a list.
        if cells < u64::from(self.size[0]) * u64::from(self.size[1]) {
            job.warn(WarningKind::DamagedRaster, "it has too few cells, so its rows may shift");
        }
        let bytes = |items: u64, bits: u64| {
            items.saturating_mul(bits).saturating_add(rows * u64::from(self.padding)).div_ceil(8)
        };
        let packed_bytes = bytes(cells, list.format.cell_bits());
        let run_bytes = bytes(runs, list.format.cell_bits() + u64::from(self.count_bits));
        let as_runs = match note {
            Some(Note::Packed) => false,
            Some(Note::Runs) => true,
            _ => run_bytes * LEAST_GAIN < packed_bytes,
        };
        if is_packed && !as_runs {
            return Ok(None);
        }
        let length = if as_runs { run_bytes } else { packed_bytes };
        // The list is copied into its element's parameters.
        let held = self.budget.reserve(length.saturating_mul(2))?;
        let mut packer = Packer::with_capacity(length as usize);
        self.for_each_run(colours, &list, |count, colour, ends_row| {
            if as_runs {
                packer.push(count, self.count_bits);
            }
            for _ in (0..if as_runs { 1 } else { count }).take_while(|_| self.budget.allows(1)) {
                colour[..colours.components.into()]
                    .iter()
                    .for_each(|&it| packer.push(it, colours.bits));
            }
            if ends_row {
                packer.pad(self.padding);
            }
        })?;
        packer.pad(8);
        colours.run_count_bits = as_runs.then_some(self.count_bits);
        colours.data = packer.bytes.into();
        Ok(Some(held))
    }

    /// Calls `run` with the count and the colour of each longest run that a count can hold, and
    /// with whether it ends a row.
    fn for_each_run(
        &self,
        colours: &ColourList<'_>,
        list: &List,
        mut run: impl FnMut(u32, DirectColour, bool),
    ) -> Result<()> {
        let longest = u32::MAX >> (33 - self.count_bits);
        let mut split = |(mut count, colour): (u32, DirectColour), ends_row: bool| {
            while count > longest && self.budget.allows(1) {
                run(longest, colour, false);
                count -= longest;
            }
            run(count, colour, ends_row);
        };
        let (mut column, mut open) = (0, None::<(u32, DirectColour)>);
        for_each_run(list, &colours.data, self.size, self.budget, |_, count, colour| {
            open.take_if(|open| open.1 != colour).into_iter().for_each(|ended| split(ended, false));
            open.get_or_insert((0, colour)).0 += count;
            column += count;
            if column >= self.size[0] {
                open.take().into_iter().for_each(|ended| split(ended, true));
                column = 0;
            }
        })?;
        open.into_iter().for_each(|ended| split(ended, false));
        self.budget.tick(0)
    }
}
