//! What is done to every answer: security policies, caching, compression and CORS.

use std::sync::Arc;

use axum::{
    Router,
    body::Body,
    extract::State,
    http::{Extensions, HeaderMap, HeaderName, HeaderValue, Method, StatusCode, Version, header},
    middleware,
    response::{IntoResponse, Response},
};
use http_body_util::BodyExt;
use tower_http::{
    CompressionLevel,
    compression::{CompressionLayer, Predicate, predicate::SizeAbove},
    cors::{AllowHeaders, AllowOrigin, CorsLayer},
};

use super::{
    query::Product,
    site::{Site, WARNINGS},
};
use crate::format::Format;

/// No response needs a script or another origin, so a browser is told to allow neither.
const POLICY: &str = "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'";

/// Browsers show a PDF in an element of their own, which [`POLICY`] would block in some.
const PDF_POLICY: &str =
    "default-src 'none'; object-src 'self'; frame-src 'self'; style-src 'unsafe-inline'";

/// A shorter answer gains too little from gzip.
const SHORTEST_COMPRESSED: u16 = 256;

/// Marks an answer that is read from a file as it is sent.
#[derive(Clone, Copy)]
pub struct IsStreamed;

/// Marks an answer that gzip would not shorten.
#[derive(Clone, Copy)]
pub struct IsCompressed;

#[derive(clap::Args)]
pub struct HeaderArguments {
    /// Let the pages of this origin, or with * of any, read the answers; may be repeated
    #[arg(long, value_name = "ORIGIN", value_parser = parse_origin)]
    cors: Vec<HeaderValue>,
    /// Let browsers and proxies reuse a file or its image for this long without asking again
    #[arg(long, value_name = "SECONDS", default_value_t = 0)]
    max_age: u32,
}

impl HeaderArguments {
    pub fn wrap(&self, router: Router, site: Arc<Site>) -> Router {
        let worthwhile = SizeAbove::new(SHORTEST_COMPRESSED.into()).and(is_compressible);
        // The threads that move bytes do the compressing, so it must be quick.
        let gzip =
            CompressionLayer::new().quality(CompressionLevel::Precise(2)).compress_when(worthwhile);
        let router = (router.layer(gzip))
            .layer(middleware::map_response_with_state(site, count_stream))
            .layer(middleware::map_response_with_state(self.max_age, add_policies));
        if self.cors.is_empty() { router } else { router.layer(self.cors_layer()) }
    }

    fn cors_layer(&self) -> CorsLayer {
        let origins = match self.cors.iter().any(|origin| origin == "*") {
            true => AllowOrigin::any(),
            false => AllowOrigin::list(self.cors.clone()),
        };
        CorsLayer::new()
            .allow_origin(origins)
            .allow_methods([Method::GET, Method::HEAD, Method::POST])
            .allow_headers(AllowHeaders::mirror_request())
            .expose_headers([
                header::ACCEPT_RANGES,
                header::CONTENT_RANGE,
                header::ETAG,
                header::RETRY_AFTER,
                HeaderName::from_static(WARNINGS),
            ])
    }
}

fn is_compressible(
    status: StatusCode,
    _: Version,
    headers: &HeaderMap,
    marks: &Extensions,
) -> bool {
    let packed = [Format::Png, Format::Pdf, Format::Tiff, Format::Jpeg];
    let media_type = headers.get(header::CONTENT_TYPE);
    let is_packed =
        media_type.is_some_and(|it| packed.iter().any(|&of| it == Product::Image(of).media_type()));
    status == StatusCode::OK && !is_packed && marks.get::<IsCompressed>().is_none()
}

/// Counts the buffers of an answer that is made while it is sent, until it has been sent.
async fn count_stream(State(site): State<Arc<Site>>, response: Response) -> Response {
    let is_gzip = response.headers().contains_key(header::CONTENT_ENCODING);
    if !is_gzip && response.extensions().get::<IsStreamed>().is_none() {
        return response;
    }
    let counted = |held| {
        let keep = move |frame| {
            let _ = &held;
            frame
        };
        response.map(|body| Body::new(body.map_frame(keep)))
    };
    site.memory.stream().map(counted).into_response()
}

async fn add_policies(State(max_age): State<u32>, mut response: Response) -> impl IntoResponse {
    let is_sound = response.status().is_success() || response.status() == StatusCode::NOT_MODIFIED;
    let headers = response.headers_mut();
    let tag = headers.get(header::ETAG).and_then(|tag| tag.to_str().ok());
    let caching = match tag.filter(|_| is_sound && max_age > 0) {
        Some(_) => format!("max-age={max_age}"),
        // A file can change at any time, so a stored response is checked by its tag.
        None => "no-cache".into(),
    };
    // A strong tag promises the same bytes, which a compressed answer does not have.
    let tag = tag.filter(|_| headers.contains_key(header::CONTENT_ENCODING));
    if let Some(weak) = tag.and_then(|tag| HeaderValue::try_from(format!("W/{tag}")).ok()) {
        headers.insert(header::ETAG, weak);
    }
    let pdf = Product::Image(Format::Pdf).media_type();
    let is_pdf = headers.get(header::CONTENT_TYPE).is_some_and(|it| it == pdf);
    let policy = if is_pdf { PDF_POLICY } else { POLICY };
    let policies =
        [(header::CONTENT_SECURITY_POLICY, policy), (header::X_CONTENT_TYPE_OPTIONS, "nosniff")];
    (policies, [(header::CACHE_CONTROL, caching)], response)
}

/// A browser sends an origin in lower case, without a path or a default port.
fn parse_origin(text: &str) -> Result<HeaderValue, &'static str> {
    let address = url::Url::parse(text).ok();
    let address = address.filter(|it| it.has_host() && matches!(it.path(), "" | "/"));
    let origin = match address.map(|address| address.origin()) {
        Some(origin) if origin.is_tuple() => Some(origin.ascii_serialization()),
        // The pages of an application may have a scheme of its own.
        Some(_) => Some(text.trim_end_matches('/').to_owned()),
        None => (text == "*").then(|| text.to_owned()),
    };
    origin.and_then(|it| it.parse().ok()).ok_or("write it as in https://manuals.example.com, or *")
}
