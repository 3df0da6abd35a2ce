//! Runs slow work off the async threads: a few at a time, with a short queue and a deadline.

use std::{
    sync::{Arc, Weak},
    time::Duration,
};

use axum::http::StatusCode;
use tokio::{
    sync::Semaphore,
    task,
    time::{Instant, timeout_at},
};

use super::refusal::{Answer, Refusal};

pub struct Workers {
    running: Arc<Semaphore>,
    /// Those that run and those that wait.
    admitted: Arc<Semaphore>,
    timeout: Duration,
}

/// Tells work whether anybody still waits for it.
#[derive(Clone)]
pub struct Demand(Weak<()>);

impl Demand {
    /// True once the deadline has passed or the client has gone.
    pub fn has_ended(&self) -> bool {
        self.0.strong_count() == 0
    }
}

impl Workers {
    pub fn new(jobs: usize, queue: usize, timeout: Duration) -> Self {
        let [running, admitted] = [jobs, jobs + queue].map(Semaphore::new).map(Arc::new);
        Self { running, admitted, timeout }
    }

    /// How long work may wait and run.
    pub fn timeout(&self) -> Duration {
        self.timeout
    }

    pub async fn run<T: Send + 'static>(
        &self,
        work: impl FnOnce(Demand) -> Answer<T> + Send + 'static,
    ) -> Answer<T> {
        let deadline = Instant::now() + self.timeout;
        let admission = Arc::clone(&self.admitted).try_acquire_owned();
        let admission = admission.map_err(|_| Refusal::overloaded())?;
        let Ok(Ok(turn)) = timeout_at(deadline, Arc::clone(&self.running).acquire_owned()).await
        else {
            return Err(Refusal::overloaded());
        };
        let waiting = Arc::new(());
        let demand = Demand(Arc::downgrade(&waiting));
        // The work keeps its place until it really ends, even if it is given up on before.
        let work = off_thread(move || {
            let _place = (admission, turn);
            work(demand)
        });
        timeout_at(deadline, work).await.unwrap_or_else(|_| {
            let message = format!("not done within the deadline of {:?}", self.timeout);
            Err(Refusal::new(StatusCode::SERVICE_UNAVAILABLE, message))
        })
    }
}

/// Runs brief work that may block. A panic costs only this request.
pub async fn off_thread<T: Send + 'static>(
    work: impl FnOnce() -> Answer<T> + Send + 'static,
) -> Answer<T> {
    task::spawn_blocking(work).await.unwrap_or_else(|_| Err(Refusal::internal()))
}

#[cfg(test)]
mod tests {
    use std::{sync::mpsc, thread};

    use axum::response::IntoResponse;

    use super::*;

    #[tokio::test]
    async fn work_beyond_the_queue_is_refused_until_there_is_room() {
        let workers = Workers::new(1, 1, Duration::from_secs(600));
        let (release, released) = mpsc::channel();
        let first = workers.run(move |_| Ok(released.recv().is_ok()));
        let third = async {
            let refused = workers.run(|_| Ok(())).await.err();
            release.send(()).unwrap();
            refused.map(|refusal| refusal.into_response().status())
        };
        let (first, second, third) = tokio::join!(biased; first, workers.run(|_| Ok(())), third);
        assert!(matches!((first, second), (Ok(true), Ok(()))));
        assert_eq!(third, Some(StatusCode::SERVICE_UNAVAILABLE));
        assert!(workers.run(|_| Ok(())).await.is_ok());
    }

    #[tokio::test]
    async fn work_that_nobody_waits_for_is_told_and_gives_up_its_place() {
        let workers = Workers::new(1, 1, Duration::from_secs(600));
        let endless = |demand: Demand| {
            while !demand.has_ended() {
                thread::yield_now();
            }
            Ok(())
        };
        tokio::select! {
            biased;
            _ = workers.run(endless) => panic!("it ended while it was wanted"),
            () = async {} => {}
        }
        assert!(workers.run(|_| Ok(())).await.is_ok());
    }
}
