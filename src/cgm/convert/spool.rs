//! The way out, which holds bytes back for as long as a pass may have to start again.
//!
//! It holds a bounded number. Beyond that, a pass whose plan is in doubt goes on as a *survey*,
//! which writes nothing and only improves the plan. So does a pass that finds the plan wanting when
//! it is too far on to start again at no cost. The pass after a survey is trusted, as is any with
//! no doubt.
//!
//! An output that can be cleared holds the bytes itself, however many they are. So doubt costs it
//! no survey.

use std::{
    cell::RefCell,
    io::{self, Write},
};

use flate2::{Compression, write::GzEncoder};

use super::destination::Destination;
use crate::base::{Budget, Error, Result};

const MOST_HELD: usize = 4 << 20;
/// A pass that has written fewer bytes than this costs little to start again.
const EARLY: usize = 16 << 10;
/// The most bytes that are compressed and written between two polls.
const PIECE: usize = 64 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Holding,
    Discarding,
    Flowing,
}

pub(super) struct Spool<'a>(RefCell<State<'a>>);

struct State<'a> {
    held: Vec<u8>,
    /// How many may be held now.
    room: usize,
    /// The bytes of this pass that came before those.
    passed: usize,
    stage: Stage,
    is_in_doubt: bool,
    has_surveyed: bool,
    outlet: Outlet<'a>,
    failure: Result<()>,
}

struct Outlet<'a> {
    out: Destination<'a>,
    /// Whether it has been given bytes since it was last cleared.
    is_used: bool,
    /// It has a buffer of its own, so that dropping it does not end a broken file as a sound one.
    gzip: Option<GzEncoder<Vec<u8>>>,
    budget: &'a Budget,
}

impl<'a> Spool<'a> {
    pub fn new(out: Destination<'a>, gzip: bool, budget: &'a Budget) -> Self {
        let mut state = State {
            held: Vec::new(),
            room: 0,
            passed: 0,
            stage: Stage::Holding,
            is_in_doubt: false,
            has_surveyed: false,
            outlet: Outlet { out, is_used: false, gzip: gzip.then(encoder), budget },
            failure: Ok(()),
        };
        state.enter(Stage::Holding);
        Self(RefCell::new(state))
    }

    #[inline]
    pub fn push(&self, bytes: &[u8]) -> Result<()> {
        let state = &mut *self.0.borrow_mut();
        if state.held.len() + bytes.len() > state.room {
            return state.overflow(bytes);
        }
        state.held.extend_from_slice(bytes);
        Ok(())
    }

    /// Says that the rest of the input may yet show the plan to be wrong.
    pub fn doubt(&self) {
        self.0.borrow_mut().is_in_doubt = true;
    }

    /// Whether no byte has gone out for good.
    pub fn can_restart(&self) -> bool {
        self.0.borrow().stage != Stage::Flowing
    }

    /// Hears that the plan has changed, and says whether the pass should start again at once. If
    /// not, it is a survey from now on.
    pub fn give_up(&self) -> bool {
        let state = &mut *self.0.borrow_mut();
        let is_early = state.stage == Stage::Holding && state.passed + state.held.len() < EARLY;
        state.enter(Stage::Discarding);
        is_early
    }

    pub fn restart(&self) -> Result<()> {
        self.0.borrow_mut().restart()
    }

    /// Why writing has failed, if it has.
    pub fn failure(&self) -> Result<()> {
        self.0.borrow().failure.clone()
    }

    /// Ends the file after a whole pass. False if that was a survey.
    pub fn finish(&self) -> Result<bool> {
        let state = &mut *self.0.borrow_mut();
        if state.stage == Stage::Discarding {
            state.has_surveyed = true;
            return state.restart().map(|()| false);
        }
        state.outlet.write(&state.held).and_then(|()| state.outlet.finish()).map(|()| true)
    }
}

impl State<'_> {
    fn enter(&mut self, stage: Stage) {
        self.held.clear();
        self.stage = stage;
        self.room = match (stage, MOST_HELD.checked_sub(self.passed)) {
            // Compressing is too dear to be done on trial, while there is room to wait.
            (Stage::Holding, Some(left))
                if self.outlet.is_draft() && self.outlet.gzip.is_none() =>
            {
                left.min(PIECE)
            }
            (Stage::Holding, Some(left)) => left,
            _ => PIECE,
        };
    }

    fn restart(&mut self) -> Result<()> {
        self.passed = 0;
        self.enter(Stage::Holding);
        self.failure.clone().and_then(|()| self.outlet.clear())
    }

    #[cold]
    fn overflow(&mut self, bytes: &[u8]) -> Result<()> {
        self.passed = self.passed.saturating_add(self.held.len() + bytes.len());
        let is_trusted = !self.is_in_doubt || self.has_surveyed;
        let stage = match self.stage {
            Stage::Holding if is_trusted && self.passed > MOST_HELD => Stage::Flowing,
            Stage::Holding if !self.outlet.is_draft() => Stage::Discarding,
            other => other,
        };
        if stage != Stage::Discarding && self.failure.is_ok() {
            self.failure = self.outlet.write(&self.held).and_then(|()| self.outlet.write(bytes));
        }
        self.enter(stage);
        self.failure.clone()
    }
}

impl Outlet<'_> {
    fn is_draft(&self) -> bool {
        matches!(self.out, Destination::Draft(_))
    }

    /// Takes back what a draft has been given.
    fn clear(&mut self) -> Result<()> {
        let (Destination::Draft(out), true) = (&mut self.out, self.is_used) else { return Ok(()) };
        (self.is_used, self.gzip) = (false, self.gzip.as_ref().map(|_| encoder()));
        out.clear().map_err(write_error)
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let out = self.out.writer();
        for piece in bytes.chunks(PIECE) {
            self.budget.poll()?;
            self.is_used = true;
            match &mut self.gzip {
                Some(gzip) => gzip.write_all(piece).and_then(|()| drain(gzip, out)),
                None => out.write_all(piece),
            }
            .map_err(write_error)?;
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let out = self.out.writer();
        let end = |gzip: &mut GzEncoder<_>| gzip.try_finish().and_then(|()| drain(gzip, out));
        self.gzip.as_mut().map_or(Ok(()), end).and_then(|()| out.flush()).map_err(write_error)
    }
}

fn encoder() -> GzEncoder<Vec<u8>> {
    GzEncoder::new(Vec::new(), Compression::default())
}

fn drain(gzip: &mut GzEncoder<Vec<u8>>, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(gzip.get_ref()).map(|()| gzip.get_mut().clear())
}

fn write_error(error: io::Error) -> Error {
    Error::io("cannot write the metafile", error)
}

/// The reason for a failure is in [`Spool::failure`].
impl Write for &Spool<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).map(|()| bytes.len()).map_err(|_| io::ErrorKind::Other.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
