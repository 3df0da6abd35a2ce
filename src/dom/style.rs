//! Style properties and their string forms (5.7.5).

use std::fmt;

use super::{
    Exception, InteriorStyle, Measure, Point, Tint,
    strings::{self, Number, keywords},
};
use crate::scene::overlay;

keywords! {
    /// The name of a style property.
    StyleProperty, "a style property", str::eq {
        BackgroundColour = "background-color",
        TextSize = "text-size",
        FillColour = "fill-color",
        Intensity = "intensity",
        StrokeColour = "stroke-color",
        StrokeWeight = "stroke-weight",
        TextColour = "text-color",
        TextFont = "text-font",
        RasterIntensity = "raster-intensity",
        StrokeType = "stroke-type",
        StrokeOffset = "stroke-offset",
        InteriorStyle = "interior-style",
        HatchIndex = "hatch-index",
        PatternIndex = "pattern-index",
        EdgeVisibility = "edge-visibility",
        FillOffset = "fill-offset",
    }
}

impl StyleProperty {
    /// Whether setting this property leaves nothing of an earlier setting of `earlier`.
    pub(super) fn supersedes(self, earlier: Self) -> bool {
        let part = matches!(
            earlier,
            Self::FillColour | Self::StrokeColour | Self::TextColour | Self::RasterIntensity
        );
        self == earlier || self == Self::Intensity && part
    }

    fn expected(self) -> &'static str {
        match self {
            Self::BackgroundColour | Self::FillColour | Self::StrokeColour | Self::TextColour => {
                "#RRGGBB or 0% to 100%"
            }
            Self::TextSize | Self::StrokeWeight => "millimetres or a percentage, above zero",
            Self::Intensity | Self::RasterIntensity | Self::StrokeOffset => "0% to 100%",
            Self::TextFont => "the name of a font",
            Self::StrokeType => "1 to 15 or a negative integer",
            Self::InteriorStyle => "0, 1, 2, 3, 4 or 6",
            Self::HatchIndex => "1 to 6 or a negative integer",
            Self::PatternIndex => "a positive integer",
            Self::EdgeVisibility => "on or off",
            Self::FillOffset => "two numbers",
        }
    }

    fn refusal(self, value: impl fmt::Display) -> Exception {
        Exception::invalid(format!("{self} takes {}, not '{value}'", self.expected()))
    }
}

/// A style property with its value. It displays as the value's string form.
///
/// Percentages are fractions of 1.
///
/// ```
/// use webcgm::dom::{Measure, Style};
///
/// let style = Style::parse("text-size", "150%")?;
/// assert_eq!(style, Style::TextSize(Measure::Relative(1.5)));
/// assert_eq!(style.to_string(), "150%");
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Style {
    /// The background. Only a picture has it.
    BackgroundColour(Tint),
    /// The height of text and of its restriction box.
    TextSize(Measure),
    /// The colour of interiors.
    FillColour(Tint),
    /// Fades interiors, lines, edges, text and rasters: 0 gives white, and 1 changes nothing.
    Intensity(f64),
    /// The colour of lines and edges.
    StrokeColour(Tint),
    /// The width of lines and edges.
    StrokeWeight(Measure),
    /// The colour of text.
    TextColour(Tint),
    /// The font of text. `metafile` means the metafile's own.
    TextFont(String),
    /// Fades rasters: 0 gives white, and 1 changes nothing.
    RasterIntensity(f64),
    /// The line and edge type: 1 to 15, or a negative one that the picture defines.
    StrokeType(i32),
    /// The part of the first dash cycle that is left out, from 0 to 1.
    StrokeOffset(f64),
    /// How interiors are drawn.
    InteriorStyle(InteriorStyle),
    /// The hatch: 1 to 6, or a negative one that the picture defines.
    HatchIndex(i32),
    /// The entry of the picture's pattern table.
    PatternIndex(i32),
    /// Whether edges are drawn.
    EdgeVisibility(bool),
    /// The reference point of patterns, hatches and interpolated interiors.
    FillOffset(Point),
    /// The value `inherit`, which undoes the setting of a property.
    Inherit(StyleProperty),
}

const INTERIOR_STYLES: [(i32, InteriorStyle); 6] = [
    (0, InteriorStyle::Hollow),
    (1, InteriorStyle::Solid),
    (2, InteriorStyle::Pattern),
    (3, InteriorStyle::Hatch),
    (4, InteriorStyle::Empty),
    (6, InteriorStyle::Interpolated),
];

/// The names that 5.7.5 gives stroke types 1 to 5, and that the test suite uses as a value.
const STROKE_TYPES: [&str; 5] = ["solid", "dash", "dot", "dash-dot", "dash-dot-dot"];

impl Style {
    /// Reads the standard's string form.
    ///
    /// # Errors
    ///
    /// [`InvalidAccess`](super::ExceptionCode::InvalidAccess) for an unknown name or a bad value.
    pub fn parse(name: &str, value: &str) -> Result<Self, Exception> {
        let property: StyleProperty = name.parse()?;
        Self::read(property, value.trim())
            .filter(Self::is_valid)
            .ok_or_else(|| property.refusal(value))
    }

    /// The property that it sets.
    pub fn property(&self) -> StyleProperty {
        match self {
            Self::BackgroundColour(_) => StyleProperty::BackgroundColour,
            Self::TextSize(_) => StyleProperty::TextSize,
            Self::FillColour(_) => StyleProperty::FillColour,
            Self::Intensity(_) => StyleProperty::Intensity,
            Self::StrokeColour(_) => StyleProperty::StrokeColour,
            Self::StrokeWeight(_) => StyleProperty::StrokeWeight,
            Self::TextColour(_) => StyleProperty::TextColour,
            Self::TextFont(_) => StyleProperty::TextFont,
            Self::RasterIntensity(_) => StyleProperty::RasterIntensity,
            Self::StrokeType(_) => StyleProperty::StrokeType,
            Self::StrokeOffset(_) => StyleProperty::StrokeOffset,
            Self::InteriorStyle(_) => StyleProperty::InteriorStyle,
            Self::HatchIndex(_) => StyleProperty::HatchIndex,
            Self::PatternIndex(_) => StyleProperty::PatternIndex,
            Self::EdgeVisibility(_) => StyleProperty::EdgeVisibility,
            Self::FillOffset(_) => StyleProperty::FillOffset,
            Self::Inherit(property) => *property,
        }
    }

    fn read(property: StyleProperty, text: &str) -> Option<Self> {
        use StyleProperty as P;
        let fraction = || strings::percent(text);
        let tint = || strings::colour(text).map(Tint::Absolute).or(fraction().map(Tint::Intensity));
        let measure =
            || strings::number(text).map(Measure::Absolute).or(fraction().map(Measure::Relative));
        let integer = || text.parse::<i32>().ok();
        Some(match property {
            _ if text == "inherit" => Self::Inherit(property),
            P::BackgroundColour => Self::BackgroundColour(tint()?),
            P::TextSize => Self::TextSize(measure()?),
            P::FillColour => Self::FillColour(tint()?),
            P::Intensity => Self::Intensity(fraction()?),
            P::StrokeColour => Self::StrokeColour(tint()?),
            P::StrokeWeight => Self::StrokeWeight(measure()?),
            P::TextColour => Self::TextColour(tint()?),
            P::TextFont => Self::TextFont(text.into()),
            P::RasterIntensity => Self::RasterIntensity(fraction()?),
            P::StrokeType => {
                let named = (1..).zip(STROKE_TYPES).find(|row| row.1 == text);
                Self::StrokeType(integer().or(named.map(|row| row.0))?)
            }
            P::StrokeOffset => Self::StrokeOffset(fraction()?),
            P::InteriorStyle => {
                Self::InteriorStyle(INTERIOR_STYLES.iter().find(|row| Some(row.0) == integer())?.1)
            }
            P::HatchIndex => Self::HatchIndex(integer()?),
            P::PatternIndex => Self::PatternIndex(integer()?),
            P::EdgeVisibility => Self::EdgeVisibility(strings::on_off(text)?),
            P::FillOffset => match strings::numbers(text)?[..] {
                [x, y] => Self::FillOffset(Point::new(x, y)),
                _ => return None,
            },
        })
    }

    fn is_valid(&self) -> bool {
        let is_fraction = |value: &f64| (0.0..=1.0).contains(value);
        match self {
            Self::BackgroundColour(tint)
            | Self::FillColour(tint)
            | Self::StrokeColour(tint)
            | Self::TextColour(tint) => match tint {
                Tint::Absolute(_) => true,
                Tint::Intensity(value) => is_fraction(value),
            },
            Self::TextSize(measure) | Self::StrokeWeight(measure) => {
                let (Measure::Absolute(value) | Measure::Relative(value)) = *measure;
                value > 0.0 && value.is_finite()
            }
            Self::Intensity(value) | Self::RasterIntensity(value) | Self::StrokeOffset(value) => {
                is_fraction(value)
            }
            Self::TextFont(name) => !name.is_empty(),
            Self::StrokeType(index) => *index != 0 && *index <= 15,
            Self::HatchIndex(index) => *index != 0 && *index <= 6,
            Self::PatternIndex(index) => *index > 0,
            Self::FillOffset(point) => point.to_kurbo().is_finite(),
            Self::InteriorStyle(_) | Self::EdgeVisibility(_) | Self::Inherit(_) => true,
        }
    }

    /// Fails if the value is out of range, or names a definition that `picture` lacks.
    pub(super) fn check(&self, picture: &crate::scene::model::Picture) -> Result<(), Exception> {
        let defined = match self {
            _ if !self.is_valid() => return Err(self.property().refusal(self)),
            Self::StrokeType(index @ ..0) => picture.line_types.defines(*index),
            Self::HatchIndex(index @ ..0) => picture.hatch_styles.defines(*index),
            // Entry 1 has a default (ISO 8632-1, clause 8).
            Self::PatternIndex(index @ 2..) => picture.patterns.contains_key(index),
            _ => true,
        };
        let undefined = || format!("the picture does not define {} {self}", self.property());
        if defined { Ok(()) } else { Err(Exception::invalid(undefined())) }
    }

    /// Writes it over the properties that were set before it, which is the rule "order counts".
    pub(super) fn apply(&self, style: &mut overlay::Style) {
        match *self {
            Self::TextSize(measure) => style.text_size = Some(measure),
            Self::FillColour(tint) => style.fill_colour = Some(tint),
            Self::Intensity(value) => {
                let tint = Some(Tint::Intensity(value));
                (style.fill_colour, style.stroke_colour, style.text_colour) = (tint, tint, tint);
                (style.raster_intensity, style.other_colours) = (Some(value), tint);
            }
            Self::StrokeColour(tint) => style.stroke_colour = Some(tint),
            Self::StrokeWeight(measure) => style.stroke_weight = Some(measure),
            Self::TextColour(tint) => style.text_colour = Some(tint),
            Self::TextFont(ref name) => style.text_font = Some(name.as_str().into()),
            Self::RasterIntensity(value) => style.raster_intensity = Some(value),
            Self::StrokeType(index) => style.stroke_type = Some(index),
            Self::StrokeOffset(value) => style.stroke_offset = Some(value),
            Self::InteriorStyle(interior) => style.interior_style = Some(interior),
            Self::HatchIndex(index) => style.hatch_index = Some(index),
            Self::PatternIndex(index) => style.pattern_index = Some(index),
            Self::EdgeVisibility(visible) => style.edge_visibility = Some(visible),
            Self::FillOffset(point) => style.fill_offset = Some(point.to_kurbo()),
            // These four may have been set by an earlier `intensity`.
            Self::Inherit(StyleProperty::FillColour) => style.fill_colour = None,
            Self::Inherit(StyleProperty::StrokeColour) => style.stroke_colour = None,
            Self::Inherit(StyleProperty::TextColour) => style.text_colour = None,
            Self::Inherit(StyleProperty::RasterIntensity) => style.raster_intensity = None,
            Self::Inherit(_) | Self::BackgroundColour(_) => {}
        }
    }
}

impl fmt::Display for Style {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent =
            |f: &mut fmt::Formatter<'_>, value: f64| write!(f, "{}%", Number(value * 100.0));
        match *self {
            Self::BackgroundColour(tint)
            | Self::FillColour(tint)
            | Self::StrokeColour(tint)
            | Self::TextColour(tint) => match tint {
                Tint::Absolute(colour) => crate::base::Colour { alpha: 255, ..colour }.fmt(f),
                Tint::Intensity(value) => percent(f, value),
            },
            Self::TextSize(measure) | Self::StrokeWeight(measure) => match measure {
                Measure::Absolute(value) => Number(value).fmt(f),
                Measure::Relative(value) => percent(f, value),
            },
            Self::Intensity(value) | Self::RasterIntensity(value) | Self::StrokeOffset(value) => {
                percent(f, value)
            }
            Self::TextFont(ref name) => f.write_str(name),
            Self::StrokeType(index) | Self::HatchIndex(index) | Self::PatternIndex(index) => {
                index.fmt(f)
            }
            Self::InteriorStyle(style) => {
                INTERIOR_STYLES.iter().filter(|row| row.1 == style).try_for_each(|row| row.0.fmt(f))
            }
            Self::EdgeVisibility(visible) => f.write_str(if visible { "on" } else { "off" }),
            Self::FillOffset(point) => f.write_str(&strings::join_numbers([point.x, point.y])),
            Self::Inherit(_) => f.write_str("inherit"),
        }
    }
}
