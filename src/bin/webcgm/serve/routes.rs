//! What each address answers.

use std::{path::Path, sync::Arc};

use axum::{
    Router,
    body::Body,
    extract::State,
    http::{HeaderMap, HeaderValue, Method, StatusCode, Uri, header},
    response::{Html, IntoResponse},
    routing::{get, post},
};

use super::{
    files,
    index::Index,
    query::Query,
    refusal::{Answer, Refusal},
    site::{Input, Site},
    upload::Upload,
    workers::off_thread,
};

type Shared = State<Arc<Site>>;

pub fn router(site: Arc<Site>) -> Router {
    Router::new()
        .route("/healthz", get("ok\n"))
        .route("/render", post(render_upload))
        .route("/", get(look_up))
        .route("/{*path}", get(look_up))
        .method_not_allowed_fallback(refuse_method)
        .with_state(site)
}

async fn refuse_method(method: Method) -> Refusal {
    let message = format!("{method} is not allowed here: GET a file, or POST one to /render");
    Refusal::new(StatusCode::METHOD_NOT_ALLOWED, message)
}

async fn render_upload(State(site): Shared, uri: Uri, body: Body) -> Answer {
    let query = Query::parse(uri.query())?;
    let upload = Upload::receive(body, &site.memory, &site.limits, site.workers.timeout()).await?;
    let shared = Arc::clone(&site);
    let work = move |demand| {
        let order = site.order(Path::new(""), query)?;
        site.fulfil(&order, Input::Upload(upload.bytes()), &demand)
    };
    shared.workers.run(work).await
}

async fn look_up(State(shared): Shared, method: Method, uri: Uri, headers: HeaderMap) -> Answer {
    let query = Query::parse(uri.query())?;
    let (site, page) = (Arc::clone(&shared), query.page.unwrap_or(1));
    let ends_in_slash = uri.path().ends_with('/');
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
        let work = move |demand| {
            let index = Index { site: &site, folder: &entry, ends_in_slash, demand: &demand };
            site.memory.answer(index.page(page)?.into_bytes())
        };
        return Ok(Html(shared.workers.run(work).await?).into_response());
    }
    let tag = site.tag(&entry, order.as_ref());
    let response = match order {
        _ if is_known(&headers, &tag) => StatusCode::NOT_MODIFIED.into_response(),
        None => files::send(&shared, entry, &tag, (&method, &headers)).await?,
        Some(order) => {
            let work = move |demand| site.fulfil(&order, Input::File(&entry), &demand);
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
