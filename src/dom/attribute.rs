//! The attributes of application structures and their string forms (3.2.2, 5.7.6).

use std::fmt;

use super::{
    Exception, ExceptionCode, Link, Point, Rect, StructureKind, Subregion, SubregionKind, Switch,
    strings::{self, keywords},
};
use crate::scene::model::{StructureAttributes, list_bytes};

keywords! {
    /// The name of an attribute of an application structure.
    AttributeName, "an attribute of application structures", str::eq {
        Content = "content",
        Interactivity = "interactivity",
        LayerDescription = "layerdesc",
        LayerName = "layername",
        Links = "linkuri",
        Names = "name",
        Region = "region",
        Screentip = "screentip",
        ViewContext = "viewcontext",
        Visibility = "visibility",
    }
}

impl AttributeName {
    /// The "Applies to" lines of 3.2.2.
    pub(super) fn applies_to(self, kind: &StructureKind) -> bool {
        match self {
            Self::Visibility | Self::Interactivity => *kind != StructureKind::Grnode,
            Self::LayerName | Self::LayerDescription => *kind == StructureKind::Layer,
            Self::Content => matches!(kind, StructureKind::Para | StructureKind::Subpara),
            _ => kind.is_object(),
        }
    }

    pub(super) fn check_writable(self) -> Result<(), Exception> {
        if matches!(self, Self::Names | Self::LayerName) {
            let message = format!("the {self} attribute is read-only");
            return Err(Exception::new(ExceptionCode::NoModificationAllowed, message));
        }
        Ok(())
    }

    pub(super) fn read(self, from: &StructureAttributes) -> Option<Attribute> {
        fn list<T: Clone>(items: &[T]) -> Option<Vec<T>> {
            (!items.is_empty()).then(|| items.to_vec())
        }
        match self {
            Self::Content => from.content.clone().map(Attribute::Content),
            Self::Interactivity => from.interactivity.map(Attribute::Interactivity),
            Self::LayerDescription => {
                from.layer_description.clone().map(Attribute::LayerDescription)
            }
            Self::LayerName => from.layer_name.clone().map(Attribute::LayerName),
            Self::Links => list(&from.links).map(Attribute::Links),
            Self::Names => list(&from.names).map(Attribute::Names),
            Self::Region => list(&from.region).map(Attribute::Region),
            Self::Screentip => from.screentip.clone().map(Attribute::Screentip),
            Self::ViewContext => {
                from.view_context.map(|rect| Attribute::ViewContext(Rect::from_kurbo(rect.abs())))
            }
            Self::Visibility => from.visibility.map(Attribute::Visibility),
        }
    }

    /// Whether [`Self::read`] would give a value. It copies no list.
    pub(super) fn is_in(self, from: &StructureAttributes) -> bool {
        match self {
            Self::Links => !from.links.is_empty(),
            Self::Names => !from.names.is_empty(),
            Self::Region => !from.region.is_empty(),
            _ => self.read(from).is_some(),
        }
    }

    /// The memory of this attribute's value.
    pub(super) fn bytes_in(self, of: &StructureAttributes) -> usize {
        let text = |text: &String| list_bytes(text.as_bytes());
        match self {
            Self::Content => of.content.iter().map(text).sum(),
            Self::LayerDescription => of.layer_description.iter().map(text).sum(),
            Self::Screentip => of.screentip.iter().map(text).sum(),
            Self::Links => {
                let parts =
                    of.links.iter().flat_map(|link| [&link.uri, &link.title, &link.behavior]);
                list_bytes(&of.links) + parts.map(text).sum::<usize>()
            }
            Self::Region => {
                let parts = of.region.iter().map(|part| list_bytes(&part.points));
                list_bytes(&of.region) + parts.sum::<usize>()
            }
            _ => 0,
        }
    }

    pub(super) fn remove(self, from: &mut StructureAttributes) {
        match self {
            Self::Content => from.content = None,
            Self::Interactivity => from.interactivity = None,
            Self::LayerDescription => from.layer_description = None,
            Self::Links => from.links = Vec::new(),
            Self::Region => from.region = Vec::new(),
            Self::Screentip => from.screentip = None,
            Self::ViewContext => from.view_context = None,
            Self::Visibility => from.visibility = None,
            Self::LayerName | Self::Names => {}
        }
    }

    fn refusal(self, value: impl fmt::Display) -> Exception {
        let expected = match self {
            Self::Interactivity | Self::Visibility => "on, off or inherit",
            Self::Links => "three quoted strings for each link",
            Self::Region => "a region type from 1 to 4 and its coordinates, for each subregion",
            Self::ViewContext => "four numbers",
            _ => "a delimited string",
        };
        Exception::invalid(format!("{self} takes {expected}, not '{value}'"))
    }
}

/// An attribute of an application structure with its value. It displays as the value's string form.
///
/// ```
/// use webcgm::dom::{Attribute, Link};
///
/// let links = Attribute::parse("linkuri", "'parts.html' 'Parts list' '_blank'")?;
/// assert_eq!(links, Attribute::Links(vec![Link::new("parts.html", "Parts list", "_blank")]));
/// # Ok::<(), webcgm::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Attribute {
    /// The text of a para or a subpara, for searching.
    Content(String),
    /// Whether it reacts to the pointer.
    Interactivity(Switch),
    /// The description of a layer.
    LayerDescription(String),
    /// The name of a layer. It is read-only.
    LayerName(String),
    /// The links of an object.
    Links(Vec<Link>),
    /// The names of an object. They are read-only.
    Names(Vec<String>),
    /// The area that reacts to the pointer, in place of the object's primitives.
    Region(Vec<Subregion>),
    /// The text to show when the pointer is over an object.
    Screentip(String),
    /// The rectangle to show when an object is the target of a link.
    ViewContext(Rect),
    /// Whether it is drawn.
    Visibility(Switch),
}

impl Attribute {
    /// Reads the standard's string form.
    ///
    /// # Errors
    ///
    /// [`InvalidAccess`](ExceptionCode::InvalidAccess) for an unknown name or a bad value.
    pub fn parse(name: &str, value: &str) -> Result<Self, Exception> {
        let name: AttributeName = name.parse()?;
        Self::read(name, value).ok_or_else(|| name.refusal(value))
    }

    /// Its name.
    pub fn name(&self) -> AttributeName {
        match self {
            Self::Content(_) => AttributeName::Content,
            Self::Interactivity(_) => AttributeName::Interactivity,
            Self::LayerDescription(_) => AttributeName::LayerDescription,
            Self::LayerName(_) => AttributeName::LayerName,
            Self::Links(_) => AttributeName::Links,
            Self::Names(_) => AttributeName::Names,
            Self::Region(_) => AttributeName::Region,
            Self::Screentip(_) => AttributeName::Screentip,
            Self::ViewContext(_) => AttributeName::ViewContext,
            Self::Visibility(_) => AttributeName::Visibility,
        }
    }

    fn read(name: AttributeName, text: &str) -> Option<Self> {
        let switch = || {
            [Switch::On, Switch::Off, Switch::Inherit]
                .into_iter()
                .find(|switch| switch.as_str() == text.trim())
        };
        let parts = || strings::split_delimited(text);
        Some(match name {
            AttributeName::Content => Self::Content(text.into()),
            AttributeName::Interactivity => Self::Interactivity(switch()?),
            AttributeName::LayerDescription => Self::LayerDescription(text.into()),
            AttributeName::LayerName => Self::LayerName(text.into()),
            AttributeName::Links => {
                Self::Links(parts()?.chunks(3).map(link).collect::<Option<_>>()?)
            }
            // Reading accepts anything, so that setting it is refused for the right reason.
            AttributeName::Names => {
                Self::Names(parts().unwrap_or(vec![text]).into_iter().map(String::from).collect())
            }
            AttributeName::Region => {
                Self::Region(parts()?.into_iter().map(subregion).collect::<Option<_>>()?)
            }
            AttributeName::Screentip => Self::Screentip(text.into()),
            AttributeName::ViewContext => {
                match strings::numbers(parts()?.join(" ").as_str())?[..] {
                    [xll, yll, xur, yur] => Self::ViewContext(Rect::new(xll, yll, xur, yur)),
                    _ => return None,
                }
            }
            AttributeName::Visibility => Self::Visibility(switch()?),
        })
    }

    /// Fails unless it may be set on a structure of this kind.
    pub(super) fn check(&self, kind: &StructureKind) -> Result<(), Exception> {
        let name = self.name();
        name.check_writable()?;
        match self {
            Self::ViewContext(rect) if !rect.to_kurbo().is_finite() => Err(name.refusal(self)),
            _ if name.applies_to(kind) => Ok(()),
            _ => Err(Exception::invalid(format!("a {kind} has no {name} attribute"))),
        }
    }

    pub(super) fn write(self, to: &mut StructureAttributes) {
        match self {
            Self::Content(text) => to.content = Some(text),
            Self::Interactivity(switch) => to.interactivity = Some(switch),
            Self::LayerDescription(text) => to.layer_description = Some(text),
            Self::Links(links) => to.links = links,
            Self::Region(region) => to.region = region,
            Self::Screentip(text) => to.screentip = Some(text),
            Self::ViewContext(rect) => to.view_context = Some(rect.to_kurbo().abs()),
            Self::Visibility(switch) => to.visibility = Some(switch),
            Self::LayerName(_) | Self::Names(_) => {}
        }
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Content(text)
            | Self::LayerDescription(text)
            | Self::LayerName(text)
            | Self::Screentip(text) => f.write_str(text),
            Self::Interactivity(switch) | Self::Visibility(switch) => switch.fmt(f),
            Self::Links(links) => {
                let parts = links.iter().flat_map(|link| [&link.uri, &link.title, &link.behavior]);
                f.write_str(&strings::join_delimited(&parts.collect::<Vec<_>>()))
            }
            Self::Names(names) => f.write_str(&strings::join_delimited(names)),
            Self::Region(region) => {
                let parts: Vec<_> = region.iter().map(Subregion::to_string).collect();
                f.write_str(&strings::join_delimited(&parts))
            }
            Self::ViewContext(rect) => {
                f.write_str(&strings::join_numbers([rect.xll, rect.yll, rect.xur, rect.yur]))
            }
        }
    }
}

fn link(parts: &[&str]) -> Option<Link> {
    let &[uri, title, behavior] = parts else { return None };
    Some(Link::new(uri, title, behavior))
}

fn subregion(text: &str) -> Option<Subregion> {
    use SubregionKind::{Ellipse, Polybezier, Polygon, Rectangle};
    let numbers = strings::numbers(text)?;
    let (&index, coordinates) = numbers.split_first()?;
    let mut kinds = [Rectangle, Ellipse, Polygon, Polybezier].into_iter();
    let kind = kinds.find(|&kind| f64::from(kind as u8) == index)?;
    let (pairs, []) = coordinates.as_chunks() else { return None };
    Subregion::new(kind, pairs.iter().map(|&[x, y]| Point::new(x, y)))
}

impl Subregion {
    /// A simple region, or `None` if a point is not finite or `kind` takes another number of them.
    pub fn new(kind: SubregionKind, points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let points: Vec<_> = points.into_iter().map(Point::to_kurbo).collect();
        let complete = match kind {
            SubregionKind::Rectangle => points.len() == 2,
            SubregionKind::Ellipse => points.len() == 3,
            SubregionKind::Polygon => points.len() >= 3,
            SubregionKind::Polybezier => points.len() >= 4 && points.len() % 3 == 1,
        };
        (complete && points.iter().all(|point| point.is_finite())).then_some(Self { kind, points })
    }

    /// Its shape.
    pub fn kind(&self) -> SubregionKind {
        self.kind
    }

    /// The points that define it, in NVDC.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Point> {
        self.points.iter().copied().map(Point::from_kurbo)
    }
}

/// The string form, such as `1 0 0 100 100`.
impl fmt::Display for Subregion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates = self.points.iter().flat_map(|point| [point.x, point.y]);
        write!(f, "{} {}", self.kind as u8, strings::join_numbers(coordinates))
    }
}
