//! An I3S 1.7 scene layer package of 3D objects, with the resources of 1.6.
//!
//! Each tile of a [`Pyramid`] is drawn from the vectors and written at once, so memory depends on
//! the number of tiles and not on their pixels.

mod attributes;
mod documents;
mod extent;
mod legacy;
mod mesh;
mod package;
mod partition;
mod pyramid;
mod surface;

use std::{
    io::Write,
    mem,
    path::Path,
    sync::{
        atomic::{AtomicUsize, Ordering::Relaxed},
        mpsc,
    },
    thread,
};

use serde_json::{Value, json};
use webcgm::Reservation;

use crate::{
    arguments::Arguments,
    drawing::{Drawing, MILLIMETRES_PER_INCH},
    failure::{About, Failure, Outcome},
    placement::Placement,
    settings,
};
use extent::Extent;
use mesh::Mesh;
use package::{Package, Resource};
use partition::Share;
use pyramid::{Pyramid, Tile};
use surface::Surface;

/// The default resolution is lowered until the finest level has no more tiles than this.
const MOST_LEAVES_BY_DEFAULT: usize = 8192;
const MOST_LEAVES: usize = 65_536;
/// The most bytes that the features of all tiles take to make. Each tile repeats the hotspots on
/// it, so a small file could otherwise ask for any amount of work.
const MOST_FEATURE_BYTES: usize = 1 << 32;
/// The bytes that a feature takes while its tile is made, without its pieces and its texts.
const FEATURE_BYTES: usize = 1536;

pub struct SceneLayer<'a> {
    drawing: &'a Drawing,
    surface: Surface<'a>,
    pyramid: Pyramid,
    threads: usize,
    feature_bytes: AtomicUsize,
}

/// All that a tile adds to the package.
struct Node {
    /// Its entry in a node page.
    entry: Value,
    resources: Vec<Resource>,
    extent: Extent,
    warnings: Vec<String>,
    _held: Reservation,
}

impl<'a> SceneLayer<'a> {
    pub fn new(
        drawing: &'a Drawing,
        placement: &'a Placement,
        arguments: &Arguments,
    ) -> Outcome<Self> {
        let site = placement.site.ok_or_else(|| Failure::Usage("give --at or --corners".into()))?;
        Ok(Self {
            drawing,
            surface: Surface { placement, centre: site.position },
            pyramid: pyramid(drawing, arguments.dpi)?,
            threads: settings::threads(arguments.jobs),
            feature_bytes: AtomicUsize::new(0),
        })
    }

    /// `path` is the name of `out`.
    pub fn write(&self, out: &mut dyn Write, path: &Path, warnings: &mut Vec<String>) -> Outcome {
        let (name, count) = (path.display(), self.pyramid.node_count());
        let files = count * (attributes::names().count() + 5);
        let directory = self.drawing.budget.reserve((files * package::ENTRY_BYTES) as u64);
        let _directory = directory.about(&self.drawing.name)?;
        let mut package = Package::new(out);
        let add = |package: &mut Package<'_>, path: &str, json: Value| {
            Resource::gzipped(path, json.to_string()).and_then(|it| package.add(&it)).about(&name)
        };
        add(&mut package, "nodes/root/3dNodeIndexDocument.json", legacy::node_index(self, None))?;
        let mut page = vec![documents::root(self)];
        let mut extent = Extent::EMPTY;
        self.each_node(|index, node| {
            node.resources.iter().try_for_each(|it| package.add(it)).about(&name)?;
            warnings.extend(node.warnings);
            extent = extent.union(node.extent);
            page.push(node.entry);
            if page.len() == documents::NODES_PER_PAGE || index + 1 == count {
                let path = format!("nodepages/{}.json", index / documents::NODES_PER_PAGE);
                add(&mut package, &path, json!({"nodes": mem::take(&mut page)}))?;
            }
            Ok(())
        })?;
        let layer = documents::scene_layer(self, &package.version(), extent);
        add(&mut package, "3dSceneLayer.json", layer)?;
        let bytes = documents::metadata(self).to_string().into();
        package.add(&Resource { path: "metadata.json".into(), bytes }).about(&name)?;
        package.finish().about(&name)
    }

    /// Makes the nodes on several threads, and gives them to `keep` in order, with their indexes.
    fn each_node(&self, mut keep: impl FnMut(usize, Node) -> Outcome) -> Outcome {
        let threads = self.threads.min(self.pyramid.node_count() - 1);
        thread::scope(|scope| {
            let mut queues = Vec::new();
            for first in 0..threads {
                let (sender, queue) = mpsc::sync_channel(1);
                let mut tiles = self.pyramid.tiles().skip(first).step_by(threads);
                // It stops when its queue is dropped.
                let work = move || tiles.all(|tile| sender.send(self.node(&tile)).is_ok());
                thread::Builder::new().spawn_scoped(scope, work).about("--jobs")?;
                queues.push(queue);
            }
            let nodes = queues.iter().cycle().map_while(|queue| queue.recv().ok());
            (1..).zip(nodes).try_for_each(|(index, node)| keep(index, node?))
        })
    }

    fn node(&self, tile: &Tile) -> Outcome<Node> {
        let (drawing, mut warnings) = (self.drawing, Vec::new());
        let name = &drawing.name;
        let shares =
            partition::shares(tile, self.surface.facets(tile), &drawing.hotspots, &drawing.budget)
                .about(name)?;
        let _held = self.reserve(&shares)?;
        let mesh = Mesh::new(&self.surface, tile, &shares);
        let texture = drawing.tile(tile.texture_region(), tile.texture_size(), &mut warnings)?;
        let shared = legacy::shared_resource(self, tile, texture.len()).to_string();
        let index = legacy::node_index(self, Some(*tile)).to_string();
        let mut files = vec![
            ("3dNodeIndexDocument.json".to_owned(), index.into_bytes()),
            ("shared/sharedResource.json".into(), shared.into()),
            ("features/0.json".into(), legacy::feature_data(tile, &mesh).into()),
            ("geometries/0.bin".into(), mesh.buffer()),
        ];
        let fields = attributes::buffers(&mesh.features, drawing).into_iter().enumerate();
        files.extend(fields.map(|(field, bytes)| (format!("attributes/f_{field}/0.bin"), bytes)));
        let folder = format!("nodes/{}", tile.node);
        let mut resources =
            vec![Resource { path: format!("{folder}/textures/0.png"), bytes: texture }];
        for (path, bytes) in files {
            drawing.budget.poll().about(name)?;
            resources.push(Resource::gzipped(&format!("{folder}/{path}"), bytes).about(name)?);
        }
        let entry = documents::node(self, tile, &mesh);
        Ok(Node { entry, resources, extent: mesh.extent, warnings, _held })
    }

    /// Counts a tile's features against the memory, and against the bound on those of all tiles.
    fn reserve(&self, shares: &[Share]) -> Outcome<Reservation> {
        let drawing = self.drawing;
        let bytes = |share: &Share| {
            let texts = share.hotspot.map(|index| attributes::texts(&drawing.hotspots[index]));
            let text_bytes: usize = texts.iter().flatten().map(String::len).sum();
            FEATURE_BYTES + share.pieces.len() * mesh::PIECE_BYTES + 3 * text_bytes
        };
        let bytes: usize = shares.iter().map(bytes).sum();
        if self.feature_bytes.fetch_add(bytes, Relaxed).saturating_add(bytes) > MOST_FEATURE_BYTES {
            let reason = "its hotspots are too many or too long to repeat in every tile";
            return Err(Failure::of(&drawing.name, format!("{reason}; give a lower --dpi")));
        }
        drawing.budget.reserve(bytes as u64).about(&drawing.name)
    }
}

/// The tiles for `dpi`, or else for as much of the default resolution as fits.
fn pyramid(drawing: &Drawing, dpi: Option<f64>) -> Outcome<Pyramid> {
    let at = |dpi: f64, most| Pyramid::new(drawing.window, MILLIMETRES_PER_INCH / dpi, most);
    if let Some(dpi) = dpi {
        let reason = format!("it needs more than {MOST_LEAVES} tiles; give a lower --dpi");
        return at(dpi, MOST_LEAVES).ok_or_else(|| Failure::of(&drawing.name, reason));
    }
    let mut dpi = drawing.default_dpi();
    loop {
        match at(dpi, MOST_LEAVES_BY_DEFAULT) {
            Some(pyramid) => {
                drawing.note_if_coarse(dpi);
                return Ok(pyramid);
            }
            None => dpi /= 2.0,
        }
    }
}
