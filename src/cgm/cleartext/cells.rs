//! The colours of cell arrays and patterns (ISO 8632-4, 7.5), to and from their packed form.

use super::{
    form::{Each, Form, Plain, forms, read_components},
    line::Line,
    parameters::{Parameters, Parsed},
    precision::{LocalPrecision, bits_for},
    rows,
};
use crate::cgm::{
    bits::Packer,
    colour_list::List,
    element::{CellArray, ColourList, DirectColour, PatternTable},
};

const RUN_COUNT_BITS: u8 = 32;

forms! {
    Plain for CellArray<'e>:
        |input| {
            let (corners, nx, ny) = (Each::<Plain>::read(input)?, input.get()?, input.get()?);
            let colours = read(input, nx, CellArray::ROW_PADDING)?;
            Ok(CellArray { corners, nx, ny, colours })
        },
        |array, line| {
            Each::<Plain>::write(&array.corners, line);
            write(&array.colours, [array.nx, array.ny], CellArray::ROW_PADDING, line);
        };
    Plain for PatternTable<'e>:
        |input| {
            let (index, nx, ny) = (input.get()?, input.get()?, input.get()?);
            let colours = read(input, nx, PatternTable::ROW_PADDING)?;
            Ok(PatternTable { index, nx, ny, colours })
        },
        |pattern, line| {
            line.integer(pattern.index);
            write(&pattern.colours, [pattern.nx, pattern.ny], PatternTable::ROW_PADDING, line);
        };
}

/// Reads the rows twice: first to learn how to pack them, then to do so. A row that is cut short
/// stands for any number of cells, so a list with one is kept as runs.
fn read(input: &mut Parameters<'_, '_>, nx: i32, padding: u32) -> Parsed<ColourList<'static>> {
    let local_precision = LocalPrecision::read(input)?;
    let (components, default_bits) = input.context.syntax.cell_format();
    let width = u32::try_from(nx).unwrap_or(0).max(1);
    let start = input.lexer;
    let (mut greatest, mut has_runs, mut runs, mut rows) = (0, false, 0_u64, 1);
    scan(input, width, components, |colour, count, ends_row| {
        (runs, rows) = (runs + 1, rows + u64::from(ends_row));
        greatest = colour.into_iter().fold(greatest, u32::max);
        has_runs |= count > 1;
    })?;
    let stated = if local_precision == 0 { default_bits } else { local_precision as u8 };
    let needed = stated.max(bits_for(greatest));
    let bits = [1, 2, 4, 8, 16, 24].into_iter().find(|&bits| bits >= needed).unwrap_or(32);

    input.lexer = start;
    let run_bits = u64::from(bits * components + u8::from(has_runs) * RUN_COUNT_BITS);
    let length = (runs * run_bits + rows * u64::from(padding)).div_ceil(8);
    let _packed = input.budget.or_stop(input.budget.reserve(length)).ok_or("out of memory")?;
    let mut packer = Packer::with_capacity(length as usize);
    scan(input, width, components, |colour, count, ends_row| {
        if has_runs {
            packer.push(count, RUN_COUNT_BITS);
        }
        colour[..components.into()].iter().for_each(|&component| packer.push(component, bits));
        if ends_row {
            packer.pad(padding);
        }
    })?;
    packer.pad(8);
    Ok(ColourList {
        local_precision: if local_precision == 0 { 0 } else { bits.into() },
        bits,
        components,
        run_count_bits: has_runs.then_some(RUN_COUNT_BITS),
        is_regular: true,
        data: packer.bytes.into(),
    })
}

/// Calls `run` with each colour, the cells that it fills, and whether they end a row.
fn scan(
    input: &mut Parameters<'_, '_>,
    width: u32,
    components: u8,
    mut run: impl FnMut(DirectColour, u32, bool),
) -> Parsed<()> {
    let mut column = 0;
    while input.has_number() {
        let colour = read_components(input, components)?;
        let count = if input.lexer.peek() == Some(b')') { width - column } else { 1 };
        column = (column + count) % width;
        run(colour, count, column == 0);
    }
    Ok(())
}

fn write(colours: &ColourList<'_>, size: [i32; 2], padding: u32, line: &mut Line<'_>) {
    Each::<Plain>::write(&size, line);
    LocalPrecision::write(&colours.local_precision, line);
    if let Some(list) = List::of(colours, padding) {
        rows::write(&list, &colours.data, size.map(|it| u32::try_from(it).unwrap_or(0)), line);
    }
}
