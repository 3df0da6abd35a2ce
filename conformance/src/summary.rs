//! The results of a run, and their counts.

use crate::{
    judge::{Judged, Verdict},
    outcome::{Section, Status},
};

pub struct Results {
    pub pictures: Vec<Judged>,
    pub sections: Vec<Section>,
    /// Tests that have an expectation, but that this copy of the suite lacks.
    pub absent: Vec<String>,
}

impl Results {
    pub fn regressed(&self) -> bool {
        self.pictures.iter().any(|judged| judged.verdict == Verdict::Regressed)
            || self.sections.iter().any(|section| section.count(Status::Failed) > 0)
            || !self.absent.is_empty()
    }

    /// A line for each part, and last the totals.
    pub fn counts(&self) -> Vec<String> {
        let mut lines = Vec::new();
        lines.extend(self.picture_counts("Static tests", false));
        lines.extend(self.picture_counts("Pictures of 20tests and 21tests", true));
        let matched = self.pictures.iter().filter(|judged| judged.verdict == Verdict::Matches);
        let drawn = matched.filter_map(|judged| judged.trial.drawn.as_ref().ok());
        match drawn.filter_map(|drawn| drawn.controls.as_ref().ok()).sum::<usize>() {
            0 => {}
            rejected => {
                lines.push(format!("Controls: {rejected} blank or sibling pictures rejected"))
            }
        }
        if !self.absent.is_empty() {
            lines.push(format!("Expected but not found: {}", self.absent.join(", ")));
        }
        let mut passed = self.pictures.iter().filter(|judged| judged.verdict.passes()).count();
        let mut failed = self.pictures.len() - passed + self.absent.len();
        for section in &self.sections {
            let [good, bad, skipped] = [Status::Passed, Status::Failed, Status::Skipped]
                .map(|status| section.count(status));
            lines.push(format!("{}: {good} pass, {bad} fail, {skipped} skipped", section.title));
            (passed, failed) = (passed + good, failed + bad);
        }
        lines.push(format!("{passed} passed, {failed} failed"));
        lines
    }

    fn picture_counts(&self, title: &str, captured: bool) -> Option<String> {
        let pictures =
            || self.pictures.iter().filter(|judged| judged.trial.case.captured == captured);
        let count = |verdict| pictures().filter(|judged| judged.verdict == verdict).count();
        pictures().next()?;
        Some(format!(
            "{title}: {} match the reference, {} meet their checkpoints on inspection \
             (model-labelled), {} fail, {} differ and have no expectation",
            count(Verdict::Matches),
            count(Verdict::Inspected),
            count(Verdict::Fails) + count(Verdict::Regressed),
            count(Verdict::Unjudged),
        ))
    }

    pub fn print(&self, verbose: bool) {
        for judged in self.pictures.iter().filter(|judged| verbose || !judged.verdict.passes()) {
            println!("{:9} {}: {}", judged.verdict.label(), judged.trial.case.name, judged.detail);
        }
        for section in &self.sections {
            for outcome in &section.outcomes {
                if verbose || outcome.status == Status::Failed {
                    let status = format!("{:?}", outcome.status);
                    println!("{status:9} {}: {}: {}", section.title, outcome.name, outcome.detail);
                }
            }
        }
        self.counts().iter().for_each(|line| println!("{line}"));
    }
}
