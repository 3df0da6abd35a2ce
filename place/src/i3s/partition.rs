//! Shares a tile out among the hotspots on it and the figure itself.
//!
//! Every hotspot is a piece of the one textured surface, so it can be picked from either side and
//! nothing floats over the figure. Where hotspots overlap, the smaller has the place.
//!
//! The tile is cut as a k-d tree is: along the median of the hotspots' edges that cross it, until
//! none does. An edge within half a texel of a cut counts as on it, which bounds the pieces by the
//! texels.

use webcgm::{
    Budget,
    dom::{Point, Rect},
};

use super::pyramid::Tile;
use crate::{
    hotspots::Hotspot,
    rectangle::{self, intersection, shrunk},
};

/// The texels along the shortest side that a hotspot has.
const LEAST_SIDE: f64 = 2.0;

/// A feature's part of a tile.
pub struct Share {
    /// The hotspot's index, or `None` for the figure.
    pub hotspot: Option<usize>,
    pub pieces: Vec<Rect>,
    /// Whether smaller hotspots have all its place. Its one piece is then a speck that lies on
    /// theirs, in the tile that has its upper left corner, so that it is still a feature.
    pub is_hidden: bool,
}

/// Shares out the tile's `facets`. The figure comes first, and then the hotspots in their order.
/// Only a leaf has those that are specks at its level.
pub fn shares(
    tile: &Tile,
    facets: Vec<Rect>,
    hotspots: &[Hotspot],
    budget: &Budget,
) -> webcgm::Result<Vec<Share>> {
    let area_of = |index: usize| hotspots[index].bounds.width() * hotspots[index].bounds.height();
    let on_tile = |(index, hotspot): (_, &Hotspot)| Some((index, claim(tile, hotspot.bounds)?));
    let claims: Vec<_> = hotspots.iter().enumerate().filter_map(on_tile).collect();
    let mut pieces = vec![Vec::new(); claims.len()];
    let mut own = Vec::new();
    // Of two that are as large, the later is on top, as it is for picking.
    let mut ranked: Vec<_> = (0..claims.len()).rev().collect();
    ranked.sort_by(|&a, &b| area_of(claims[a].0).total_cmp(&area_of(claims[b].0)));
    let (mut cells, mut facets) = (Vec::new(), facets.into_iter().map(|it| (it, ranked.clone())));
    while let Some((cell, mut ranked)) = cells.pop().or_else(|| facets.next()) {
        budget.poll()?;
        let core = shrunk(cell, tile.texel / 2.0);
        ranked.retain(|&claim| intersection(claims[claim].1, core).is_some());
        let covers = |&claim: &usize| intersection(claims[claim].1, core) == Some(core);
        let above = ranked.iter().position(covers).unwrap_or(ranked.len());
        ranked.truncate(above + 1);
        match halves(cell, core, ranked[..above].iter().map(|&claim| claims[claim].1)) {
            Some([first, second]) => cells.extend([(first, ranked.clone()), (second, ranked)]),
            None => ranked.first().map_or(&mut own, |&claim| &mut pieces[claim]).push(cell),
        }
    }
    let shares = claims.into_iter().zip(pieces).filter_map(|((index, claim), mut pieces)| {
        let (is_hidden, Rect { xll, yur, .. }) = (pieces.is_empty(), hotspots[index].bounds);
        if is_hidden {
            let corner = intersection(rectangle::of_point(Point::new(xll, yur)), tile.area)?;
            pieces.push(intersection(corner.inflate(tile.texel), claim)?);
        }
        Some(Share { hotspot: Some(index), pieces, is_hidden })
    });
    let figure =
        (!own.is_empty()).then_some(Share { hotspot: None, pieces: own, is_hidden: false });
    Ok(figure.into_iter().chain(shares).collect())
}

/// The part of the tile that a hotspot with these `bounds` asks for.
fn claim(tile: &Tile, bounds: Rect) -> Option<Rect> {
    let least = LEAST_SIDE * tile.texel;
    if !tile.is_leaf && bounds.width().max(bounds.height()) < 2.0 * least {
        return None;
    }
    let widened = bounds.union(rectangle::of_point(bounds.centre()).inflate(least / 2.0));
    intersection(widened, tile.cover).filter(|it| it.width().min(it.height()) > 1e-6 * tile.texel)
}

/// Cuts `cell` along one of the edges of `claims` that cross its `core`.
fn halves(cell: Rect, core: Rect, claims: impl Iterator<Item = Rect>) -> Option<[Rect; 2]> {
    let (mut xs, mut ys) = (Vec::new(), Vec::new());
    for claim in claims {
        xs.extend([claim.xll, claim.xur].into_iter().filter(|&x| core.xll < x && x < core.xur));
        ys.extend([claim.yll, claim.yur].into_iter().filter(|&y| core.yll < y && y < core.yur));
    }
    let median =
        |edges: &mut [f64]| *edges.select_nth_unstable_by(edges.len() / 2, f64::total_cmp).1;
    if !xs.is_empty() && (ys.is_empty() || cell.width() > cell.height()) {
        let x = median(&mut xs);
        Some([Rect { xur: x, ..cell }, Rect { xll: x, ..cell }])
    } else {
        let y = (!ys.is_empty()).then(|| median(&mut ys))?;
        Some([Rect { yur: y, ..cell }, Rect { yll: y, ..cell }])
    }
}
