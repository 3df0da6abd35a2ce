//! Class 3: control elements.

use kurbo::Point;

use super::{ColourSpecifier, IntegerPrecision, RealPrecision};

class! {
    /// An element that controls how later ones are read or drawn.
    3 => Control {
        1, 1, "VDC INTEGER PRECISION" => VdcIntegerPrecision(IntegerPrecision);
        2, 1, "VDC REAL PRECISION" => VdcRealPrecision(RealPrecision);
        3, 1, "AUXILIARY COLOUR" => AuxiliaryColour(ColourSpecifier);
        4, 1, "TRANSPARENCY" => Transparency(bool);
        5, 1, "CLIP RECTANGLE" => ClipRectangle([Point; 2]);
        6, 1, "CLIP INDICATOR" => ClipIndicator(bool);
        7, 2, "LINE CLIPPING MODE" => LineClippingMode(ClippingMode);
        8, 2, "MARKER CLIPPING MODE" => MarkerClippingMode(ClippingMode);
        9, 2, "EDGE CLIPPING MODE" => EdgeClippingMode(ClippingMode);
        10, 2, "NEW REGION" => NewRegion;
        11, 2, "SAVE PRIMITIVE CONTEXT" => SavePrimitiveContext(i32);
        12, 2, "RESTORE PRIMITIVE CONTEXT" => RestorePrimitiveContext(i32);
        /// The indicator is 1 for off, 2 for clip and 3 for shield.
        17, 3, "PROTECTION REGION INDICATOR" =>
            ProtectionRegionIndicator { index: i32, indicator: i32 };
        18, 3, "GENERALIZED TEXT PATH MODE" => GeneralizedTextPathMode(TextPathMode);
        19, 3, "MITRE LIMIT" => MitreLimit(f64);
        20, 3, "TRANSPARENT CELL COLOUR" =>
            TransparentCellColour { on: bool, colour: ColourSpecifier };
    }
}

enumerated! {
    ClippingMode { Locus, Shape, LocusThenShape }
    TextPathMode { Off, NonTangential, AxisTangential }
}
