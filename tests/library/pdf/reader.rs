//! Follows a PDF's content as a reader would. All places are in millimetres from the lower left.

use std::collections::HashMap;

use kurbo::{Affine, Point, Rect};
use lopdf::{Dictionary, Object, ObjectId, Stream, content::Content};
use webcgm::{Pdf, Warning};

const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;

pub struct Read {
    pub file: lopdf::Document,
    pub warnings: Vec<Warning>,
}

/// Something that an operator paints, with the state that it is painted in.
#[derive(Clone, Debug, Default)]
pub struct Mark {
    /// `S`, `f`, `sh`, `Do` or `TJ`.
    pub operator: String,
    /// The bounds of a path's points, of an image, or of a glyph's baseline.
    pub bounds: Rect,
    pub curves: usize,
    /// The image, the form, the shading, the pattern or the font.
    pub object: Option<ObjectId>,
    pub character: Option<char>,
    pub colour: Vec<f64>,
    pub alpha: f64,
    pub width: f64,
    pub dashes: Vec<f64>,
    pub clips: Vec<Rect>,
    pub has_soft_mask: bool,
    /// The names of the layers that it is in.
    pub layers: Vec<String>,
    pub actual_text: Option<String>,
    pub transform: Affine,
}

pub fn numbers(objects: &[Object]) -> Vec<f64> {
    objects.iter().filter_map(|it| it.as_float().ok()).map(f64::from).collect()
}

pub fn text(object: &Object) -> String {
    match object.as_str().unwrap() {
        [0xFE, 0xFF, rest @ ..] => {
            let units: Vec<_> =
                rest.as_chunks().0.iter().map(|&it| u16::from_be_bytes(it)).collect();
            String::from_utf16(&units).unwrap()
        }
        bytes => String::from_utf8(bytes.into()).unwrap(),
    }
}

pub fn rectangle(points: &[Object]) -> Rect {
    let [x0, y0, x1, y1] = numbers(points)[..] else { panic!("no rectangle: {points:?}") };
    Rect::new(x0, y0, x1, y1).scale_from_origin(MILLIMETRES_PER_POINT)
}

impl Read {
    pub fn new(pdf: &Pdf) -> Self {
        let file = lopdf::Document::load_mem(pdf.as_bytes()).unwrap();
        Self { file, warnings: pdf.warnings().into() }
    }

    /// Follows a path of keys such as `A/D`, through any references.
    pub fn find<'a>(&'a self, mut within: &'a Dictionary, path: &str) -> Option<&'a Object> {
        let (parents, last) = path.rsplit_once('/').unwrap_or(("", path));
        for key in parents.split_terminator('/') {
            within = within.get_deref(key.as_bytes(), &self.file).ok()?.as_dict().ok()?;
        }
        within.get_deref(last.as_bytes(), &self.file).ok()
    }

    pub fn list<'a>(&'a self, within: &'a Dictionary, path: &str) -> &'a [Object] {
        self.find(within, path).map_or(&[], |it| it.as_array().unwrap())
    }

    pub fn name(&self, within: &Dictionary, path: &str) -> String {
        let name = self.find(within, path).map_or(&[][..], |it| it.as_name().unwrap());
        String::from_utf8(name.into()).unwrap()
    }

    pub fn dictionary<'a>(&'a self, object: &'a Object) -> &'a Dictionary {
        self.file.dereference(object).unwrap().1.as_dict().unwrap()
    }

    pub fn stream(&self, id: Option<ObjectId>) -> &Stream {
        self.file.get_object(id.unwrap()).unwrap().as_stream().unwrap()
    }

    pub fn catalogue(&self) -> &Dictionary {
        self.file.catalog().unwrap()
    }

    /// `number` counts from 1.
    pub fn page(&self, number: u32) -> &Dictionary {
        self.file.get_dictionary(self.file.get_pages()[&number]).unwrap()
    }

    pub fn paper(&self, number: u32) -> Rect {
        rectangle(self.list(self.page(number), "MediaBox"))
    }

    /// What the first page paints after its background.
    pub fn marks(&self) -> Vec<Mark> {
        self.marks_on(1).split_off(1)
    }

    pub fn marks_on(&self, number: u32) -> Vec<Mark> {
        let (page, base) = (self.page(number), Affine::scale(MILLIMETRES_PER_POINT));
        self.follow(self.find(page, "Contents").unwrap().as_stream().unwrap(), page, base)
    }

    /// What the form that `mark` shows paints.
    pub fn marks_in(&self, mark: &Mark) -> Vec<Mark> {
        let form = self.stream(mark.object);
        self.follow(form, &form.dict, mark.transform)
    }

    fn follow(&self, content: &Stream, owner: &Dictionary, transform: Affine) -> Vec<Mark> {
        let resource = |kind: &str, name: &Object| {
            let table = self.find(owner, &format!("Resources/{kind}")).unwrap().as_dict().unwrap();
            table.get(name.as_name().unwrap()).unwrap()
        };
        let id = |kind, name: &Object| resource(kind, name).as_reference().ok();
        // The states of fills and of strokes.
        let mut state = [(); 2].map(|()| Mark { alpha: 1.0, transform, ..Mark::default() });
        let (mut saved, mut marks, mut path, mut curves) = (Vec::new(), Vec::new(), Vec::new(), 0);
        let (mut font, mut text_matrix, mut marked) = (None, Affine::IDENTITY, Vec::new());
        for operation in Content::decode(&content.get_plain_content().unwrap()).unwrap().operations
        {
            let (operands, transform) = (&operation.operands[..], state[0].transform);
            let (values, scale) = (numbers(operands), transform.determinant().abs().sqrt());
            let matrix = || Affine::new(values[..].try_into().unwrap());
            let first = marks.len();
            let operator = operation.operator.trim_end_matches('*');
            let painted = |index: usize, bounds, object| Mark {
                operator: operator.into(),
                bounds,
                curves,
                object,
                ..state[index].clone()
            };
            let bounds =
                || path.iter().map(|&it| Rect::from_points(it, it)).reduce(|a, b| a.union(b));
            match operator {
                "q" => saved.push(state.clone()),
                "Q" => state = saved.pop().unwrap(),
                "cm" => state.iter_mut().for_each(|it| it.transform = transform * matrix()),
                "g" | "rg" => (state[0].colour, state[0].object) = (values, None),
                "G" | "RG" => state[1].colour = values,
                "scn" => state[0].object = id("Pattern", &operands[0]),
                "w" => state[1].width = values[0] * scale,
                "d" => {
                    let lengths = numbers(operands[0].as_array().unwrap());
                    state[1].dashes = lengths.iter().map(|it| it * scale).collect();
                }
                "gs" => {
                    let entries = self.dictionary(resource("ExtGState", &operands[0]));
                    state[0].has_soft_mask |= entries.has(b"SMask");
                    for (state, key) in state.iter_mut().zip([b"ca", b"CA"]) {
                        state.alpha = entries
                            .get(key)
                            .map_or(state.alpha, |it| it.as_float().unwrap().into());
                    }
                }
                "m" | "l" | "c" => {
                    path.extend(values.chunks(2).map(|it| transform * Point::new(it[0], it[1])));
                    curves += usize::from(operator == "c");
                }
                "W" => {
                    let clip = bounds().unwrap_or_default();
                    state.iter_mut().for_each(|it| it.clips.push(clip));
                }
                "f" => marks.push(painted(0, bounds().unwrap(), state[0].object)),
                "S" => marks.push(painted(1, bounds().unwrap(), None)),
                "sh" => marks.push(painted(0, Rect::ZERO, id("Shading", &operands[0]))),
                "Do" => {
                    let bounds = transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
                    marks.push(painted(0, bounds, id("XObject", &operands[0])));
                }
                "Tf" => font = id("Font", &operands[0]),
                "Tm" => text_matrix = matrix(),
                "TJ" => {
                    for (character, line) in
                        self.glyphs(font.unwrap(), operands[0].as_array().unwrap())
                    {
                        let transform = transform * text_matrix;
                        let glyph = painted(0, transform.transform_rect_bbox(line), font);
                        marks.push(Mark { character: Some(character), transform, ..glyph });
                    }
                }
                "BDC" => marked.push(match &operands[1] {
                    Object::Dictionary(span) => (false, text(span.get(b"ActualText").unwrap())),
                    name => (
                        true,
                        text(self.dictionary(resource("Properties", name)).get(b"Name").unwrap()),
                    ),
                }),
                "EMC" => drop(marked.pop().unwrap()),
                "h" | "re" | "n" | "J" | "j" | "M" | "cs" | "BT" | "Tr" | "ET" => {}
                other => panic!("unknown operator {other}"),
            }
            if matches!(operator, "f" | "S" | "n") {
                (path, curves) = (Vec::new(), 0);
            }
            for mark in &mut marks[first..] {
                mark.layers = marked.iter().filter(|it| it.0).map(|it| it.1.clone()).collect();
                mark.actual_text = marked.iter().find(|it| !it.0).map(|it| it.1.clone());
            }
        }
        assert!(saved.is_empty() && marked.is_empty() && path.is_empty());
        marks
    }

    /// The character and the baseline, in ems, of each glyph that the operand of `TJ` shows.
    fn glyphs(&self, font: ObjectId, items: &[Object]) -> Vec<(char, Rect)> {
        let font = self.file.get_dictionary(font).unwrap();
        let descendant = self.dictionary(&self.list(font, "DescendantFonts")[0]);
        let widths = numbers(self.list(descendant, "W")[1].as_array().unwrap());
        let map = self.find(font, "ToUnicode").unwrap().as_stream().unwrap().get_plain_content();
        let map = String::from_utf8(map.unwrap()).unwrap();
        let entry = |line: &str| {
            let (code, units) = line.strip_prefix('<')?.strip_suffix('>')?.split_once("><")?;
            let unit = |at| u16::from_str_radix(&units[at..at + 4], 16).unwrap();
            let character = char::decode_utf16((0..units.len()).step_by(4).map(unit)).next()?;
            Some((u16::from_str_radix(code, 16).ok()?, character.ok()?))
        };
        let characters: HashMap<_, _> = map.lines().filter_map(entry).collect();
        let (mut pen, mut glyphs) = (0.0, Vec::new());
        for item in items {
            pen -= f64::from(item.as_float().unwrap_or(0.0)) / 1e3;
            for &code in item.as_str().unwrap_or_default().as_chunks().0 {
                let code = u16::from_be_bytes(code);
                let end = pen + widths[usize::from(code) - 1] / 1e3;
                glyphs.push((characters[&code], Rect::new(pen, 0.0, end, 0.0)));
                pen = end;
            }
        }
        glyphs
    }

    /// The characters of the first page, in the order in which they are shown.
    pub fn characters(&self) -> String {
        self.marks().iter().filter_map(|mark| mark.character).collect()
    }

    /// The annotations of a page that have this subtype, from the bottom one up.
    pub fn annotations(&self, number: u32, subtype: &str) -> Vec<&Dictionary> {
        let all = self.list(self.page(number), "Annots").iter().map(|it| self.dictionary(it));
        all.filter(|it| self.name(it, "Subtype") == subtype).collect()
    }

    /// The number of a destination's page, and its rectangle unless it is the whole page.
    pub fn destination(&self, items: &[Object]) -> (u32, Option<Rect>) {
        let page = self.file.get_pages().into_iter().find(|it| items[0] == it.1.into()).unwrap().0;
        (page, (items[1].as_name().unwrap() == b"FitR").then(|| rectangle(&items[2..])))
    }
}
