//! POML.
//!
//! Its axes are north, west and up on the earth. The format's text does not say which way an image
//! faces. In the viewer of its makers, an image or a text faces along X, with Y to the reader's
//! right and Z up.

use std::{
    collections::HashSet,
    io::{self, Write},
};

use glam::{DMat3, DQuat, DVec3};

use crate::{
    scene::{Anchor, Scene},
    xml::{Decimal, Escaped, degrees, list, metres},
};

/// From an element's axes to the figure's, which are right, up and towards the reader.
const ELEMENT_TO_FIGURE: DMat3 = DMat3::from_cols(DVec3::Z, DVec3::X, DVec3::Y);
/// From east, north and up to north, west and up.
const ANCHOR_TO_WORLD: DMat3 = DMat3::from_cols(DVec3::NEG_Y, DVec3::X, DVec3::Z);

pub fn write(scene: &Scene<'_>, out: &mut dyn Write) -> io::Result<()> {
    let (title, uri, placement) = (Escaped(scene.title), Escaped(&scene.image), scene.placement);
    let [width, height] = placement.size.to_array().map(metres);
    // The makers' parser finds nothing in a file that starts with an XML declaration.
    writeln!(out, "<poml>\n  <meta>\n    <title>{title}</title>\n  </meta>\n  <scene>")?;
    writeln!(out, r#"    <image src="./{uri}" width="{width}" height="{height}">"#)?;
    writeln!(out, "      {}", reference(scene))?;
    let (font_size, mut ids) = (scene.font_size(), HashSet::new());
    for hotspot in scene.hotspots {
        write!(out, "      <text")?;
        if !hotspot.id.is_empty() && ids.insert(&hotspot.id) {
            write!(out, r#" id="{}""#, Escaped(&hotspot.id))?;
        }
        // A text floats just in front of the image, which would otherwise show through it.
        let place = placement.on_figure(hotspot.bounds.centre()).extend(font_size / 4.0);
        let position = list((ELEMENT_TO_FIGURE.transpose() * place).to_array().map(metres));
        // A text has one line, and that parser would show a line break as its character reference.
        let caption = hotspot.caption().replace(['\t', '\n', '\r'], " ");
        let (text, size) = (Escaped(&caption), metres(font_size));
        write!(out, r#" text="{text}" position="{position}" font-size="{size}m""#)?;
        write!(out, r##" font-color="#000000" background-color="#ffffcc""##)?;
        if let Some(link) = hotspot.links.first() {
            write!(out, r#" web-link="{}""#, Escaped(&link.uri))?;
        }
        writeln!(out, "></text>")?;
    }
    writeln!(out, "    </image>\n  </scene>\n</poml>")
}

fn reference(scene: &Scene<'_>) -> String {
    let rotation = ANCHOR_TO_WORLD * scene.placement.rotation() * ELEMENT_TO_FIGURE;
    let rotation = DQuat::from_mat3(&rotation);
    let quaternion = |rotation: DQuat| list(rotation.to_array().map(|it| Decimal(it, 12)));
    match &scene.anchor {
        Anchor::Earth(site) => format!(
            r#"<geo-reference latitude="{}" longitude="{}" ellipsoidal-height="{}" enu-rotation="{}"></geo-reference>"#,
            degrees(site.position.latitude),
            degrees(site.position.longitude),
            metres(site.position.height),
            quaternion(rotation),
        ),
        // This gives the pose of the space as the image sees it, which is the inverse of the
        // image's.
        Anchor::Local { name, offset, .. } => format!(
            r#"<space-reference space-id="{}" position="{}" rotation="{}"></space-reference>"#,
            Escaped(name),
            list((rotation.inverse() * -*offset).to_array().map(metres)),
            quaternion(rotation.inverse()),
        ),
    }
}
