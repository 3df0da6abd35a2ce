//! Sends files as they are: metafiles, and the companion files that go with them.

use std::sync::Arc;

use axum::{
    body::Body,
    extract::Request,
    http::{HeaderMap, HeaderValue, Method, StatusCode, header},
    response::Response,
};
use tower_http::services::ServeFile;
use webcgm::{
    Limit,
    check::{self, Subject},
};

use super::{
    layers::{IsCompressed, IsStreamed},
    refusal::{Answer, Refusal},
    root::Entry,
    site::Site,
    workers::Demand,
};
use crate::{folder, input::Unread};

const METAFILE: &str = "image/cgm";
const COMPANION: &str = "application/xml";

/// The clause under which the validator reports a companion file that is not well-formed.
const WELL_FORMED: &str = "4.2.4";

/// Sends `entry`, whose entity tag is `tag`, or the range of it that `headers` ask for.
pub async fn send(
    site: &Arc<Site>,
    entry: Entry,
    tag: &str,
    (method, headers): (&Method, &HeaderMap),
) -> Answer {
    let (entry, media_type) = vet(site, entry).await?;
    let range = headers.get(header::RANGE).filter(|range| range.as_bytes().starts_with(b"bytes="));
    // A tag tells more than a time, and has been compared already.
    let since = headers.get(header::IF_MODIFIED_SINCE);
    let since = since.filter(|_| !headers.contains_key(header::IF_NONE_MATCH));
    let mut response = open(&entry, method, range, since).await?;
    let is_current = |known: &HeaderValue| {
        known == tag || Some(known) == response.headers().get(header::LAST_MODIFIED)
    };
    if range.is_some() && !headers.get(header::IF_RANGE).is_none_or(is_current) {
        response = open(&entry, method, None, since).await?;
    }
    if response.status().is_success() {
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(media_type));
        response.extensions_mut().insert(IsStreamed);
    }
    if ["cgz", "gz"].iter().any(|extension| folder::has_extension(&entry.name, extension)) {
        response.extensions_mut().insert(IsCompressed);
    }
    Ok(response)
}

async fn open(
    entry: &Entry,
    method: &Method,
    range: Option<&HeaderValue>,
    since: Option<&HeaderValue>,
) -> Answer {
    let mut request = Request::new(Body::empty());
    *request.method_mut() = method.clone();
    let headers = [(header::RANGE, range), (header::IF_MODIFIED_SINCE, since)].into_iter();
    request.headers_mut().extend(headers.filter_map(|(name, value)| Some((name, value?.clone()))));
    let unreadable = |error| Refusal::of_reading(&entry.label(), &Unread::Io(error));
    let mut service = ServeFile::new(&entry.path).ignore_multi_range_requests(true);
    let response: Response = service.try_call(request).await.map_err(unreadable)?.map(Body::new);
    if response.status() == StatusCode::NOT_FOUND {
        // The service gives this status for a file that may not be read too.
        tokio::fs::File::open(&entry.path).await.map_err(unreadable)?;
        return Err(Refusal::not_found(&entry.label()));
    }
    Ok(response)
}

/// Gives the media type of a file whose name or content shows it to be a metafile, or whose content
/// shows it to be a companion file. Any other looks like no file at all.
async fn vet(shared: &Arc<Site>, entry: Entry) -> Answer<(Entry, &'static str)> {
    if folder::metafile_stem(&entry.name).is_some() {
        return Ok((entry, METAFILE));
    }
    let site = Arc::clone(shared);
    let work = move |demand| {
        let parsed = site.job(&demand, |budget| site.with_metafile(&entry, budget, |_| Ok(())));
        match parsed {
            Ok(()) => Ok((entry, METAFILE)),
            Err(refusal) if refusal.is_passing() => Err(refusal),
            Err(_) if is_companion(&site, &entry, &demand)? => Ok((entry, COMPANION)),
            Err(_) => Err(Refusal::not_found(&entry.label())),
        }
    };
    shared.workers.run(work).await
}

/// Whether `entry` is XML whose root is `webcgm`. One that is not well-formed must be named `.xcf`,
/// since any page may mention that word. It fails only if the server is too busy to tell.
pub fn is_companion(site: &Site, entry: &Entry, demand: &Demand) -> Answer<bool> {
    let report = site.job(demand, |budget| {
        let report = check::validate_within(&entry.read(Limit::XmlBytes, budget)?, budget);
        report.map_err(|error| Refusal::of_library(&entry.label(), &error))
    });
    match report {
        Ok(report) => {
            let is_well_formed = report.findings().iter().all(|it| it.clause() != WELL_FORMED);
            let is_named = folder::has_extension(&entry.name, "xcf");
            Ok(report.subject() == Subject::Companion && (is_well_formed || is_named))
        }
        Err(refusal) if refusal.is_passing() => Err(refusal),
        Err(_) => Ok(false),
    }
}
