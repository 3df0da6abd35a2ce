//! A report as JSON, or through serde.

use serde::{Serialize, Serializer, ser::SerializeStruct};

use super::{Finding, Report, report::total};
use crate::{base::Location, output::json};

impl Report {
    /// The object that `webcgm check --json` prints for a file, indented and safe to print on a
    /// terminal. It has the field `file` if a name is given. `Serialize` gives the other fields.
    ///
    /// ```
    /// let report = webcgm::check::validate(include_bytes!("../../examples/sample.cgm"))?;
    /// assert!(report.to_json(Some("sample.cgm")).contains(r#""conforms": true"#));
    /// # Ok::<(), webcgm::Error>(())
    /// ```
    pub fn to_json(&self, file: Option<&str>) -> String {
        json::pretty(&NamedReport { file, report: self })
    }
}

struct NamedReport<'a> {
    file: Option<&'a str>,
    report: &'a Report,
}

impl Serialize for NamedReport<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { file, report } = *self;
        let mut object = serializer.serialize_struct("Report", 8 + usize::from(file.is_some()))?;
        file.iter().try_for_each(|file| object.serialize_field("file", file))?;
        object.serialize_field("conforms", &report.conforms())?;
        object.serialize_field("subject", &report.subject().to_string())?;
        object.serialize_field("edition", &report.edition().to_string())?;
        object.serialize_field("profile", &report.profile())?;
        object.serialize_field("judged_by_webcgm", &report.is_judged_by_webcgm())?;
        object.serialize_field("verdict", &report.verdict())?;
        object.serialize_field("ignored", &total(report.ignored()))?;
        object.serialize_field("findings", report.findings())?;
        object.end()
    }
}

impl Serialize for Report {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        NamedReport { file: None, report: self }.serialize(serializer)
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (offset, line, column) = match self.location() {
            Some(Location::Byte(offset)) => (Some(offset), None, None),
            Some(Location::Text { line, column }) => (None, Some(line), Some(column)),
            None => (None, None, None),
        };
        let mut object = serializer.serialize_struct("Finding", 8)?;
        object.serialize_field("clause", self.clause())?;
        object.serialize_field("severity", &self.severity().to_string())?;
        object.serialize_field("element", &self.element())?;
        object.serialize_field("offset", &offset)?;
        object.serialize_field("line", &line)?;
        object.serialize_field("column", &column)?;
        object.serialize_field("message", self.message())?;
        object.serialize_field("count", &self.count())?;
        object.end()
    }
}
