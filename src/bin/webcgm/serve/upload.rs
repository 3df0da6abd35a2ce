//! Receives request bodies within a limit for each and a budget for all.

use std::{future::poll_fn, pin::Pin, sync::Arc, time::Duration};

use axum::{
    body::{Body, HttpBody},
    http::StatusCode,
};
use tokio::{
    sync::{OwnedSemaphorePermit, Semaphore},
    time::timeout,
};
use webcgm::{Limit, Limits};

use super::refusal::{Answer, Refusal};
use crate::input;

/// The budget is counted in blocks of this many bytes.
const BLOCK: usize = 1024;
/// Where uploads are limited to little, this still lets many wait their turn.
const LEAST_BUDGET: u64 = 64 << 20;

pub struct Uploads {
    budget: Arc<Semaphore>,
    limits: Limits,
    timeout: Duration,
}

/// A body, which counts against the budget for as long as it lives.
pub struct Upload {
    bytes: Vec<u8>,
    share: OwnedSemaphorePermit,
}

impl Upload {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

impl Uploads {
    /// The budget holds one upload of the largest size for each job.
    pub fn new(limits: &Limits, jobs: usize, timeout: Duration) -> Self {
        let bytes = limits.get(Limit::InputBytes).saturating_mul(jobs as u64).max(LEAST_BUDGET);
        let blocks = bytes.div_ceil(BLOCK as u64).min(Semaphore::MAX_PERMITS as u64) as usize;
        Self { budget: Arc::new(Semaphore::new(blocks)), limits: limits.clone(), timeout }
    }

    pub async fn receive(&self, body: Body) -> Answer<Upload> {
        let late = || Refusal::new(StatusCode::REQUEST_TIMEOUT, "the upload took too long");
        timeout(self.timeout, self.collect(body)).await.unwrap_or_else(|_| Err(late()))
    }

    /// Only bytes that have arrived take from the budget, so a slow client holds up nobody.
    async fn collect(&self, mut body: Body) -> Answer<Upload> {
        self.check(body.size_hint().lower())?;
        let mut upload = Upload { bytes: Vec::new(), share: self.take(0)? };
        while let Some(frame) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {
            let broken = |_| Refusal::new(StatusCode::BAD_REQUEST, "the upload broke off");
            let Ok(data) = frame.map_err(broken)?.into_data() else { continue };
            let length = upload.bytes.len() + data.len();
            self.check(length as u64)?;
            upload.share.merge(self.take(length.div_ceil(BLOCK) - upload.share.num_permits())?);
            upload.bytes.extend_from_slice(&data);
        }
        Ok(upload)
    }

    fn check(&self, length: u64) -> Answer<()> {
        if length <= self.limits.get(Limit::InputBytes) {
            return Ok(());
        }
        let reason =
            input::over_limit(format_args!("at least {length}"), Limit::InputBytes, &self.limits);
        Err(Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, format_args!("the upload: {reason}")))
    }

    fn take(&self, blocks: usize) -> Answer<OwnedSemaphorePermit> {
        let taken = Arc::clone(&self.budget).try_acquire_many_owned(blocks as u32);
        taken.map_err(|_| Refusal::overloaded())
    }
}
