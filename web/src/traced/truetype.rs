//! A TrueType file with the tables that the library reads. It never leaves the page, and so has no
//! checksums. The crates that write fonts are larger than the rest of the binding.

pub const UNITS_PER_EM: i16 = 2048;

const FAMILY: &str = "Traced";

pub struct Glyph {
    pub character: char,
    pub advance: i16,
    /// Polygons, with y upwards.
    pub contours: Vec<Vec<[i16; 2]>>,
}

/// `glyphs` are in the order of their characters, and far fewer than 2¹⁵. Glyph 0 is added, and is
/// empty.
pub fn write(glyphs: &[Glyph]) -> Vec<u8> {
    let (count, em) = (glyphs.len() as i16 + 1, UNITS_PER_EM);
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0; 8], vec![0; 4]);
    // One subtable, for Windows and all of Unicode, in format 12.
    let mut cmap = words(&[0, 1, 3, 10, 0, 12, 12, 0]);
    cmap.extend(longs(&[16 + 12 * glyphs.len() as u32, 0, glyphs.len() as u32]));
    for (id, glyph) in (1..).zip(glyphs) {
        glyf.extend(outline(&glyph.contours));
        loca.extend(longs(&[glyf.len() as u32]));
        hmtx.extend(words(&[glyph.advance, 0]));
        cmap.extend(longs(&[glyph.character.into(), glyph.character.into(), id]));
    }
    let head = [
        longs(&[0x10000, 0, 0, 0x5F0F_3CF5]),
        words(&[0, em]),
        vec![0; 16],
        words(&[0, -em / 4, em, em, 0, 8, 2, 1, 0]),
    ];
    let hhea = [words(&[1, 0, em / 8 * 7, -em / 8]), vec![0; 26], words(&[count])];
    let maxp = words(&[0, 0x5000, count]);
    // The family and the PostScript name are the same string, in American English.
    let length = 2 * FAMILY.len() as i16;
    let mut name = words(&[0, 2, 30, 3, 1, 0x409, 1, length, 0, 3, 1, 0x409, 6, length, 0]);
    name.extend(FAMILY.encode_utf16().flat_map(u16::to_be_bytes));
    let tables = [
        (b"cmap", cmap),
        (b"glyf", glyf),
        (b"head", head.concat()),
        (b"hhea", hhea.concat()),
        (b"hmtx", hmtx),
        (b"loca", loca),
        (b"maxp", maxp),
        (b"name", name),
    ];
    let (mut directory, mut body) = (words(&[1, 0, tables.len() as i16, 128, 3, 0]), Vec::new());
    for (tag, table) in &tables {
        directory.extend(*tag);
        directory.extend(longs(&[
            0,
            (12 + 16 * tables.len() + body.len()) as u32,
            table.len() as u32,
        ]));
        body.extend(table);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    [directory, body].concat()
}

/// A simple glyph whose points are all on the curve.
fn outline(contours: &[Vec<[i16; 2]>]) -> Vec<u8> {
    let points = contours.concat();
    if points.is_empty() || i16::try_from(points.len()).is_err() {
        return Vec::new();
    }
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let bounds = [along(0).min(), along(1).min(), along(0).max(), along(1).max()];
    let mut header = vec![contours.len() as i16];
    header.extend(bounds.into_iter().flatten());
    header.extend(contours.iter().scan(-1, |last, contour| {
        *last += contour.len() as i16;
        Some(*last)
    }));
    // There are no instructions.
    header.push(0);
    let steps = |axis| {
        along(axis).scan(0, |at, next: i16| Some(next.wrapping_sub(std::mem::replace(at, next))))
    };
    [words(&header), vec![1; points.len()], words(&steps(0).chain(steps(1)).collect::<Vec<_>>())]
        .concat()
}

fn words(values: &[i16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

fn longs(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}
