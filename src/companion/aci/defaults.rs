//! The `defaultAttributes` element (9.3.3).

use super::reader::{Item, Outcome, UNKNOWN};

/// T.17.17 allows this many dashes and gaps in a definition.
const MOST_DASHES: usize = 64;

/// Values for the attributes that a metafile does not set, as ISO 8632 numbers them.
#[derive(Debug, Default)]
pub(crate) struct Defaults {
    pub line: StrokeDefaults,
    pub edge: StrokeDefaults,
    pub mitre_limit: Option<f64>,
    /// 1 to 6.
    pub restricted_text_type: Option<u8>,
    line_types: [Option<LineType>; 5],
}

/// The caps and the join of lines or of edges. The value "unspecified" is `None`.
#[derive(Debug, Default)]
pub(crate) struct StrokeDefaults {
    /// 2 butt, 3 round, 4 projecting square.
    pub cap: Option<u8>,
    /// 2 butt, 3 match.
    pub dash_cap: Option<u8>,
    /// 2 mitre, 3 round, 4 bevel.
    pub join: Option<u8>,
}

#[derive(Debug)]
struct LineType {
    dashes: Vec<f64>,
    repeat_length: f64,
}

impl Defaults {
    /// The relative lengths of dash, gap, dash…, and the NVDC length of their cycle, if the line
    /// and edge type `index` is redefined.
    pub fn line_type(&self, index: i32) -> Option<(&[f64], f64)> {
        let slot = usize::try_from(index).ok()?.checked_sub(1)?;
        let line_type = self.line_types.get(slot)?.as_ref()?;
        Some((&line_type.dashes, line_type.repeat_length))
    }

    pub(super) fn read(&mut self, item: Item<'_>) -> Outcome {
        match item.name() {
            "lineCap" => self.line.read_caps(item, "lineCapInd", "lineDashInd")?,
            "edgeCap" => self.edge.read_caps(item, "edgeCapInd", "edgeDashInd")?,
            "lineJoin" => self.line.join = specified(item.index("lineJoinInd", 1..=4)?),
            "edgeJoin" => self.edge.join = specified(item.index("edgeJoinInd", 1..=4)?),
            "mitreLimit" => self.mitre_limit = Some(item.length("limitVal")?),
            "restrTextType" => self.restricted_text_type = Some(item.index("restrType", 1..=6)?),
            "lineEdgeTypeDef" => self.read_line_type(item)?,
            _ => return Err(UNKNOWN.into()),
        }
        Ok(())
    }

    fn read_line_type(&mut self, item: Item<'_>) -> Outcome {
        let index = item.index("lineIndex", 1..=5)?;
        let dashes = item.lengths("dashLength")?;
        if !(1..=MOST_DASHES).contains(&dashes.len()) {
            return Err(format!("'dashLength' must have 1 to {MOST_DASHES} numbers"));
        }
        let repeat_length = item.length("repeatLength")?;
        self.line_types[usize::from(index) - 1] = Some(LineType { dashes, repeat_length });
        Ok(())
    }
}

impl StrokeDefaults {
    fn read_caps(&mut self, item: Item<'_>, cap: &str, dash_cap: &str) -> Outcome {
        (self.cap, self.dash_cap) =
            (specified(item.index(cap, 1..=4)?), specified(item.index(dash_cap, 1..=3)?));
        Ok(())
    }
}

fn specified(index: u8) -> Option<u8> {
    (index != 1).then_some(index)
}
