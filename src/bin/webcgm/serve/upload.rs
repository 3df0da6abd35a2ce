//! Receives request bodies within a limit for each and a share of memory for all.

use std::time::Duration;

use axum::{
    body::{Body, HttpBody},
    http::StatusCode,
};
use http_body_util::BodyExt;
use tokio::time::timeout;
use webcgm::{Limit, Limits};

use super::{
    memory::{Held, Memory},
    refusal::{Answer, Refusal},
};
use crate::input;

/// A body, which counts against the server's memory for as long as it lives.
pub struct Upload {
    bytes: Vec<u8>,
    held: Held,
}

impl Upload {
    pub async fn receive(
        body: Body,
        memory: &Memory,
        limits: &Limits,
        deadline: Duration,
    ) -> Answer<Self> {
        let late = || Refusal::new(StatusCode::REQUEST_TIMEOUT, "the upload took too long");
        timeout(deadline, Self::collect(body, memory, limits)).await.unwrap_or_else(|_| Err(late()))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Only bytes that have arrived take memory, so a slow client holds up nobody.
    async fn collect(mut body: Body, memory: &Memory, limits: &Limits) -> Answer<Self> {
        let announced = body.size_hint().upper().unwrap_or(u64::MAX);
        check(body.size_hint().lower(), limits)?;
        let mut upload = Self { bytes: Vec::new(), held: memory.upload()? };
        while let Some(frame) = body.frame().await {
            let broken = |_| Refusal::new(StatusCode::BAD_REQUEST, "the upload broke off");
            let Ok(data) = frame.map_err(broken)?.into_data() else { continue };
            let length = (upload.bytes.len() + data.len()) as u64;
            check(length, limits)?;
            if length > upload.bytes.capacity() as u64 {
                let capacity = (length + length / 8).min(announced).max(length);
                upload.held.resize(capacity)?;
                upload.bytes.reserve_exact(capacity as usize - upload.bytes.len());
            }
            upload.bytes.extend_from_slice(&data);
        }
        Ok(upload)
    }
}

/// A job holds its input, so an upload can be no larger than a job's memory.
fn check(length: u64, limits: &Limits) -> Answer<()> {
    let mut bounds = [Limit::InputBytes, Limit::MemoryBytes].into_iter();
    let Some(limit) = bounds.find(|&limit| length > limits.get(limit)) else { return Ok(()) };
    let reason = input::over_limit(format_args!("at least {length}"), limit, limits);
    Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format_args!("the upload: {reason}")))
}
