//! The name and the parameters of every element (ISO 8632-4, clause 7).

use super::{
    compound::Transformation,
    form::{
        Absent, Bitstream, Direct, Each, EdgeSize, Factor, Form, Graphical, InteriorSize, LineSize,
        MarkerSize, Members, Plain, Rest, Vdc,
    },
    keywords::{Action, Aspects, ElementNames, Filter, Finality, Highlighting, Isotropy, YesOrNo},
    parameters::{Parameters, Parsed},
    precision::{LocalPrecision, Signed, Unsigned},
    record::Method,
    writer::Line,
};
use crate::cgm::element::*;

type Array = Each<Plain>;
type List = Rest<Plain>;

macro_rules! form_or_plain {
    () => {
        Plain
    };
    ($form:ty) => {
        $form
    };
}

/// A row is `id NAME(parameters in their order) => the element that they make;`. What follows the
/// arrow serves as an expression for reading, and as a pattern for writing.
macro_rules! grammar {
    ($($class:literal => $wrapper:ident($type:ident) {
        $($id:literal $name:ident $(($($field:ident $(: $form:ty)?),+))? =>
            $variant:ident $(($($tuple:tt)*))? $({$($named:tt)*})?;)*
    })*) => {
        /// The class and the id of the element with this name.
        pub(super) fn code(name: &str) -> Option<(u8, u8)> {
            match name {
                $($(stringify!($name) => Some(($class, $id)),)*)*
                _ => UNCLASSED.iter().find(|row| row.0 == name).map(|row| row.1),
            }
        }

        pub(super) fn name(class: u8, id: u8) -> Option<&'static str> {
            match (class, id) {
                $($(($class, $id) => Some(stringify!($name)),)*)*
                code => UNCLASSED.iter().find(|row| row.1 == code).map(|row| row.0),
            }
        }

        pub(super) fn read<'e>(kind: Kind, input: &mut Parameters<'_, 'e>) -> Parsed<Element<'e>> {
            Ok(match (kind.class, kind.id) {
                $($(($class, $id) => {
                    $($(let $field = <form_or_plain!($($form)?)>::read(input)?;)+)?
                    Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?)
                })*)*
                ESCAPE => Element::Escape(input.get()?),
                APSATTR => Element::StructureAttribute(StructureAttribute {
                    name: input.get()?,
                    record: input.get()?,
                }),
                _ => return Err("clear text has no such element".into()),
            })
        }

        pub(super) fn write_parameters(element: &Element<'_>, line: &mut Line<'_>) {
            match element {
                $($(Element::$wrapper($type::$variant $(($($tuple)*))? $({$($named)*})?) => {
                    $($(<form_or_plain!($($form)?)>::write($field, line);)+)?
                })*)*
                Element::Escape(escape) => line.put(escape),
                Element::StructureAttribute(attribute) => {
                    line.put(&attribute.name);
                    line.put(&attribute.record);
                }
                Element::Delimiter(Delimiter::NoOp) | Element::EndDefaults => {}
            }
        }
    };
}

const ESCAPE: (u8, u8) = (6, 1);
const APSATTR: (u8, u8) = (9, 1);
/// The elements that are alone in their class.
const UNCLASSED: [(&str, (u8, u8)); 2] = [("ESCAPE", ESCAPE), ("APSATTR", APSATTR)];

grammar! {
    0 => Delimiter(Delimiter) {
        1 BEGMF(id) => BeginMetafile(id);
        2 ENDMF => EndMetafile;
        3 BEGPIC(id) => BeginPicture(id);
        4 BEGPICBODY => BeginPictureBody;
        5 ENDPIC => EndPicture;
        6 BEGSEG(name) => BeginSegment(name);
        7 ENDSEG => EndSegment;
        8 BEGFIGURE => BeginFigure;
        9 ENDFIGURE => EndFigure;
        13 BEGPROTREGION(index) => BeginProtectionRegion(index);
        14 ENDPROTREGION => EndProtectionRegion;
        15 BEGCOMPOLINE => BeginCompoundLine;
        16 ENDCOMPOLINE => EndCompoundLine;
        17 BEGCOMPOTEXTPATH => BeginCompoundTextPath;
        18 ENDCOMPOTEXTPATH => EndCompoundTextPath;
        19 BEGTILEARRAY(position, cell_path, line_progression, tiles: Array, cells_per_tile: Array,
            cell_size: Array, image_offset: Array, image_cells: Array) =>
            BeginTileArray(TileArray { position, cell_path, line_progression, tiles,
                cells_per_tile, cell_size, image_offset, image_cells });
        20 ENDTILEARRAY => EndTileArray;
        21 BEGAPS(id, kind, inheritance) => BeginStructure { id, kind, inheritance };
        22 BEGAPSBODY => BeginStructureBody;
        23 ENDAPS => EndStructure;
    }
    1 => Descriptor(Descriptor) {
        1 MFVERSION(version) => MetafileVersion(version);
        2 MFDESC(text) => MetafileDescription(text);
        3 VDCTYPE(kind) => VdcType(kind);
        4 INTEGERPREC(range: Signed) => IntegerPrecision(range);
        5 REALPREC(range) => RealPrecision(range);
        6 INDEXPREC(range: Signed) => IndexPrecision(range);
        7 COLRPREC(range: Unsigned) => ColourPrecision(range);
        8 COLRINDEXPREC(range: Unsigned) => ColourIndexPrecision(range);
        9 MAXCOLRINDEX(index) => MaximumColourIndex(index);
        10 COLRVALUEEXT(extent) => ColourValueExtent(extent);
        11 MFELEMLIST(codes: ElementNames) => MetafileElementList(codes);
        12 BEGMFDEFAULTS => MetafileDefaultsReplacement;
        13 FONTLIST(names: List) => FontList(names);
        14 CHARSETLIST(sets: List) => CharacterSetList(sets);
        15 CHARCODING(coding) => CharacterCodingAnnouncer(coding);
        16 NAMEPREC(range: Signed) => NamePrecision(range);
        17 MAXVDCEXT(corners: Array) => MaximumVdcExtent(corners);
        18 SEGPRIEXT(min, max) => SegmentPriorityExtent { min, max };
        19 COLRMODEL(model) => ColourModel(model);
        20 COLRCALIB(calibration) => ColourCalibration(calibration);
        21 FONTPROP(properties: List) => FontProperties(properties);
        22 GLYPHMAP(character_set_index, basis, octets_per_code, glyph_source, associations) =>
            GlyphMapping(GlyphMapping {
                character_set_index, basis, octets_per_code, glyph_source, associations });
        23 SYMBOLLIBLIST(names: List) => SymbolLibraryList(names);
        24 PICDIR(location_type, entries: Rest<Members>) =>
            PictureDirectory { location_type, entries };
    }
    2 => Picture(PictureDescriptor) {
        1 SCALEMODE(mode, factor: Factor) => ScalingMode { mode, factor };
        2 COLRMODE(mode) => ColourSelectionMode(mode);
        3 LINEWIDTHMODE(mode) => LineWidthSpecificationMode(mode);
        4 MARKERSIZEMODE(mode) => MarkerSizeSpecificationMode(mode);
        5 EDGEWIDTHMODE(mode) => EdgeWidthSpecificationMode(mode);
        6 VDCEXT(corners: Array) => VdcExtent(corners);
        7 BACKCOLR(colour: Direct) => BackgroundColour(colour);
        8 DEVVP(corners: Array) => DeviceViewport(corners);
        9 DEVVPMODE(mode, factor: Factor) => DeviceViewportSpecificationMode { mode, factor };
        10 DEVVPMAP(isotropic: Isotropy, horizontal, vertical) =>
            DeviceViewportMapping { isotropic, horizontal, vertical };
        11 LINEREP(index, kind, size: LineSize, colour) =>
            LineRepresentation(Representation { index, kind, size, colour });
        12 MARKERREP(index, kind, size: MarkerSize, colour) =>
            MarkerRepresentation(Representation { index, kind, size, colour });
        13 TEXTREP(index, font, precision, spacing, expansion, colour) => TextRepresentation(
            TextRepresentation { index, font, precision, spacing, expansion, colour });
        14 FILLREP(index, style, colour, hatch, pattern) =>
            FillRepresentation(FillRepresentation { index, style, colour, hatch, pattern });
        15 EDGEREP(index, kind, size: EdgeSize, colour) =>
            EdgeRepresentation(Representation { index, kind, size, colour });
        16 INTSTYLEMODE(mode) => InteriorStyleSpecificationMode(mode);
        17 LINEEDGETYPEDEF(index, cycle: LineSize, dashes: List) =>
            LineAndEdgeTypeDefinition { index, cycle, dashes };
        18 HATCHSTYLEDEF(definition) => HatchStyleDefinition(definition);
        19 GEOPATDEF(index, segment, extent: Array) =>
            GeometricPatternDefinition { index, segment, extent };
        20 APSDIR(location_type, entries: Rest<Members>) =>
            StructureDirectory { location_type, entries };
    }
    3 => Control(Control) {
        1 VDCINTEGERPREC(range: Signed) => VdcIntegerPrecision(range);
        2 VDCREALPREC(range) => VdcRealPrecision(range);
        3 AUXCOLR(colour) => AuxiliaryColour(colour);
        4 TRANSPARENCY(on) => Transparency(on);
        5 CLIPRECT(corners: Array) => ClipRectangle(corners);
        6 CLIP(on) => ClipIndicator(on);
        7 LINECLIPMODE(mode) => LineClippingMode(mode);
        8 MARKERCLIPMODE(mode) => MarkerClippingMode(mode);
        9 EDGECLIPMODE(mode) => EdgeClippingMode(mode);
        10 NEWREGION => NewRegion;
        11 SAVEPRIMCONT(name) => SavePrimitiveContext(name);
        12 RESPRIMCONT(name) => RestorePrimitiveContext(name);
        17 PROTREGION(index, indicator) => ProtectionRegionIndicator { index, indicator };
        18 GENTEXTPATHMODE(mode) => GeneralizedTextPathMode(mode);
        19 MITRELIMIT(limit) => MitreLimit(limit);
        20 TRANSPCELLCOLR(on, colour) => TransparentCellColour { on, colour };
    }
    4 => Primitive(Primitive) {
        1 LINE(points) => Polyline(points);
        2 DISJTLINE(points) => DisjointPolyline(points);
        3 MARKER(points) => Polymarker(points);
        4 TEXT(position, is_final: Finality, string: Graphical) =>
            Text { position, is_final, string };
        5 RESTRTEXT(extent, position, is_final: Finality, string: Graphical) =>
            RestrictedText { extent, position, is_final, string };
        6 APNDTEXT(is_final: Finality, string: Graphical) => AppendText { is_final, string };
        7 POLYGON(points) => Polygon(points);
        8 POLYGONSET(vertices: Rest<Members>) => PolygonSet(vertices);
        9 CELLARRAY(array) => CellArray(array);
        10 GDP(id, points, data) => Generalized { id, points, data };
        11 RECT(corners: Array) => Rectangle(corners);
        12 CIRCLE(centre, radius: Vdc) => Circle { centre, radius };
        13 ARC3PT(points: Array) => CircularArc3Point(points);
        14 ARC3PTCLOSE(points: Array, closure) => CircularArc3PointClose(points, closure);
        15 ARCCTR(centre, start, end, radius: Vdc) =>
            CircularArcCentre(CircularArc { centre, start, end, radius });
        16 ARCCTRCLOSE(centre, start, end, radius: Vdc, closure) =>
            CircularArcCentreClose(CircularArc { centre, start, end, radius }, closure);
        17 ELLIPSE(points: Array) => Ellipse(points);
        18 ELLIPARC(points: Array, start, end) => EllipticalArc(ConicArc { points, start, end });
        19 ELLIPARCCLOSE(points: Array, start, end, closure) =>
            EllipticalArcClose(ConicArc { points, start, end }, closure);
        20 ARCCTRREV(centre, start, end, radius: Vdc) =>
            CircularArcCentreReversed(CircularArc { centre, start, end, radius });
        21 CONNEDGE => ConnectingEdge;
        22 HYPERBARC(points: Array, start, end) => HyperbolicArc(ConicArc { points, start, end });
        23 PARABARC(points: Array) => ParabolicArc(points);
        24 NUB(spline) => NonUniformBSpline(spline);
        25 NURB(spline, weights: List) => NonUniformRationalBSpline(spline, weights);
        26 POLYBEZIER(continuity, points) => Polybezier { continuity, points };
        27 SYMBOL(index, points) => Polysymbol { index, points };
        28 BITONALTILE(compression, row_padding, background, foreground, parameters: Method,
            raw_parameters: Absent, data: Bitstream) => BitonalTile { background, foreground,
                tile: Tile { compression, row_padding, parameters, raw_parameters, data } };
        29 TILE(compression, row_padding, colour_precision: LocalPrecision, parameters: Method,
            raw_parameters: Absent, data: Bitstream) => Tile { colour_precision,
                tile: Tile { compression, row_padding, parameters, raw_parameters, data } };
    }
    5 => Attribute(Attribute) {
        1 LINEINDEX(index) => LineBundleIndex(index);
        2 LINETYPE(index) => LineType(index);
        3 LINEWIDTH(width: LineSize) => LineWidth(width);
        4 LINECOLR(colour) => LineColour(colour);
        5 MARKERINDEX(index) => MarkerBundleIndex(index);
        6 MARKERTYPE(index) => MarkerType(index);
        7 MARKERSIZE(size: MarkerSize) => MarkerSize(size);
        8 MARKERCOLR(colour) => MarkerColour(colour);
        9 TEXTINDEX(index) => TextBundleIndex(index);
        10 TEXTFONTINDEX(index) => TextFontIndex(index);
        11 TEXTPREC(precision) => TextPrecision(precision);
        12 CHAREXPAN(factor) => CharacterExpansionFactor(factor);
        13 CHARSPACE(spacing) => CharacterSpacing(spacing);
        14 TEXTCOLR(colour) => TextColour(colour);
        15 CHARHEIGHT(height: Vdc) => CharacterHeight(height);
        16 CHARORI(up, base) => CharacterOrientation { up, base };
        17 TEXTPATH(path) => TextPath(path);
        18 TEXTALIGN(horizontal, vertical, continuous_horizontal, continuous_vertical) =>
            TextAlignment(TextAlignment {
                horizontal, vertical, continuous_horizontal, continuous_vertical });
        19 CHARSETINDEX(index) => CharacterSetIndex(index);
        20 ALTCHARSETINDEX(index) => AlternateCharacterSetIndex(index);
        21 FILLINDEX(index) => FillBundleIndex(index);
        22 INTSTYLE(style) => InteriorStyle(style);
        23 FILLCOLR(colour) => FillColour(colour);
        24 HATCHINDEX(index) => HatchIndex(index);
        25 PATINDEX(index) => PatternIndex(index);
        26 EDGEINDEX(index) => EdgeBundleIndex(index);
        27 EDGETYPE(index) => EdgeType(index);
        28 EDGEWIDTH(width: EdgeSize) => EdgeWidth(width);
        29 EDGECOLR(colour) => EdgeColour(colour);
        30 EDGEVIS(on) => EdgeVisibility(on);
        31 FILLREFPT(point) => FillReferencePoint(point);
        32 PATTABLE(pattern) => PatternTable(pattern);
        33 PATSIZE(vectors: Each<InteriorSize>) => PatternSize(vectors);
        34 COLRTABLE(start, colours: Rest<Direct>) => ColourTable { start, colours };
        35 ASF(pairs: Aspects) => AspectSourceFlags(pairs);
        36 PICKID(name) => PickIdentifier(name);
        37 LINECAP(cap, dash_cap) => LineCap { cap, dash_cap };
        38 LINEJOIN(join) => LineJoin(join);
        39 LINETYPECONT(mode) => LineTypeContinuation(mode);
        40 LINETYPEINITOFFSET(offset) => LineTypeInitialOffset(offset);
        41 TEXTSCORETYPE(scores: Rest<Members>) => TextScoreType(scores);
        42 RESTRTEXTTYPE(kind) => RestrictedTextType(kind);
        43 INTERPINT(interior) => InterpolatedInterior(interior);
        44 EDGECAP(cap, dash_cap) => EdgeCap { cap, dash_cap };
        45 EDGEJOIN(join) => EdgeJoin(join);
        46 EDGETYPECONT(mode) => EdgeTypeContinuation(mode);
        47 EDGETYPEINITOFFSET(offset) => EdgeTypeInitialOffset(offset);
        48 SYMBOLLIBINDEX(index) => SymbolLibraryIndex(index);
        49 SYMBOLCOLR(colour) => SymbolColour(colour);
        50 SYMBOLSIZE(scale, height: Vdc, width: Vdc) => SymbolSize { scale, height, width };
        51 SYMBOLORI(up, base) => SymbolOrientation { up, base };
    }
    7 => External(External) {
        1 MESSAGE(action_required: Action, text) => Message { action_required, text };
        2 APPLDATA(id, data) => ApplicationData { id, data };
    }
    8 => Segment(Segment) {
        1 COPYSEG(name, matrix: Transformation, transformed: YesOrNo) =>
            Copy { name, matrix, transformed };
        2 INHFILTER(selection: Filter, setting) => InheritanceFilter { selection, setting };
        3 CLIPINH(inheritance) => ClipInheritance(inheritance);
        4 SEGTRAN(name, matrix: Transformation) => Transformation { name, matrix };
        5 SEGHIGHL(name, highlighted: Highlighting) => Highlighting { name, highlighted };
        6 SEGDISPPRI(name, priority) => DisplayPriority { name, priority };
        7 SEGPICKPRI(name, priority) => PickPriority { name, priority };
    }
}
