//! Where a figure is, which way it faces and how large it is: the model that all writers share.
//!
//! The figure's axes point right, up and at the reader. The anchor's point east, north and up. A
//! flat figure starts with the two alike, an upright one is tilted by a right angle about the
//! first, and either is then turned clockwise by its heading, as seen from above.

use std::f64::consts::FRAC_PI_2;

use glam::{DMat3, DVec2, DVec3};
use webcgm::dom::{Point, Rect};

use crate::{
    arguments::{Arguments, Site},
    console,
    drawing::Drawing,
    earth::{self, Position},
    failure::{Failure, Outcome},
    xml::Decimal,
};

/// The least length of the longer side, in metres.
const LEAST_LENGTH: f64 = 1e-3;
/// The greatest. There the corners are already 0.4% nearer to the centre than on a plane.
const GREATEST_LENGTH: f64 = 1e6;

pub struct Placement {
    /// The centre. A figure on a marker or in a space has none.
    pub site: Option<Site>,
    pub is_upright: bool,
    /// In degrees.
    pub heading: f64,
    /// The part of the picture that is placed, in NVDC.
    pub window: Rect,
    /// The width and the height in metres.
    pub size: DVec2,
}

impl Placement {
    pub fn new(
        arguments: &Arguments,
        drawing: &Drawing,
        warnings: &mut Vec<String>,
    ) -> Outcome<Self> {
        let (window, is_upright) = (drawing.window, arguments.upright);
        let sheet = DVec2::new(window.width(), window.height());
        let is_local = arguments.marker.is_some() || arguments.space.is_some();
        if is_local && arguments.at.is_some() {
            warnings.push("--at is not used, since a marker or a space gives the place".into());
        }
        let (site, heading, size) = match arguments.corners[..] {
            [first, second] => {
                let (site, heading, size) = fit([first, second], sheet, is_upright, warnings)?;
                (Some(site), heading, size)
            }
            _ => (
                arguments.at.filter(|_| !is_local),
                arguments.heading.unwrap_or(0.0),
                sheet * metres_per_millimetre(arguments, drawing)?,
            ),
        };
        let problem = match size.max_element() {
            side if side > GREATEST_LENGTH => Some("longer than 1,000 km"),
            side if side < LEAST_LENGTH => Some("shorter than 1 mm"),
            _ => (size.min_element() < 1e-6).then_some("narrower than a micrometre"),
        };
        if let Some(problem) = problem {
            return Err(Failure::of(&drawing.name, format!("in the world it would be {problem}")));
        }
        if !arguments.corners.is_empty() {
            let [width, height] = size.to_array().map(|side| Decimal(side, 3));
            let heading = Decimal(heading.rem_euclid(360.0), 2);
            console::note(format_args!(
                "note: it is {width} by {height} m, with heading {heading}"
            ));
        }
        Ok(Self { site, is_upright, heading, window, size })
    }

    /// How many metres the corners of a plane are above the earth's curve: d² / 2R at a distance d.
    pub fn rise_of_plane(&self) -> f64 {
        let corner = self.offset(Point::new(self.window.xur, self.window.yur));
        corner.truncate().length_squared() / (2.0 * earth::RADIUS)
    }

    /// The rotation from the figure's axes to the anchor's.
    pub fn rotation(&self) -> DMat3 {
        let tilt = if self.is_upright { FRAC_PI_2 } else { 0.0 };
        DMat3::from_rotation_z(-self.heading.to_radians()) * DMat3::from_rotation_x(tilt)
    }

    /// The metres in a millimetre of the picture, along each of its axes.
    pub fn scale(&self) -> DVec2 {
        self.size / DVec2::new(self.window.width(), self.window.height())
    }

    /// From the centre to a point of NVDC, in metres along the figure's axes.
    pub fn on_figure(&self, point: Point) -> DVec2 {
        let centre = self.window.centre();
        DVec2::new(point.x - centre.x, point.y - centre.y) * self.scale()
    }

    /// The same along the anchor's axes.
    pub fn offset(&self, point: Point) -> DVec3 {
        self.rotation() * self.on_figure(point).extend(0.0)
    }

    /// For the formats that cannot leave the height open.
    pub fn note_missing_height(&self) {
        if self.site.is_some_and(|site| !site.has_height) {
            console::note(
                "note: no height is given, so it is 0 above the ellipsoid, which may be underground",
            );
        }
    }
}

fn metres_per_millimetre(arguments: &Arguments, drawing: &Drawing) -> Outcome<f64> {
    match arguments.size {
        Some(width) => Ok(width / drawing.window.width()),
        None if !drawing.lacks_size => Ok(arguments.scale.unwrap_or(1.0) / 1000.0),
        None => Err(Failure::of(
            &drawing.name,
            "the picture has no physical size, which takes a metric SCALING MODE with a usable \
             factor and a VDC EXTENT with an area; give its width with --size METRES, or use --corners",
        )),
    }
}

/// The centre, the heading and the size that put the lower left and the upper right corner of a
/// `sheet` at the two sites.
///
/// A flat figure keeps its proportions. An upright one spans the two heights, and so may be
/// stretched, as sections are. If they are the same, it keeps its proportions and stands there.
fn fit(
    sites: [Site; 2],
    sheet: DVec2,
    is_upright: bool,
    warnings: &mut Vec<String>,
) -> Outcome<(Site, f64, DVec2)> {
    let refuse = |reason| Err(Failure::Usage(format!("--corners: {reason}")));
    let [first, second] = sites.map(|site| site.position);
    let (rise, mean) = (second.height - first.height, first.height.midpoint(second.height));
    let distance = first.to_ecef().distance(Position { height: first.height, ..second }.to_ecef());
    if sites[0].has_height != sites[1].has_height {
        return refuse("give a height for both corners, or for neither");
    } else if distance < LEAST_LENGTH {
        return refuse("the two corners have the same latitude and longitude");
    } else if distance > 2.0 * GREATEST_LENGTH {
        return refuse("the two corners are more than 1,000 km apart");
    } else if is_upright && rise < 0.0 {
        return refuse("the lower left corner comes first, and cannot be above the upper right");
    } else if !is_upright && rise != 0.0 {
        warnings.push(format!("a flat figure is level, so it lies at the mean height, {mean} m"));
    }
    let span_from = |centre: Position| 2.0 * centre.offset_to(second);
    let mut centre = Position::between(first, second, mean);
    let (along, size) = match (is_upright, rise > 0.0) {
        (false, _) => (sheet, sheet.normalize() * span_from(centre).length()),
        (true, true) => (DVec2::X, DVec2::new(span_from(centre).length(), rise)),
        (true, false) => {
            // Verticals diverge, so the width depends a little on the height of the centre.
            let height = span_from(centre).length() * sheet.y / sheet.x;
            centre = Position::between(first, second, mean + height.min(GREATEST_LENGTH) / 2.0);
            (DVec2::X, DVec2::new(span_from(centre).length(), height))
        }
    };
    let heading = span_from(centre).angle_to(along).to_degrees();
    Ok((Site { position: centre, has_height: sites[0].has_height }, heading, size))
}
