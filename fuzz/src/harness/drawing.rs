//! Well-formed metafiles with any values in them, which reach deep into painting.

use testkit::{Cgm, Format, Ink, P, TileArray, data_type};
use webcgm::dom::Rect;

use super::dice::Dice;

/// The class, the ids and the parameters of elements. A digit is an enumerated value of that many
/// choices, `r` a real or VDC, `p` a point, `i` an integer, `x` an index, `n` a name, `c` a colour,
/// `d` a direct colour and `s` a string. What follows `*` repeats.
#[rustfmt::skip]
const ELEMENTS: &[(u8, &[u8], &str)] = &[
    (0, &[6], "n"), (0, &[7, 8, 9, 14, 15, 16, 17, 18, 23], ""), (0, &[13], "x"),
    (2, &[3, 4, 5, 16], "4"), (2, &[11, 12, 15], "xxrc"), (2, &[13], "xx3rrc"), (2, &[14], "x7cxx"),
    (2, &[17], "xr*i"), (2, &[19], "xnpp"),
    (3, &[3], "c"), (3, &[4, 6], "2"), (3, &[5], "pp"), (3, &[7, 8, 9, 18], "3"), (3, &[10], ""),
    (3, &[11, 12], "n"), (3, &[17], "xx"), (3, &[19], "r"), (3, &[20], "2c"),
    (4, &[1, 2, 3, 7], "pp*p"), (4, &[4], "p2s"), (4, &[5], "pp2s"), (4, &[6], "2s"),
    (4, &[8], "*p4"), (4, &[11], "pp"), (4, &[12], "pr"), (4, &[13, 17, 23], "ppp"),
    (4, &[14], "ppp2"), (4, &[15, 20], "pppr"), (4, &[16], "pppr2"), (4, &[18, 22], "ppppp"),
    (4, &[19], "ppppp2"), (4, &[21], ""), (4, &[26], "xp*ppp"),
    (5, &[1, 2, 5, 6, 9, 10, 19, 20, 21, 24, 25, 26, 27, 38, 39, 42, 45, 46], "x"),
    (5, &[3, 7, 12, 13, 15, 28, 40, 47], "r"), (5, &[4, 8, 14, 23, 29], "c"), (5, &[11], "3"),
    (5, &[16, 33], "pp"), (5, &[17], "4"), (5, &[18], "57rr"), (5, &[22, 22, 22], "7"),
    (5, &[30], "2"), (5, &[31], "p"), (5, &[34], "x*d"), (5, &[35], "*92"), (5, &[37, 44], "xx"),
    (5, &[41], "*x2"),
    (8, &[1], "nppp2"), (8, &[2], "92"), (8, &[3], "2"), (8, &[4], "nppp"), (8, &[6], "ni"),
];
const STRINGS: [&str; 6] = ["A", "", "fi gjÅ", "אב 泵 e\u{301}", "<&\"\0\x1b", "    "];

struct Author<'a, 'd> {
    dice: &'a mut Dice<'d>,
    direct: bool,
}

/// A metafile of as many elements as the dice last for.
pub fn metafile(dice: &mut Dice<'_>) -> Vec<u8> {
    let direct = dice.flag();
    let mut cgm = Cgm::new(100, 100)
        .integer_precision(32)
        .colour_index_precision(16)
        .real_precision(Format::Float64)
        .real_vdc(Format::Float64)
        .font_list(&["Helvetica", "Times-BoldItalic", "Symbol", "Other"])
        .character_set_list(&[(4, "/I"), (1, "A"), (4, "/L"), (0, "*:")]);
    if !direct {
        cgm = cgm.indexed_colour();
    }
    if dice.below(8) == 0 {
        cgm = cgm.vdc_extent(dice.point(), dice.point()).scaling_mode(dice.real());
    }
    let mut author = Author { dice, direct };
    while !author.dice.is_spent() {
        cgm = author.element(cgm);
    }
    cgm.finish()
}

pub fn paint(data: &[u8]) {
    let dice = &mut Dice::new(data);
    let side = dice.pick(&[48, 1, 7, 150]);
    let view = (dice.below(4) == 0).then(|| (dice.point(), dice.point()));
    let Some(mut document) = super::open(&metafile(dice)) else { return };
    if let Some(((x, y), (width, height))) = view {
        document.set_view(Rect::new(x, y, x + width, y + height));
    }
    super::draw(&document, side);
    for structure in document.picture().structures() {
        std::hint::black_box((structure.extent(), structure.target_rect()));
    }
}

impl Author<'_, '_> {
    fn element(&mut self, cgm: Cgm) -> Cgm {
        let rows = ELEMENTS.iter().flat_map(|row| row.1.iter().map(|&id| (row.0, id, row.2)));
        let choice = self.dice.below(rows.clone().count() + 18);
        let Some((class, id, signature)) = rows.clone().nth(choice) else {
            return self.compound(cgm, choice % 9);
        };
        let (once, repeated) = signature.split_once('*').unwrap_or((signature, ""));
        let repeats = if repeated.is_empty() { 0 } else { self.dice.below(6) };
        let codes = once.bytes().chain(repeated.bytes().cycle().take(repeats * repeated.len()));
        cgm.element(class, id, codes.flat_map(|code| self.parameter(code)).collect::<Vec<_>>())
    }

    fn parameter(&mut self, code: u8) -> Vec<P> {
        let dice = &mut *self.dice;
        vec![match code {
            b'p' => return testkit::vdc(&[dice.point()]),
            b'r' => P::Real(dice.real()),
            b'i' => P::Integer(dice.integer()),
            b'x' => P::Index(dice.integer()),
            b'n' => P::Identifier(dice.pick(&[1, 2, 3])),
            b'c' => P::Colour(ink(dice, self.direct)),
            b'd' => P::Colour(ink(dice, true)),
            b's' => P::String(dice.pick(&STRINGS).into()),
            digit => P::Enumerated(dice.below((digit - b'0').into()) as i16),
        }]
    }

    /// The elements whose parameters depend on one another.
    fn compound(&mut self, cgm: Cgm, choice: usize) -> Cgm {
        let (dice, direct) = (&mut *self.dice, self.direct);
        let inks = |dice: &mut Dice<'_>, count| dice.times(count, |dice| ink(dice, direct));
        match choice {
            0 => {
                let (order, points) = (1 + dice.below(5), dice.list(8, Dice::point));
                let mut knots = dice.times(order + points.len(), Dice::real);
                knots.sort_by(f64::total_cmp);
                let weights = dice.times(points.len(), Dice::real);
                match dice.flag() {
                    true => cgm.nurbs(order as i32, &points, &knots, dice.point(), &weights),
                    false => cgm.nubs(order as i32, &points, &knots, dice.point()),
                }
            }
            1 => {
                let lines = dice.list(4, |dice| (dice.integer(), dice.integer()));
                let directions = [dice.point(), dice.point()];
                cgm.hatch_style_definition(-1, dice.flag(), directions, dice.real(), &lines)
            }
            2 => {
                let style = dice.pick(&[1, 2, 3]);
                let vectors = dice.times(style.min(2), Dice::point);
                let stages = dice.list(4, Dice::real);
                cgm.interpolated_interior(style as i32, &vectors, &stages, &inks(dice, 4))
            }
            3 => cgm.pattern_table(1, dice.pick(&[1, 2, 4]), &inks(dice, 4)),
            4 => cgm.cell_array([(); 3].map(|()| dice.point()), 2, &inks(dice, 4)),
            5 => {
                let array = TileArray {
                    cell_path: dice.below(4) as i16,
                    tiles: [dice.integer(), dice.integer()],
                    cell_size: dice.point().into(),
                    image_offset: [dice.integer(), dice.integer()],
                    ..TileArray::new(dice.point(), [dice.integer(), dice.integer()])
                };
                let colours = [ink(dice, direct), ink(dice, direct)];
                let cgm = cgm.begin_tile_array(array);
                cgm.bitonal_tile(dice.integer(), 0, colours, &[], &[0xa5; 8]).end_tile_array()
            }
            6 => cgm.escape(45, P::Record(vec![(data_type::REAL, vec![P::Real(dice.real())])])),
            7 => {
                cgm.begin_structure(dice.pick(&STRINGS), dice.pick(&["grobject", "layer", "para"]))
            }
            _ => {
                let cgm = cgm.begin_structure("hot", "grobject").link("#a", STRINGS[4], "");
                cgm.region(dice.integer(), &dice.list(8, Dice::point))
            }
        }
    }
}

fn ink(dice: &mut Dice<'_>, direct: bool) -> Ink {
    let byte = dice.byte();
    if direct { [byte, !byte, byte << 3].into() } else { i32::from(byte % 8).into() }
}
