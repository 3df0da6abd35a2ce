//! What all requests share, and the blocking work that they ask for.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
};

use axum::{http::header, response::IntoResponse};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use webcgm::{Limit, Limits, Metafile, fragment::Fragment};

use super::{
    cache::Cache,
    query::{Product, Query},
    refusal::{Answer, Refusal},
    root::{self, Entry, Root},
    upload::Uploads,
    workers::{Demand, Workers},
};
use crate::{
    figure::{self, Format, Selection},
    folder, info,
    input::Companion,
    settings::Environment,
};

pub struct Site {
    pub root: Root,
    pub cache: Cache,
    pub workers: Workers,
    pub uploads: Uploads,
    pub limits: Limits,
    pub environment: Environment,
    /// Differs between servers that would draw the same request differently.
    pub edition: u64,
}

/// A query with the files that it names.
pub struct Order {
    query: Query,
    product: Product,
    companions: Vec<Entry>,
}

impl Site {
    /// Finds the companion files for a metafile in the folder `base`.
    pub fn order(&self, base: &Path, query: Query) -> Answer<Order> {
        let by_option = query.xcf.as_deref().map(|path| {
            let iri = path.replace('%', "%25");
            let from_root = |refusal| self.root.find(Path::new(""), &iri).map_err(|_| refusal);
            self.root.find(base, &iri).or_else(from_root)
        });
        let by_fragment = query.fragment.companion().map(|iri| self.root.find(base, iri));
        let companions = by_option.into_iter().chain(by_fragment).map(|entry| match entry {
            Ok(entry) if entry.metadata.is_dir() => Err(Refusal::not_found(&entry.label())),
            _ => entry,
        });
        let companions = companions.collect::<Answer<_>>()?;
        Ok(Order {
            product: query.product.unwrap_or(Product::Image(Format::Png)),
            query,
            companions,
        })
    }

    /// The entity tag of `file`, or of what `order` makes of it.
    pub fn tag(&self, file: &Entry, order: Option<&Order>) -> String {
        let mut hasher = DefaultHasher::new();
        root::stamp(&file.metadata).hash(&mut hasher);
        if let Some(Order { query, companions, .. }) = order {
            (self.edition, format!("{query:?}")).hash(&mut hasher);
            companions.iter().for_each(|entry| root::stamp(&entry.metadata).hash(&mut hasher));
        }
        format!("\"{:016x}\"", hasher.finish())
    }

    /// Lends the metafile in `file`, which is parsed unless the cache has it as it is now.
    pub fn with_metafile<T>(
        &self,
        file: &Entry,
        use_it: impl FnOnce(&Metafile) -> Answer<T>,
    ) -> Answer<T> {
        let stamp = root::stamp(&file.metadata);
        let metafile = match self.cache.get(&file.path, stamp) {
            Some(metafile) => metafile,
            None => self.parse(&file.label(), &file.read(Limit::InputBytes, &self.limits)?)?,
        };
        let answer = use_it(&metafile);
        self.cache.keep(&file.path, stamp, metafile);
        answer
    }

    pub fn parse(&self, name: &str, bytes: &[u8]) -> Answer<Metafile> {
        Metafile::parse_with(bytes, &self.limits).map_err(|error| Refusal::of_library(name, &error))
    }

    /// `file` is where the metafile came from, unless it was uploaded.
    pub fn fulfil(
        &self,
        order: &Order,
        metafile: &Metafile,
        file: Option<&Entry>,
        demand: Demand,
    ) -> Answer {
        let companions = order.companions.iter().map(|entry| {
            Ok(Companion { name: entry.label(), bytes: entry.read(Limit::XmlBytes, &self.limits)? })
        });
        let companions = companions.collect::<Answer<Vec<_>>>()?;
        let fragments = vec![&order.query.fragment];
        let selection = Selection {
            companions: companions.iter().collect(),
            fragments,
            ..Selection::default()
        };
        let mut warnings = figure::texts(metafile.warnings()).collect();
        let mut document = selection.open(metafile, &self.environment, &mut warnings)?;
        let is_cancelled = move || demand.has_ended();
        let body = match order.product {
            Product::Json => info::json::describe(&document, &warnings, &is_cancelled).into_bytes(),
            Product::Image(format) => {
                if format == Format::Svg && file.is_some() {
                    figure::relink(&mut document, link_to_svg);
                }
                let options = order.query.look.options().threads(1).cancel_when(is_cancelled);
                format.encode(&document, &options, &mut warnings).map_err(|error| {
                    Refusal::of_library(&file.map_or(UPLOAD.into(), Entry::label), &error)
                })?
            }
        };
        let media_type = [(header::CONTENT_TYPE, order.product.media_type())];
        Ok((media_type, [("webcgm-warnings", warnings.len())], body).into_response())
    }
}

/// What messages call a request's body.
pub const UPLOAD: &str = "the request body";

/// A browser would only download a linked metafile, so it is led to this server's SVG of it.
fn link_to_svg(resource: &str, fragment: &Fragment) -> Option<String> {
    folder::metafile_stem(Path::new(resource))?;
    let fragment = fragment.to_string();
    let option = if fragment.is_empty() { "" } else { "&fragment=" };
    let fragment = utf8_percent_encode(&fragment, NON_ALPHANUMERIC);
    Some(format!("{resource}?format=svg{option}{fragment}"))
}
