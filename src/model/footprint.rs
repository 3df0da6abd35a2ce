//! How much memory a metafile holds.

use std::{collections::HashSet, ptr, sync::Arc};

use super::{Metafile, Picture, Structure, Text};

/// What an entry in an index of names, or a small allocation, is taken to cost.
const OVERHEAD: usize = 48;

impl Metafile {
    /// An estimate of the bytes that it holds, for hosts that keep metafiles in a cache.
    ///
    /// It grows when rasters are drawn, since decoded tiles are kept for the next drawing.
    pub fn memory_usage(&self) -> usize {
        let data = &*self.0;
        let mut shared = Shared::default();
        let pictures: usize = data.pictures.iter().map(|each| picture(each, &mut shared)).sum();
        let warnings = data.warnings.len() * OVERHEAD * 4;
        size_of_val(data) + data.id.len() + data.description.len() + warnings + pictures
    }
}

/// The allocations that have been counted.
#[derive(Default)]
struct Shared(HashSet<*const ()>);

impl Shared {
    fn once<T>(&mut self, value: &Arc<T>, bytes: impl FnOnce(&T) -> usize) -> usize {
        let is_new = self.0.insert(ptr::from_ref::<T>(value).cast());
        if is_new { size_of::<T>() + bytes(value) } else { 0 }
    }
}

fn picture(picture: &Picture, shared: &mut Shared) -> usize {
    let geometry = &picture.geometry;
    let mut bytes = size_of::<Picture>()
        + picture.id.len()
        + flat(&picture.primitives)
        + flat(&picture.strokes)
        + flat(&picture.markers)
        + flat(&geometry.pieces)
        + flat(&geometry.points)
        + flat(&geometry.arcs)
        + (picture.line_types.values().len() + picture.hatch_styles.values().len()) * OVERHEAD * 4
        + deep(&geometry.splines, |spline| spline.bytes())
        + deep(&picture.controls, |controls| flat(&controls.regions))
        + deep(&picture.structures, structure)
        + deep(&picture.texts, |each| text(each, shared));
    bytes += deep(&picture.cells, |raster| {
        shared.once(&raster.grid, |grid| grid.bytes())
            + shared.once(&raster.grid.cache, |cache| cache.bytes())
    });
    bytes += deep(&picture.fills, |fill| {
        let gradient = fill.interpolation.as_ref();
        gradient.map_or(0, |it| shared.once(it, |it| flat(&it.stages) + flat(&it.colours)))
    });
    let patterns = picture.fills.iter().flat_map(|fill| &fill.pattern);
    let patterns = patterns.chain(picture.patterns.values());
    bytes + patterns.map(|pattern| shared.once(pattern, |it| flat(&it.cells))).sum::<usize>()
}

fn structure(structure: &Structure) -> usize {
    let own = &structure.attributes;
    let single = [&own.layer_name, &own.layer_description, &own.screentip, &own.content];
    let links = own.links.iter().flat_map(|link| [&link.uri, &link.title, &link.behavior]);
    let strings = single.into_iter().flatten().chain(links).chain(&own.names);
    strings.chain([&structure.id]).map(|string| string.len() + OVERHEAD).sum::<usize>()
        + deep(&own.region, |part| flat(&part.points))
}

fn text(text: &Text, shared: &mut Shared) -> usize {
    let guide = text.guide.as_ref();
    guide.map_or(0, |guide| shared.once(&guide.track, |track| track.bytes()))
        + deep(&text.runs, |run| run.string.len() + OVERHEAD)
}

fn flat<T>(items: &[T]) -> usize {
    size_of_val(items)
}

fn deep<T>(items: &[T], held: impl FnMut(&T) -> usize) -> usize {
    flat(items) + items.iter().map(held).sum::<usize>()
}
