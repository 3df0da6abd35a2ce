//! The look of line and edge types 1 to 15, which 6.16 leaves to the viewer.
//!
//! Lengths are in units of the nominal line width or, for a wide line, of a part of its width. They
//! follow the test suite's reference pictures.

/// What a line type adds to a plain line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Look {
    Solid,
    /// Dash, gap, dash and so on.
    Dashed(&'static [f64]),
    /// The same, stretched so that dashes begin and end the line and meet at its corners.
    Fitted(&'static [f64]),
    Arrow,
    Dot,
    DoubleArrow,
    /// A break line drawn as if by hand.
    Wavy,
    /// A straight break line with zigzags.
    Zigzag,
}

pub(super) fn look(line_type: i32) -> Option<Look> {
    Some(match line_type {
        1 => Look::Solid,
        2 => Look::Dashed(&[69.0, 25.0]),
        3 => Look::Dashed(&[10.0, 15.5]),
        4 => Look::Dashed(&[69.0, 17.0, 9.0, 17.0]),
        5 => Look::Dashed(&[69.0, 17.0, 9.0, 17.0, 9.0, 17.0]),
        6 => Look::Arrow,
        7 => Look::Dot,
        8 => Look::DoubleArrow,
        9 => Look::Dashed(&[10.5, 10.5]),
        10 => Look::Dashed(&[16.5, 8.0, 8.0, 8.0]),
        11 => Look::Fitted(&[38.0, 9.5, 9.0, 9.5]),
        12 => Look::Fitted(&[14.5, 7.5]),
        13 => Look::Fitted(&[44.0, 8.0, 9.5, 8.0, 9.5, 8.0]),
        14 => Look::Wavy,
        15 => Look::Zigzag,
        _ => return None,
    })
}

/// The unit of the lengths above, for a line of `width`.
pub(super) fn unit(width: f64, nominal_width: f64) -> f64 {
    nominal_width.max(width / 6.0)
}

/// The unit of dashes and gaps, which stay open however wide the line is.
pub(super) fn dash_unit(width: f64, nominal_width: f64, caps_fill_gaps: bool) -> f64 {
    if caps_fill_gaps { unit(width, nominal_width) } else { nominal_width.max(width / 32.0) }
}
