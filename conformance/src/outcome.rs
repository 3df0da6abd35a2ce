//! The results of checks that simply pass or fail.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Passed,
    Failed,
    Skipped,
}

#[derive(Debug)]
pub struct Outcome {
    pub name: String,
    pub status: Status,
    /// Why it failed, and any notes.
    pub detail: String,
}

impl Outcome {
    pub fn new(name: impl Into<String>, result: Result<(), String>) -> Self {
        let status = if result.is_ok() { Status::Passed } else { Status::Failed };
        Self { name: name.into(), status, detail: result.err().unwrap_or_default() }
    }

    pub fn skipped(name: impl Into<String>) -> Self {
        Self { name: name.into(), status: Status::Skipped, detail: String::new() }
    }

    pub fn note(mut self, note: impl Into<String>) -> Self {
        let note = note.into();
        if !self.detail.is_empty() && !note.is_empty() {
            self.detail.push_str("; ");
        }
        self.detail.push_str(&note);
        self
    }
}

/// The outcomes of one part of the run.
pub struct Section {
    pub title: &'static str,
    pub outcomes: Vec<Outcome>,
}

impl Section {
    pub fn new(title: &'static str, outcomes: Vec<Outcome>) -> Self {
        Self { title, outcomes }
    }

    pub fn count(&self, status: Status) -> usize {
        self.outcomes.iter().filter(|outcome| outcome.status == status).count()
    }
}
