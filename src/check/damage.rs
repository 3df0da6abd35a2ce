//! What only drawing would show: a file without a picture, and rasters that do not decode.

use std::{collections::HashSet, sync::Arc};

use super::findings::{Clause, Findings};
use crate::{
    base::{Budget, ErrorKind, Limit, Origin, Result, Warning, WarningKind, Warnings},
    scene::{cells::Job, model::Metafile},
};

const PICTURE: Clause = Clause::Delivery("missing-picture");
const RASTER: Clause = Clause::Delivery("raster-data");

/// The elements whose warnings in reading mean that cells are lost.
const ELEMENTS: [&str; 4] = ["CELL ARRAY", "BEGIN TILE ARRAY", "BITONAL TILE", "TILE"];

/// The model of a metafile, or `None` and a finding if nothing of it can be drawn.
pub(super) fn parse(
    bytes: &[u8],
    budget: &Budget,
    findings: &mut Findings,
) -> Result<Option<Metafile>> {
    match Metafile::parse_within(bytes, budget) {
        Err(error) if error.kind() == ErrorKind::Malformed => {
            findings.error_at(Origin::default(), PICTURE, error.to_string());
            Ok(None)
        }
        parsed => parsed.map(Some),
    }
}

/// Decodes every tile once, whether or not it shows.
pub(super) fn check(metafile: &Metafile, budget: &Budget, findings: &mut Findings) -> Result<()> {
    let (mut warnings, mut planes) = (Warnings::default(), budget.reservation());
    let (mut decoded, mut work) = (HashSet::new(), 0);
    for raster in metafile.0.pictures.iter().flat_map(|picture| picture.cells.iter()) {
        budget.tick(16)?;
        // The copies of a segment share their tiles.
        if decoded.insert(Arc::as_ptr(&raster.grid)) {
            work += raster.shapes();
            budget.check(Limit::Detail, work).map_err(|error| error.at(raster.origin))?;
            raster.verify(&mut Job { budget, warnings: &mut warnings, planes: &mut planes })?;
        }
    }
    let is_of_raster = |it: &&Warning| it.element().is_some_and(|name| ELEMENTS.contains(&name));
    for warning in metafile.warnings().iter().filter(is_of_raster).chain(&warnings.into_vec()) {
        let origin = warning.origin();
        match warning.kind() {
            WarningKind::DamagedRaster | WarningKind::BadValue => {
                findings.error_at(
                    origin,
                    RASTER,
                    format!("it does not decode: {}", warning.message()),
                );
            }
            WarningKind::Unsupported => findings.warning_at(origin, RASTER, warning.message()),
            // The validator has the faults of the elements themselves.
            _ => {}
        }
    }
    Ok(())
}
