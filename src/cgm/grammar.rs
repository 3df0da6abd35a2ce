//! The parameters of every element, in the order that both encodings give them.
//!
//! A row is `id NAME(parameters) => the element that they make;`, with the name of ISO 8632-4. What
//! follows the arrow serves as an expression for reading, and as a pattern for writing.
//!
//! A parameter has a *form*, which is `Plain` unless the row names another. Each encoding defines
//! all the forms, as pairs of a reader and a writer. Where it makes no difference between two, one
//! is an alias of the other: only clear text has the keywords of `Finality`, and only the binary
//! encoding gives an `Index` a precision of its own.
//!
//! NO-OP has no parameters, and ESCAPE and APPLICATION STRUCTURE ATTRIBUTE are alone in their
//! classes, so the three have no rows.

/// The form that a row names, if it names one.
macro_rules! form_or_plain {
    () => {
        Plain
    };
    ($form:ty) => {
        $form
    };
}

/// Gives the rows to the macro `$encoding`, which makes its reader and its writer of them.
macro_rules! elements { ($encoding:ident) => { $encoding! {
    0 => Delimiter(Delimiter) {
        1 BEGMF(id) => BeginMetafile(id);
        2 ENDMF => EndMetafile;
        3 BEGPIC(id) => BeginPicture(id);
        4 BEGPICBODY => BeginPictureBody;
        5 ENDPIC => EndPicture;
        6 BEGSEG(name: Name) => BeginSegment(name);
        7 ENDSEG => EndSegment;
        8 BEGFIGURE => BeginFigure;
        9 ENDFIGURE => EndFigure;
        13 BEGPROTREGION(index: Index) => BeginProtectionRegion(index);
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
        19 COLRMODEL(model: Index) => ColourModel(model);
        20 COLRCALIB(calibration) => ColourCalibration(calibration);
        21 FONTPROP(properties: List) => FontProperties(properties);
        22 GLYPHMAP(character_set_index: Index, basis, octets_per_code, glyph_source: Index,
            associations) => GlyphMapping(GlyphMapping {
                character_set_index, basis, octets_per_code, glyph_source, associations });
        23 SYMBOLLIBLIST(names: List) => SymbolLibraryList(names);
        24 PICDIR(location_type: Locations, entries: Rest<Members>) =>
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
        8 DEVVP(corners: Each<ViewportPoint>) => DeviceViewport(corners);
        9 DEVVPMODE(mode, factor: Factor) => DeviceViewportSpecificationMode { mode, factor };
        10 DEVVPMAP(isotropic: Isotropy, horizontal, vertical) =>
            DeviceViewportMapping { isotropic, horizontal, vertical };
        11 LINEREP(index: Index, kind: Index, size: LineSize, colour) =>
            LineRepresentation(Representation { index, kind, size, colour });
        12 MARKERREP(index: Index, kind: Index, size: MarkerSize, colour) =>
            MarkerRepresentation(Representation { index, kind, size, colour });
        13 TEXTREP(index: Index, font: Index, precision, spacing, expansion, colour) =>
            TextRepresentation(TextRepresentation {
                index, font, precision, spacing, expansion, colour });
        14 FILLREP(index: Index, style, colour, hatch: Index, pattern: Index) =>
            FillRepresentation(FillRepresentation { index, style, colour, hatch, pattern });
        15 EDGEREP(index: Index, kind: Index, size: EdgeSize, colour) =>
            EdgeRepresentation(Representation { index, kind, size, colour });
        16 INTSTYLEMODE(mode) => InteriorStyleSpecificationMode(mode);
        17 LINEEDGETYPEDEF(index: Index, cycle: LineSize, dashes: List) =>
            LineAndEdgeTypeDefinition { index, cycle, dashes };
        18 HATCHSTYLEDEF(definition) => HatchStyleDefinition(definition);
        19 GEOPATDEF(index: Index, segment: Name, extent: Array) =>
            GeometricPatternDefinition { index, segment, extent };
        20 APSDIR(location_type: Locations, entries: Rest<Members>) =>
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
        11 SAVEPRIMCONT(name: Name) => SavePrimitiveContext(name);
        12 RESPRIMCONT(name: Name) => RestorePrimitiveContext(name);
        17 PROTREGION(index: Index, indicator: Index) =>
            ProtectionRegionIndicator { index, indicator };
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
        10 GDP(id, points: Counted, data) => Generalized { id, points, data };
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
        25 NURB(spline, weights: Weights) => NonUniformRationalBSpline(spline, weights);
        26 POLYBEZIER(continuity: Index, points) => Polybezier { continuity, points };
        27 SYMBOL(index: Index, points) => Polysymbol { index, points };
        28 BITONALTILE(compression: Index, row_padding, background, foreground,
            parameters: Method, raw_parameters: Unparsed, data: Bitstream) =>
            BitonalTile { background, foreground,
                tile: Tile { compression, row_padding, parameters, raw_parameters, data } };
        29 TILE(compression: Index, row_padding, colour_precision: LocalPrecision,
            parameters: Method, raw_parameters: Unparsed, data: Bitstream) =>
            Tile { colour_precision,
                tile: Tile { compression, row_padding, parameters, raw_parameters, data } };
    }
    5 => Attribute(Attribute) {
        1 LINEINDEX(index: Index) => LineBundleIndex(index);
        2 LINETYPE(index: Index) => LineType(index);
        3 LINEWIDTH(width: Lone<LineSize>) => LineWidth(width);
        4 LINECOLR(colour) => LineColour(colour);
        5 MARKERINDEX(index: Index) => MarkerBundleIndex(index);
        6 MARKERTYPE(index: Index) => MarkerType(index);
        7 MARKERSIZE(size: Lone<MarkerSize>) => MarkerSize(size);
        8 MARKERCOLR(colour) => MarkerColour(colour);
        9 TEXTINDEX(index: Index) => TextBundleIndex(index);
        10 TEXTFONTINDEX(index: Index) => TextFontIndex(index);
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
        19 CHARSETINDEX(index: Index) => CharacterSetIndex(index);
        20 ALTCHARSETINDEX(index: Index) => AlternateCharacterSetIndex(index);
        21 FILLINDEX(index: Index) => FillBundleIndex(index);
        22 INTSTYLE(style) => InteriorStyle(style);
        23 FILLCOLR(colour) => FillColour(colour);
        24 HATCHINDEX(index: Index) => HatchIndex(index);
        25 PATINDEX(index: Index) => PatternIndex(index);
        26 EDGEINDEX(index: Index) => EdgeBundleIndex(index);
        27 EDGETYPE(index: Index) => EdgeType(index);
        28 EDGEWIDTH(width: Lone<EdgeSize>) => EdgeWidth(width);
        29 EDGECOLR(colour) => EdgeColour(colour);
        30 EDGEVIS(on) => EdgeVisibility(on);
        31 FILLREFPT(point) => FillReferencePoint(point);
        32 PATTABLE(pattern) => PatternTable(pattern);
        33 PATSIZE(vectors: Each<InteriorSize>) => PatternSize(vectors);
        34 COLRTABLE(start, colours: Rest<Direct>) => ColourTable { start, colours };
        35 ASF(pairs: Aspects) => AspectSourceFlags(pairs);
        36 PICKID(name: Name) => PickIdentifier(name);
        37 LINECAP(cap: Index, dash_cap: Index) => LineCap { cap, dash_cap };
        38 LINEJOIN(join: Index) => LineJoin(join);
        39 LINETYPECONT(mode: Index) => LineTypeContinuation(mode);
        40 LINETYPEINITOFFSET(offset) => LineTypeInitialOffset(offset);
        41 TEXTSCORETYPE(scores: Rest<Members>) => TextScoreType(scores);
        42 RESTRTEXTTYPE(kind: Index) => RestrictedTextType(kind);
        43 INTERPINT(interior) => InterpolatedInterior(interior);
        44 EDGECAP(cap: Index, dash_cap: Index) => EdgeCap { cap, dash_cap };
        45 EDGEJOIN(join: Index) => EdgeJoin(join);
        46 EDGETYPECONT(mode: Index) => EdgeTypeContinuation(mode);
        47 EDGETYPEINITOFFSET(offset) => EdgeTypeInitialOffset(offset);
        48 SYMBOLLIBINDEX(index: Index) => SymbolLibraryIndex(index);
        49 SYMBOLCOLR(colour) => SymbolColour(colour);
        50 SYMBOLSIZE(scale, height: Vdc, width: Vdc) => SymbolSize { scale, height, width };
        51 SYMBOLORI(up, base) => SymbolOrientation { up, base };
    }
    7 => External(External) {
        1 MESSAGE(action_required: Action, text) => Message { action_required, text };
        2 APPLDATA(id, data: Private) => ApplicationData { id, data };
    }
    8 => Segment(Segment) {
        1 COPYSEG(name: Name, matrix: Transformation, transformed: YesOrNo) =>
            Copy { name, matrix, transformed };
        2 INHFILTER(selection: Filter, setting) => InheritanceFilter { selection, setting };
        3 CLIPINH(inheritance) => ClipInheritance(inheritance);
        4 SEGTRAN(name: Name, matrix: Transformation) => Transformation { name, matrix };
        5 SEGHIGHL(name: Name, highlighted: Highlighting) =>
            Highlighting { name, highlighted };
        6 SEGDISPPRI(name: Name, priority) => DisplayPriority { name, priority };
        7 SEGPICKPRI(name: Name, priority) => PickPriority { name, priority };
    }
}}}

pub(super) use {elements, form_or_plain};
