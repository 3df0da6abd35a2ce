//! ARML 2.0.
//!
//! The axes of a Point are east, north and up, and those of a Trackable are right, up the marker
//! and out of it. An absolute Image starts flat in the plane of the first two, as the placement
//! does.

use std::io::{self, Write};

use glam::DVec3;

use crate::{
    hotspots::{Hotspot, Link},
    scene::{Anchor, Scene},
    xml::{Escaped, degrees, list, metres},
};

const HEAD: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<arml xmlns="http://www.opengis.net/arml/2.0"
      xmlns:gml="http://www.opengis.net/gml/3.2"
      xmlns:xlink="http://www.w3.org/1999/xlink">
  <ARElements>"#;

/// The size of a Label's font, in the pixels of its viewport.
const FONT_PIXELS: usize = 16;

pub fn write(scene: &Scene<'_>, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{HEAD}")?;
    let image = image(scene);
    let (anchor, origin, figure) = match &scene.anchor {
        Anchor::Earth(site) => {
            // The default reference system has the longitude first. With no altitude, it is the
            // user's.
            let place = site.position;
            let mut numbers = vec![degrees(place.longitude), degrees(place.latitude)];
            numbers.extend(site.has_height.then(|| metres(place.height)));
            let (dimension, numbers) = (numbers.len(), list(numbers));
            let geometry = format!(
                r#"        <Geometry id="figure-anchor">
          <assets>{image}
          </assets>
          <gml:Point gml:id="figure-anchor-point" srsDimension="{dimension}"><gml:pos>{numbers}</gml:pos></gml:Point>
        </Geometry>"#
            );
            ("figure-anchor", DVec3::ZERO, geometry)
        }
        Anchor::Local { name, size, offset } => {
            write_trackable(name, *size, out)?;
            ("marker", *offset, relative_to("figure-anchor", "marker", *offset, &image))
        }
    };
    let title = Escaped(scene.title);
    writeln!(out, "    <Feature id=\"figure\">\n      <name>{title}</name>\n      <anchors>")?;
    writeln!(out, "{figure}")?;
    for (index, hotspot) in scene.hotspots.iter().enumerate() {
        let offset = origin + scene.placement.offset(hotspot.bounds.centre());
        let (id, label) = (format!("hotspot-{}", index + 1), label(hotspot, scene.font_size()));
        writeln!(out, "{}", relative_to(&id, anchor, offset, &label))?;
    }
    writeln!(out, "      </anchors>\n    </Feature>\n  </ARElements>\n</arml>")
}

fn write_trackable(uri: &str, size: f64, out: &mut dyn Write) -> io::Result<()> {
    let (uri, size) = (Escaped(uri), metres(size));
    writeln!(
        out,
        r##"    <Tracker id="tracker">
      <uri xlink:href="http://www.opengis.net/arml/tracker/genericImageTracker"/>
    </Tracker>
    <Trackable id="marker">
      <assets/>
      <config>
        <tracker xlink:href="#tracker"/>
        <src>{uri}</src>
      </config>
      <size>{size}</size>
    </Trackable>"##
    )
}

fn relative_to(id: &str, anchor: &str, offset: DVec3, asset: &str) -> String {
    let offset = list(offset.to_array().map(metres));
    format!(
        r##"        <RelativeTo id="{id}">
          <assets>{asset}
          </assets>
          <ref xlink:href="#{anchor}"/>
          <gml:Point gml:id="{id}-point" srsDimension="3"><gml:pos>{offset}</gml:pos></gml:Point>
        </RelativeTo>"##
    )
}

fn image(scene: &Scene<'_>) -> String {
    let placement = scene.placement;
    let tilt = if placement.is_upright { 90 } else { 0 };
    // ARML turns clockwise as seen along the axis, which is against a compass, from -180 to 180.
    let heading = degrees(180.0 - (180.0 + placement.heading).rem_euclid(360.0));
    let ([width, height], uri) = (placement.size.to_array().map(metres), Escaped(&scene.image));
    format!(
        r#"
            <Image id="figure-image">
              <Orientation><roll>0</roll><tilt>{tilt}</tilt><heading>{heading}</heading></Orientation>
              <width>{width}</width>
              <height>{height}</height>
              <orientationMode>absolute</orientationMode>
              <backside>mirrored</backside>
              <href xlink:href="{uri}"/>
            </Image>"#
    )
}

/// The caption, which is the first link, and a line for each further link.
fn label(hotspot: &Hotspot, font_size: f64) -> String {
    let mut lines = vec![(hotspot.caption(), hotspot.links.first())];
    for link @ Link { uri, title } in hotspot.links.iter().skip(1) {
        lines.push((if title.trim().is_empty() { uri } else { title }, Some(link)));
    }
    // A letter is about 0.6 of the font's size wide, and a line longer than 40 is wrapped.
    let letters = lines.iter().map(|(text, _)| text.chars().take(40).count()).max().unwrap_or(0);
    let pixels = FONT_PIXELS * (letters + 2) * 3 / 5;
    let width = metres(font_size * pixels as f64 / FONT_PIXELS as f64);
    let line = |(text, link): (&str, Option<&Link>)| {
        // ARML replaces $[name] and the like in a Label's source, so no text may spell one.
        let text = Escaped(text).to_string().replace("$[", "$<wbr/>[");
        let href = |link: &Link| Escaped(&link.uri.replace("$[", "$%5B")).to_string();
        link.map(|link| format!(r#"<a href="{}">{text}</a>"#, href(link))).unwrap_or(text)
    };
    let content = lines.into_iter().map(line).collect::<Vec<_>>().join("<br/>");
    // An attribute can hold no markup, so there a space of no width does that.
    let id = Escaped(&hotspot.id.replace("$[", "$\u{200b}[")).to_string();
    format!(
        r#"
            <Label>
              <zOrder>1</zOrder>
              <width>{width}</width>
              <orientationMode>user</orientationMode>
              <src><div xmlns="http://www.w3.org/1999/xhtml" data-id="{id}" style="font: {FONT_PIXELS}px sans-serif; text-align: center; color: black; background: #ffc">{content}</div></src>
              <viewportWidth>{pixels}</viewportWidth>
            </Label>"#
    )
}
