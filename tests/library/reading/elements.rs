//! Every element, from its parameters in ISO 8632-3 to its spelling in ISO 8632-4 and back.

use testkit::{Cgm, P};

use super::{body, dump};
use crate::converting;

/// The class, the id, the binary parameters and the clear text.
///
/// A parameter is a type and a value: `i` is an integer, an index or a name, `e` an enumerated
/// value, `b` a colour index or component, `r` a real, `f` a float and `s` a string. VDC are `i`.
/// `p` and a count stand for so many VDC, from 1 up.
const ELEMENTS: &[(u8, u8, &str, &str)] = &[
    (0, 6, "i7", "BEGSEG 7"),
    (0, 7, "", "ENDSEG"),
    (0, 8, "", "BEGFIGURE"),
    (0, 9, "", "ENDFIGURE"),
    (0, 13, "i1", "BEGPROTREGION 1"),
    (0, 14, "", "ENDPROTREGION"),
    (0, 15, "", "BEGCOMPOLINE"),
    (0, 16, "", "ENDCOMPOLINE"),
    (0, 17, "", "BEGCOMPOTEXTPATH"),
    (0, 18, "", "ENDCOMPOTEXTPATH"),
    (0, 19, "p2 e2 e1 p4 r0.5 r2 p4", "BEGTILEARRAY (1,2) 180 270 1 2 3 4 0.5 2 1 2 3 4"),
    (0, 20, "", "ENDTILEARRAY"),
    (0, 21, "sa spara e1", "BEGAPS 'a' 'para' aps"),
    (0, 22, "", "BEGAPSBODY"),
    (0, 23, "", "ENDAPS"),
    (1, 1, "i4", "MFVERSION 4"),
    (1, 2, "sa", "MFDESC 'a'"),
    (1, 3, "e1", "VDCTYPE real"),
    (1, 4, "i8", "INTEGERPREC -128 127"),
    (1, 5, "e1 i16 i16", "REALPREC -32768 32767 10"),
    (1, 6, "i24", "INDEXPREC -8388608 8388607"),
    (1, 7, "i16", "COLRPREC 65535"),
    (1, 8, "i32", "COLRINDEXPREC 4294967295"),
    (1, 9, "b200", "MAXCOLRINDEX 200"),
    (1, 10, "b1 b2 b3 b4 b5 b6", "COLRVALUEEXT 1 2 3 4 5 6"),
    (1, 11, "i2 i-1 i1 i4 i26", "MFELEMLIST 'DRAWINGPLUS POLYBEZIER'"),
    (1, 13, "sa sb", "FONTLIST 'a' 'b'"),
    (1, 14, "e0 sB e4 s/I", "CHARSETLIST std94 'B' completecode '/I'"),
    (1, 15, "e3", "CHARCODING extd8bit"),
    (1, 16, "i16", "NAMEPREC -32768 32767"),
    (1, 17, "p4", "MAXVDCEXT (1,2) (3,4)"),
    (1, 18, "p2", "SEGPRIEXT 1 2"),
    (1, 19, "i4", "COLRMODEL 4"),
    (1, 21, "i6 i9 b6 i11 i1 i5", "FONTPROP 6 9 '11 1 5'"),
    (1, 22, "i3 e1 sA i1 i2 b0", "GLYPHMAP 3 std96 'A' 1 2 ''"),
    (1, 23, "sa", "SYMBOLLIBLIST 'a'"),
    (1, 24, "e1 sa p2", "PICDIR ui16 'a' 1 2"),
    (2, 1, "e1 f0.25", "SCALEMODE metric 0.25"),
    (2, 2, "e1", "COLRMODE direct"),
    (2, 3, "e0", "LINEWIDTHMODE abs"),
    (2, 4, "e2", "MARKERSIZEMODE fractional"),
    (2, 5, "e3", "EDGEWIDTHMODE mm"),
    (2, 6, "p4", "VDCEXT (1,2) (3,4)"),
    (2, 7, "b1 b2 b3", "BACKCOLR 1 2 3"),
    (2, 8, "r0 r0.25 r1 r0.5", "DEVVP (0,0.25) (1,0.5)"),
    (2, 9, "e1 f2", "DEVVPMODE mm 2"),
    (2, 10, "e1 e1 e2", "DEVVPMAP forced ctr top"),
    (2, 11, "p2 r1.5 b3", "LINEREP 1 2 1.5 3"),
    (2, 12, "p2 r1.5 b3", "MARKERREP 1 2 1.5 3"),
    (2, 13, "p2 e1 r0.5 r2 b3", "TEXTREP 1 2 char 0.5 2 3"),
    (2, 14, "i9 e3 b4 p2", "FILLREP 9 hatch 4 1 2"),
    (2, 15, "p2 r1.5 b3", "EDGEREP 1 2 1.5 3"),
    (2, 16, "e1", "INTSTYLEMODE scaled"),
    (2, 17, "i-1 r2.5 p3", "LINEEDGETYPEDEF -1 2.5 1 2 3"),
    (2, 18, "i-1 e1 p5 i2 p4", "HATCHSTYLEDEF -1 crosshatch 1 2 3 4 5 2 1 2 3 4"),
    (2, 19, "i8 i9 p4", "GEOPATDEF 8 9 (1,2) (3,4)"),
    (2, 20, "e0 sa b9", "APSDIR ui8 'a' 9"),
    (3, 1, "i32", "VDCINTEGERPREC -2147483648 2147483647"),
    (3, 2, "e0 i9 i23", "VDCREALPREC -3.4028235E38 3.4028235E38 8"),
    (3, 3, "b3", "AUXCOLR 3"),
    (3, 4, "e0", "TRANSPARENCY off"),
    (3, 5, "p4", "CLIPRECT (1,2) (3,4)"),
    (3, 6, "e1", "CLIP on"),
    (3, 7, "e0", "LINECLIPMODE locus"),
    (3, 8, "e1", "MARKERCLIPMODE shape"),
    (3, 9, "e2", "EDGECLIPMODE locusthenshape"),
    (3, 10, "", "NEWREGION"),
    (3, 11, "i3", "SAVEPRIMCONT 3"),
    (3, 12, "i3", "RESPRIMCONT 3"),
    (3, 17, "p2", "PROTREGION 1 2"),
    (3, 18, "e2", "GENTEXTPATHMODE axis"),
    (3, 19, "r1.5", "MITRELIMIT 1.5"),
    (3, 20, "e1 b3", "TRANSPCELLCOLR on 3"),
    (4, 1, "p4", "LINE (1,2) (3,4)"),
    (4, 2, "p4", "DISJTLINE (1,2) (3,4)"),
    (4, 3, "p2", "MARKER (1,2)"),
    (4, 4, "p2 e0 sa", "TEXT (1,2) notfinal 'a'"),
    (4, 5, "p4 e1 sa", "RESTRTEXT 1 2 (3,4) final 'a'"),
    (4, 6, "e1 sa", "APNDTEXT final 'a'"),
    (4, 7, "p6", "POLYGON (1,2) (3,4) (5,6)"),
    (4, 8, "p2 e0 p2 e3", "POLYGONSET (1,2) invis (1,2) closevis"),
    (4, 9, "p6 i2 i1 i8 e1 b7 b9", "CELLARRAY (1,2) (3,4) (5,6) 2 1 255 (7 9)"),
    (4, 9, "p6 i3 i1 i0 e0 i2 b7 i1 b9", "CELLARRAY (1,2) (3,4) (5,6) 3 1 0 (7 7 9)"),
    (4, 10, "i-4 i1 p2 sa", "GDP -4 (1,2) 'a'"),
    (4, 11, "p4", "RECT (1,2) (3,4)"),
    (4, 12, "p3", "CIRCLE (1,2) 3"),
    (4, 13, "p6", "ARC3PT (1,2) (3,4) (5,6)"),
    (4, 14, "p6 e1", "ARC3PTCLOSE (1,2) (3,4) (5,6) chord"),
    (4, 15, "p7", "ARCCTR (1,2) 3 4 5 6 7"),
    (4, 16, "p7 e0", "ARCCTRCLOSE (1,2) 3 4 5 6 7 pie"),
    (4, 17, "p6", "ELLIPSE (1,2) (3,4) (5,6)"),
    (4, 18, "p10", "ELLIPARC (1,2) (3,4) (5,6) 7 8 9 10"),
    (4, 19, "p10 e1", "ELLIPARCCLOSE (1,2) (3,4) (5,6) 7 8 9 10 chord"),
    (4, 20, "p7", "ARCCTRREV (1,2) 3 4 5 6 7"),
    (4, 21, "", "CONNEDGE"),
    (4, 22, "p10", "HYPERBARC (1,2) (3,4) (5,6) 7 8 9 10"),
    (4, 23, "p6", "PARABARC (1,2) (3,4) (5,6)"),
    (4, 24, "i1 i2 p4 r0 r1 r2 r0.5 r1.5", "NUB 1 2 (1,2) (3,4) 0 1 2 0.5 1.5"),
    (4, 25, "i1 i1 p2 r0 r1 r0.25 r0.5 r3", "NURB 1 1 (1,2) 0 1 0.25 0.5 3"),
    (4, 26, "i2 p8", "POLYBEZIER 2 (1,2) (3,4) (5,6) (7,8)"),
    (4, 27, "i9 p2", "SYMBOL 9 (1,2)"),
    (4, 28, "i5 i8 b0 b1 b0 b171 b205", "BITONALTILE 5 8 0 1 '' ABCD"),
    (4, 29, "i6 i0 i4 b6 i6 i1 i8 b18", "TILE 6 0 15 '6 1 8' 12"),
    (5, 1, "i2", "LINEINDEX 2"),
    (5, 2, "i-2", "LINETYPE -2"),
    (5, 3, "r1.5", "LINEWIDTH 1.5"),
    (5, 4, "b2", "LINECOLR 2"),
    (5, 5, "i2", "MARKERINDEX 2"),
    (5, 6, "i2", "MARKERTYPE 2"),
    (5, 7, "r1.5", "MARKERSIZE 1.5"),
    (5, 8, "b2", "MARKERCOLR 2"),
    (5, 9, "i2", "TEXTINDEX 2"),
    (5, 10, "i2", "TEXTFONTINDEX 2"),
    (5, 11, "e2", "TEXTPREC stroke"),
    (5, 12, "r1.5", "CHAREXPAN 1.5"),
    (5, 13, "r-0.5", "CHARSPACE -0.5"),
    (5, 14, "b2", "TEXTCOLR 2"),
    (5, 15, "i2", "CHARHEIGHT 2"),
    (5, 16, "p4", "CHARORI 1 2 3 4"),
    (5, 17, "e3", "TEXTPATH down"),
    (5, 18, "e4 e2 r0.5 r1", "TEXTALIGN conthoriz cap 0.5 1"),
    (5, 19, "i2", "CHARSETINDEX 2"),
    (5, 20, "i2", "ALTCHARSETINDEX 2"),
    (5, 21, "i2", "FILLINDEX 2"),
    (5, 22, "e6", "INTSTYLE interp"),
    (5, 23, "b2", "FILLCOLR 2"),
    (5, 24, "i2", "HATCHINDEX 2"),
    (5, 25, "i2", "PATINDEX 2"),
    (5, 26, "i2", "EDGEINDEX 2"),
    (5, 27, "i2", "EDGETYPE 2"),
    (5, 28, "r1.5", "EDGEWIDTH 1.5"),
    (5, 29, "b2", "EDGECOLR 2"),
    (5, 30, "e1", "EDGEVIS on"),
    (5, 31, "p2", "FILLREFPT (1,2)"),
    (5, 32, "i9 i2 i2 i4 b18 b0 b52 b0", "PATTABLE 9 2 2 15 (1 2) (3 4)"),
    (5, 33, "p4", "PATSIZE 1 2 3 4"),
    (5, 34, "b9 b1 b2 b3", "COLRTABLE 9 1 2 3"),
    (5, 35, "e17 e1 e0 e0", "ASF edgecolr bundled linetype indiv"),
    (5, 36, "i2", "PICKID 2"),
    (5, 37, "p2", "LINECAP 1 2"),
    (5, 38, "i2", "LINEJOIN 2"),
    (5, 39, "i2", "LINETYPECONT 2"),
    (5, 40, "r0.5", "LINETYPEINITOFFSET 0.5"),
    (5, 41, "i2 e1 i3 e0", "TEXTSCORETYPE 2 on 3 off"),
    (5, 42, "i2", "RESTRTEXTTYPE 2"),
    (5, 43, "i2 p4 i1 r0.5 b7 b9", "INTERPINT 2 1 2 3 4 1 0.5 7 9"),
    (5, 44, "p2", "EDGECAP 1 2"),
    (5, 45, "i2", "EDGEJOIN 2"),
    (5, 46, "i2", "EDGETYPECONT 2"),
    (5, 47, "r0.5", "EDGETYPEINITOFFSET 0.5"),
    (5, 48, "i2", "SYMBOLLIBINDEX 2"),
    (5, 49, "b2", "SYMBOLCOLR 2"),
    (5, 50, "e2 p2", "SYMBOLSIZE both 1 2"),
    (5, 51, "p4", "SYMBOLORI 1 2 3 4"),
    (6, 1, "i45 b8 i12 i1 r0.5", "ESCAPE 45 '12 1 0.5'"),
    (6, 1, "i-9 sa", "ESCAPE -9 'a'"),
    (7, 1, "e1 sa", "MESSAGE action 'a'"),
    (7, 2, "i9 sa", "APPLDATA 9 'a'"),
    (8, 1, "i9 r1 r0.5 r0 r2 p2 e1", "COPYSEG 9 1 0.5 0 2 1 2 yes"),
    (8, 2, "e2 e69 e1", "INHFILTER linewidth all seg"),
    (8, 3, "e1", "CLIPINH intersection"),
    (8, 4, "i9 r1 r0.5 r0 r2 p2", "SEGTRAN 9 1 0.5 0 2 1 2"),
    (8, 5, "i9 e1", "SEGHIGHL 9 highl"),
    (8, 6, "p2", "SEGDISPPRI 1 2"),
    (8, 7, "p2", "SEGPICKPRI 1 2"),
    (9, 1, "sname b6 i14 i1 sa", "APSATTR 'name' '14 1 \"a\"'"),
];

fn parameters(word: &str) -> Vec<P> {
    let (code, text) = word.split_at(1);
    let value = || text.parse::<f64>().unwrap();
    vec![match code {
        "p" => return (1..=value() as i32).map(P::Integer).collect(),
        "i" => P::Integer(value() as i32),
        "e" => P::Enumerated(value() as i16),
        "b" => P::Bytes(vec![value() as u8]),
        "r" => P::Real(value()),
        "f" => P::Float(value()),
        _ => P::String(text.into()),
    }]
}

#[track_caller]
fn spells(class: u8, id: u8, binary: &str, text: &str) {
    let parameters: Vec<_> = binary.split_whitespace().flat_map(parameters).collect();
    let bytes = Cgm::bare().element(class, id, parameters).finish();
    let expected = format!("{text};");
    assert_eq!(body(&bytes), expected);
    assert_eq!(body(dump(&bytes).as_bytes()), expected);
    let again = converting::binary(converting::text(&bytes).clean()).clean();
    assert_eq!(body(&again), expected);
    // This pattern's rows are padded, as the standard's are not.
    assert!(again == bytes || text.starts_with("PATTABLE"), "{text}");
}

#[test]
fn each_element_has_the_same_values_in_both_encodings() {
    for &(class, id, binary, text) in ELEMENTS {
        spells(class, id, binary, text);
    }
}

#[test]
fn colour_calibration_has_its_matrices_tables_and_grid() {
    let reals: Vec<_> = (1..=21).map(|it| it.to_string()).collect();
    let binary = format!("i9 r{} i1 b1 b2 b3 b4 b5 b6 i1 b7 b8 b9 r1 r2 r3", reals.join(" r"));
    let text = format!("COLRCALIB 9 {} 1 1 2 3 4 5 6 1 7 8 9 1 2 3", reals.join(" "));
    spells(1, 20, &binary, &text);
}
