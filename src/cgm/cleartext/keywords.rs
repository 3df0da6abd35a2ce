//! The names of enumerated values (ISO 8632-4, clause 7), in the order of their binary codes.

use super::{
    form::{Form, Members, Plain, Rest},
    line::Line,
    names::Name,
    parameters::{Parameters, Parsed},
};
use crate::cgm::element::*;

/// Gives an enumerated type its keywords, in its plain form or in a form of its own.
macro_rules! keywords {
    ($($form:ident for $type:ty: $($keyword:literal)+;)*) => {$(
        impl Form<'_, $type> for $form {
            fn read(input: &mut Parameters<'_, '_>) -> Parsed<$type> {
                const KEYWORDS: [&str; <$type>::ALL.len()] = [$($keyword),+];
                Ok(<$type>::ALL[input.keyword(&KEYWORDS)?])
            }

            fn write(value: &$type, line: &mut Line<'_>) {
                line.keyword([$($keyword),+][*value as usize]);
            }
        }
    )*};
}

pub(super) struct Finality;
pub(super) struct Isotropy;
pub(super) struct Action;
pub(super) struct YesOrNo;
pub(super) struct Highlighting;

keywords! {
    Plain for bool: "OFF" "ON";
    Finality for bool: "NOTFINAL" "FINAL";
    Isotropy for bool: "NOTFORCED" "FORCED";
    Action for bool: "NOACTION" "ACTION";
    YesOrNo for bool: "NO" "YES";
    Highlighting for bool: "NORMAL" "HIGHL";
    Plain for CellPath: "0" "90" "180" "270";
    Plain for LineProgression: "90" "270";
    Plain for Inheritance: "STLIST" "APS";
    Plain for VdcType: "INTEGER" "REAL";
    Plain for CharacterSetType: "STD94" "STD96" "STD94MULTIBYTE" "STD96MULTIBYTE" "COMPLETECODE";
    Plain for CharacterCoding: "BASIC7BIT" "BASIC8BIT" "EXTD7BIT" "EXTD8BIT";
    Plain for LocationType: "UI8" "UI16" "UI32";
    Plain for ScalingMode: "ABSTRACT" "METRIC";
    Plain for ColourSelectionMode: "INDEXED" "DIRECT";
    Plain for SpecificationMode: "ABS" "SCALED" "FRACTIONAL" "MM";
    Plain for ViewportMode: "FRACTION" "MM" "PHYDEVCOORD";
    Plain for ViewportHorizontal: "LEFT" "CTR" "RIGHT";
    Plain for ViewportVertical: "BOTTOM" "CTR" "TOP";
    Plain for HatchStyle: "PARALLEL" "CROSSHATCH";
    Plain for ClippingMode: "LOCUS" "SHAPE" "LOCUSTHENSHAPE";
    Plain for TextPathMode: "OFF" "NONAXIS" "AXIS";
    Plain for EdgeFlag: "INVIS" "VIS" "CLOSEINVIS" "CLOSEVIS";
    Plain for Closure: "PIE" "CHORD";
    Plain for TextPrecision: "STRING" "CHAR" "STROKE";
    Plain for TextPath: "RIGHT" "LEFT" "UP" "DOWN";
    Plain for HorizontalAlignment: "NORMHORIZ" "LEFT" "CTR" "RIGHT" "CONTHORIZ";
    Plain for VerticalAlignment: "NORMVERT" "TOP" "CAP" "HALF" "BASE" "BOTTOM" "CONTVERT";
    Plain for InteriorStyle: "HOLLOW" "SOLID" "PAT" "HATCH" "EMPTY" "GEOPAT" "INTERP";
    Plain for Aspect:
        "LINETYPE" "LINEWIDTH" "LINECOLR" "MARKERTYPE" "MARKERSIZE" "MARKERCOLR" "TEXTFONTINDEX"
        "TEXTPREC" "CHAREXPAN" "CHARSPACE" "TEXTCOLR" "INTSTYLE" "FILLCOLR" "HATCHINDEX" "PATINDEX"
        "EDGETYPE" "EDGEWIDTH" "EDGECOLR";
    Plain for AspectSource: "INDIV" "BUNDLED";
    Plain for SymbolScale: "HEIGHT" "WIDTH" "BOTH";
    Plain for FilterSetting: "STLIST" "SEG";
    Plain for ClipInheritance: "STLIST" "INTERSECTION";
}

/// The pairs of ASPECT SOURCE FLAGS, where one keyword may stand for several aspects (7.6).
pub(super) struct Aspects;

impl Form<'_, Vec<(Aspect, AspectSource)>> for Aspects {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<Vec<(Aspect, AspectSource)>> {
        const GROUPS: [&str; 6] = ["ALL", "ALLLINE", "ALLMARKER", "ALLTEXT", "ALLFILL", "ALLEDGE"];
        let members = [0..18, 0..3, 3..6, 6..11, 11..15, 15..18];
        let mut pairs = Vec::new();
        while input.has_more() {
            match input.optional_keyword(&GROUPS) {
                Some(group) => {
                    let source = input.get()?;
                    let aspects = &Aspect::ALL[members[group].clone()];
                    pairs.extend(aspects.iter().map(|&aspect| (aspect, source)));
                }
                None => pairs.push(Members::read(input)?),
            }
        }
        Ok(pairs)
    }

    fn write(pairs: &Vec<(Aspect, AspectSource)>, line: &mut Line<'_>) {
        Rest::<Members>::write(pairs, line);
    }
}

/// The selection of INHERITANCE FILTER (7.9).
pub(super) struct Filter;

#[rustfmt::skip]
const FILTERS: [&str; 87] = [
    "LINEINDEX", "LINETYPE", "LINEWIDTH", "LINECOLR", "LINECLIPMODE", "MARKERINDEX", "MARKERTYPE",
    "MARKERSIZE", "MARKERCOLR", "MARKERCLIPMODE", "TEXTINDEX", "TEXTFONTINDEX", "TEXTPREC",
    "CHAREXPAN", "CHARSPACE", "TEXTCOLR", "CHARHEIGHT", "CHARORI", "TEXTPATH", "TEXTALIGN",
    "FILLINDEX", "INTSTYLE", "FILLCOLR", "HATCHINDEX", "PATINDEX", "EDGEINDEX", "EDGETYPE",
    "EDGEWIDTH", "EDGECOLR", "EDGEVIS", "EDGECLIPMODE", "FILLREFPT", "PATSIZE", "AUXCOLR",
    "TRANSPARENCY", "LINEATTR", "MARKERATTR", "TEXPRESANDPLACEMATTR", "TEXTPLACEMANDORIATTR",
    "FILLATTR", "EDGEATTR", "PATATTR", "OUTPUTCTRL", "PICKID", "ALLATTRCTRL", "ALLINH",
    "LINETYPEASF", "LINEWIDTHASF", "LINECOLRASF", "MARKERTYPEASF", "MARKERSIZEASF", "MARKERCOLRASF",
    "TEXTFONTINDEXASF", "TEXTPRECASF", "CHAREXPANASF", "CHARSPACEASF", "TEXTCOLRASF", "INTSTYLEASF",
    "FILLCOLRASF", "HATCHINDEXASF", "PATINDEXASF", "EDGETYPEASF", "EDGEWIDTHASF", "EDGECOLRASF",
    "ALLLINE", "ALLMARKER", "ALLTEXT", "ALLFILL", "ALLEDGE", "ALL", "MITRELIMIT", "LINECAP",
    "LINEJOIN", "LINETYPECONT", "LINETYPEINITOFFSET", "TEXTSCORETYPE", "RESTRTEXTTYPE",
    "INTERPOLATEDINTERIOR", "EDGECAP", "EDGEJOIN", "EDGETYPECONT", "EDGETYPEINITOFFSET",
    "SYMBOLLIBINDEX", "SYMBOLCOLR", "SYMBOLSIZE", "SYMBOLORI", "SYMBOLATTR",
];

impl Form<'_, Vec<i16>> for Filter {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<Vec<i16>> {
        Ok(std::iter::from_fn(|| input.optional_keyword(&FILTERS)).map(|it| it as i16).collect())
    }

    fn write(codes: &Vec<i16>, line: &mut Line<'_>) {
        codes.iter().filter_map(filter_name).for_each(|keyword| line.keyword(keyword));
    }
}

fn filter_name(&code: &i16) -> Option<&'static str> {
    FILTERS.get(usize::try_from(code).ok()?).copied()
}

/// The string of METAFILE ELEMENT LIST (7.2).
pub(super) struct ElementNames;

/// Class -1 of the binary encoding.
const SHORTHANDS: [&str; 7] =
    ["DRAWINGSET", "DRAWINGPLUS", "VERSION2", "EXTDPRIM", "VERSION2GKSM", "VERSION3", "VERSION4"];

impl Form<'_, Vec<(i32, i32)>> for ElementNames {
    fn read(input: &mut Parameters<'_, '_>) -> Parsed<Vec<(i32, i32)>> {
        let text = input.raw_string()?;
        let mut list = input.within(&text);
        let mut codes = Vec::new();
        while let Ok(word) = list.word("a name") {
            let name = Name::new(word);
            match (name.position(&SHORTHANDS), name.opcode()) {
                (Some(shorthand), _) => codes.push((-1, shorthand as i32)),
                (_, Some(opcode)) => codes.push((opcode.kind.class.into(), opcode.kind.id.into())),
                _ => input.remark(FaultKind::Surplus, "a word in the list names no element"),
            }
        }
        Ok(codes)
    }

    fn write(codes: &Vec<(i32, i32)>, line: &mut Line<'_>) {
        line.nested(|line| codes.iter().filter_map(element_name).for_each(|name| line.word(name)));
    }
}

fn element_name(&(class, id): &(i32, i32)) -> Option<&'static str> {
    match class {
        -1 => SHORTHANDS.get(usize::try_from(id).ok()?).copied(),
        _ => super::grammar::name(class.try_into().ok()?, id.try_into().ok()?),
    }
}

/// `element` without the codes in its list that clear text has no word for, if it has any such.
#[inline]
pub(crate) fn without_unspelled(element: &Element<'_>) -> Option<Element<'static>> {
    fn spelled<T: Copy>(codes: &[T], name: fn(&T) -> Option<&'static str>) -> Option<Vec<T>> {
        let kept: Vec<_> = codes.iter().filter(|code| name(code).is_some()).copied().collect();
        (kept.len() < codes.len()).then_some(kept)
    }
    Some(match element {
        Element::Descriptor(Descriptor::MetafileElementList(codes)) => {
            Element::Descriptor(Descriptor::MetafileElementList(spelled(codes, element_name)?))
        }
        Element::Segment(Segment::InheritanceFilter { selection, setting }) => {
            let (selection, setting) = (spelled(selection, filter_name)?, *setting);
            Element::Segment(Segment::InheritanceFilter { selection, setting })
        }
        _ => return None,
    })
}
