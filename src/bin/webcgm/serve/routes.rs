//! What each address answers.

use std::{path::Path, sync::Arc};

use axum::{
    Router,
    body::Body,
    extract::State,
    http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header},
    middleware,
    response::{Html, IntoResponse, Response},
    routing::{get, post},
};
use tokio::{fs::File, io::AsyncReadExt};
use tokio_util::io::ReaderStream;

use super::{
    index,
    query::Query,
    refusal::{Answer, Refusal},
    root::Entry,
    site::{Site, UPLOAD},
    workers::off_thread,
};
use crate::folder;

/// No response needs a script or another origin, so a browser is told to allow neither.
const POLICY: &str = "default-src 'none'; img-src 'self' data:; style-src 'unsafe-inline'";

const CHUNK: usize = 1 << 16;

type Shared = State<Arc<Site>>;

pub fn router(site: Arc<Site>) -> Router {
    Router::new()
        .route("/healthz", get("ok\n"))
        .route("/render", post(render_upload))
        .route("/", get(look_up))
        .route("/{*path}", get(look_up))
        .method_not_allowed_fallback(refuse_method)
        .layer(middleware::map_response(add_policies))
        .with_state(site)
}

async fn add_policies(response: Response) -> impl IntoResponse {
    let policies = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        // A file can change at any time, so a stored response is checked by its tag.
        (header::CACHE_CONTROL, "no-cache"),
    ];
    (policies, response)
}

async fn refuse_method(method: Method) -> Refusal {
    let message = format!("{method} is not allowed here: GET a file, or POST one to /render");
    Refusal::new(StatusCode::METHOD_NOT_ALLOWED, message)
}

async fn render_upload(State(site): Shared, uri: Uri, body: Body) -> Answer {
    let query = Query::parse(uri.query())?;
    let upload = site.uploads.receive(body).await?;
    let shared = Arc::clone(&site);
    let work = move |demand| {
        let order = site.order(Path::new(""), query)?;
        site.fulfil(&order, &site.parse(UPLOAD, upload.bytes())?, None, demand)
    };
    shared.workers.run(work).await
}

async fn look_up(State(shared): Shared, uri: Uri, headers: HeaderMap) -> Answer {
    let query = Query::parse(uri.query())?;
    let (site, page) = (Arc::clone(&shared), query.page.unwrap_or(1));
    let (entry, order) = off_thread(move || {
        let iri = format!("/{}", uri.path().trim_start_matches('/'));
        let entry = site.root.find(Path::new(""), &iri)?;
        let folder = entry.name.parent().unwrap_or(Path::new(""));
        let order = query.product.map(|_| site.order(folder, query)).transpose()?;
        Ok((entry, order))
    })
    .await?;
    let site = Arc::clone(&shared);
    if entry.metadata.is_dir() {
        let work = move |demand| index::page(&site.root, &entry, page, &demand);
        return Ok(Html(shared.workers.run(work).await?).into_response());
    }
    let tag = site.tag(&entry, order.as_ref());
    let response = match order {
        _ if is_known(&headers, &tag) => StatusCode::NOT_MODIFIED.into_response(),
        None => send_file(&shared, entry).await?,
        Some(order) => {
            let work = move |demand| {
                site.with_metafile(&entry, |it| site.fulfil(&order, it, Some(&entry), demand))
            };
            shared.workers.run(work).await?
        }
    };
    Ok(([(header::ETAG, tag)], response).into_response())
}

/// Whether `If-None-Match` lists `tag`.
fn is_known(headers: &HeaderMap, tag: &str) -> bool {
    let lists = headers.get_all(header::IF_NONE_MATCH).into_iter().flat_map(HeaderValue::to_str);
    let mut known = lists.flat_map(|list| list.split(',')).map(str::trim);
    known.any(|known| known.trim_start_matches("W/") == tag)
}

/// Sends the file itself, if its name or its content shows it to be a metafile.
async fn send_file(shared: &Arc<Site>, mut entry: Entry) -> Answer {
    if folder::metafile_stem(&entry.name).is_none() {
        let site = Arc::clone(shared);
        let vet = move |_| match site.with_metafile(&entry, |_| Ok(())) {
            Ok(()) => Ok(entry),
            Err(_) => Err(Refusal::not_found(&entry.label())),
        };
        entry = shared.workers.run(vet).await?;
    }
    let unreadable = |error| Refusal::of_reading(&entry.label(), &error);
    let file = File::open(&entry.path).await.map_err(unreadable)?;
    let length = file.metadata().await.map_err(unreadable)?.len();
    let body = Body::from_stream(ReaderStream::with_capacity(file.take(length), CHUNK));
    let media_type = [(header::CONTENT_TYPE, "image/cgm")];
    Ok((media_type, [(header::CONTENT_LENGTH, length)], body).into_response())
}
