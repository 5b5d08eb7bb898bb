//! A finished study: `results.json`, and the same as `report.pdf`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use regrasp_exchange::{Block, Document};
use serde::{Deserialize, Serialize};
use toml::Table;
use ts_rs::TS;

use crate::findings::Findings;
use crate::folder::write_whole;
use crate::{Effect, Plan, Result, Size, Study, StudyError, settings};

/// Raise it when a field changes its meaning, and keep reading the older ones.
const FORMAT: u32 = 1;
/// Far more than any study writes.
const MOST_BYTES: u64 = 64 << 20;
const SIMULATED: &str = "Some of the data is simulated or synthetic. This run says nothing about real accuracy.";
const TINY: &str = "This is the tiny size. It shows that the method learns, and is too small to judge it by.";

/// What a study was run on.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
pub struct DataSummary {
    /// The hash of every value read, whatever format it was saved in.
    pub sha256: String,
    /// How many files or stored recordings were read.
    pub recordings: usize,
    /// Whether any of them is marked as simulated or synthetic.
    pub simulated: bool,
    /// What was left out or assumed.
    pub notes: Vec<String>,
}

/// Everything about a finished study.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    format: u32,
    app_version: String,
    /// Which it was.
    pub study: Study,
    size: Size,
    seed: u64,
    settings: Table,
    /// What it was run on.
    pub data: DataSummary,
    /// How long it took, since it was last resumed.
    pub seconds: f64,
    /// The paper's effects, as they came out.
    pub effects: Vec<Effect>,
    /// The method's own figures.
    pub results: serde_json::Value,
    /// The report.
    pub report: Document,
}

impl Outcome {
    /// The name of the JSON in a study's folder.
    pub const FILE_NAME: &str = "results.json";
    /// The name of the PDF there.
    pub const REPORT_NAME: &str = "report.pdf";

    pub(crate) fn new(
        study: Study,
        plan: &Plan,
        [settings, paper]: [Table; 2],
        data: DataSummary,
        mut findings: Findings,
        took: Duration,
    ) -> Self {
        let (app_version, seconds) = (env!("CARGO_PKG_VERSION").to_owned(), took.as_secs_f64().round());
        let mut whole = Findings::default();
        whole.text(study.about());
        whole.heading("The paper's effects");
        whole.table(["Gain in percentage points", "Here", "Paper", "Wilcoxon p"], findings.effects.iter().map(row));
        whole.text("The paper's figures are from its own data, so they are context and not targets.");
        findings.blocks.iter_mut().for_each(keep_finite);
        whole.blocks.append(&mut findings.blocks);

        whole.heading("Where this differs from the paper");
        findings.deviations.iter().for_each(|deviation| whole.text(deviation));
        let scaled = settings::differences(&settings, &paper);
        if !scaled.is_empty() {
            whole.table(["Setting scaled or changed", "Here", "At the paper's size"], scaled);
        }
        whole.heading("This run");
        whole.text(format!(
            "Regrasp {app_version}, {} size, seed {}, {seconds} s. The data is {} recordings, with the SHA-256 {}.",
            plan.size, plan.seed, data.recordings, data.sha256
        ));
        data.notes.iter().for_each(|note| whole.text(note));

        let warning = [(data.simulated, SIMULATED), (plan.size == Size::Tiny, TINY)].into_iter().find(|case| case.0);
        let report =
            Document { title: study.title().into(), warning: warning.map(|w| w.1.into()), blocks: whole.blocks };
        let (&Plan { size, seed, .. }, Findings { effects, results, .. }) = (plan, findings);
        Self { format: FORMAT, app_version, study, size, seed, settings, data, seconds, effects, results, report }
    }

    /// Reads the results in a study's folder.
    pub fn read(folder: &Path) -> Result<Self> {
        let (path, mut bytes) = (folder.join(Self::FILE_NAME), Vec::new());
        File::open(&path)
            .and_then(|file| file.take(MOST_BYTES).read_to_end(&mut bytes))
            .map_err(StudyError::at(&path))?;
        let read = serde_json::from_slice(&bytes).ok().filter(|outcome: &Self| outcome.format <= FORMAT);
        read.ok_or_else(|| {
            let path = path.display();
            StudyError::Data(format!("{path} is damaged or from a later Regrasp. Run the study again, or update"))
        })
    }

    /// The JSON comes last, as it marks the study as finished.
    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        let json = serde_json::to_vec_pretty(self).map_err(io::Error::from).map_err(StudyError::at(folder))?;
        write_whole(&folder.join(Self::REPORT_NAME), &self.report.to_pdf().map_err(StudyError::at(folder))?)?;
        write_whole(&folder.join(Self::FILE_NAME), &json)
    }
}

fn row(effect: &Effect) -> [String; 4] {
    let gain = |points: Option<f64>| points.map_or("none".into(), |points| format!("{points:+.1}"));
    let p_value =
        effect.p_value.map_or("none".into(), |p| if p < 0.001 { "< 0.001".into() } else { format!("{p:.3}") });
    [effect.name.clone(), gain(effect.measured), gain(effect.paper), p_value]
}

/// JSON has no NaN, so a plot with one could not be read back.
fn keep_finite(block: &mut Block) {
    let finite = |value: &mut f64| *value = if value.is_finite() { *value } else { 0.0 };
    match block {
        Block::Lines { lines, .. } => {
            lines.iter_mut().for_each(|line| line.points.retain(|(x, y)| x.is_finite() && y.is_finite()));
        }
        Block::Bars { series, .. } => {
            for bars in series {
                let ends = bars.intervals.iter_mut().flat_map(|(low, high)| [low, high]);
                bars.values.iter_mut().chain(ends).for_each(finite);
            }
        }
        _ => {}
    }
}
