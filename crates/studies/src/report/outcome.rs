//! A finished study: `results.json`, and the same as `report.pdf`.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Duration;

use regrasp_exchange::{Block, Document};
use regrasp_files::{Access, write_atomically};
use serde::{Deserialize, Serialize};

use super::findings::{Effect, Findings};
use crate::{DataSummary, Plan, Result, Size, Study, StudyError};

/// Raise it when a field changes its meaning, and keep reading the older ones.
const FORMAT: u32 = 1;
/// Far more than any study writes.
const MAX_BYTES: u64 = 64 << 20;
const APP_VERSION: &str = env!("CARGO_PKG_VERSION");
const SIMULATED_WARNING: &str =
    "Some of the data is simulated or synthetic. This run says nothing about real accuracy.";
const TINY_WARNING: &str = "This is the tiny size. It shows that the method learns, and is too small to judge it by.";

/// What a report says of its run, whatever the method.
pub(crate) struct RunDetails<'a> {
    pub(crate) study: Study,
    pub(crate) title: &'static str,
    pub(crate) about: &'static str,
    pub(crate) plan: &'a Plan,
    pub(crate) settings: toml::Table,
    /// For each setting that differs from the paper's size: its name, its value here and its value there.
    pub(crate) changed_settings: Vec<[String; 3]>,
    pub(crate) data: DataSummary,
    pub(crate) took: Duration,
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
    settings: toml::Table,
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

    pub(crate) fn new(run: RunDetails, findings: Findings) -> Self {
        let seconds = run.took.as_secs_f64().round();
        Self {
            format: FORMAT,
            app_version: APP_VERSION.into(),
            report: document(&run, &findings, seconds),
            study: run.study,
            size: run.plan.size,
            seed: run.plan.seed,
            settings: run.settings,
            data: run.data,
            seconds,
            effects: findings.effects,
            results: findings.results,
        }
    }

    /// Reads the results in a study's folder.
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join(Self::FILE_NAME);
        let mut bytes = Vec::new();
        let file = File::open(&path).map_err(StudyError::at(&path))?;
        file.take(MAX_BYTES).read_to_end(&mut bytes).map_err(StudyError::at(&path))?;
        match serde_json::from_slice::<Self>(&bytes) {
            Ok(outcome) if outcome.format <= FORMAT => Ok(outcome),
            _ => Err(StudyError::Data(format!(
                "{} is damaged or from a later Regrasp. Run the study again, or update",
                path.display()
            ))),
        }
    }

    /// The JSON comes last, as it marks the study as finished.
    pub(crate) fn write(&self, folder: &Path) -> Result<()> {
        let json = serde_json::to_vec_pretty(self).map_err(io::Error::from).map_err(StudyError::at(folder))?;
        let pdf = self.report.to_pdf().map_err(StudyError::at(folder))?;
        for (name, bytes) in [(Self::REPORT_NAME, pdf), (Self::FILE_NAME, json)] {
            let path = folder.join(name);
            write_atomically(&path, &bytes, Access::Umask).map_err(StudyError::at(&path))?;
        }
        Ok(())
    }
}

/// The whole report: the effects, the method's own part, the deviations from the paper, and what was run.
fn document(run: &RunDetails, findings: &Findings, seconds: f64) -> Document {
    let RunDetails { plan, data, .. } = run;
    let mut report = Findings::default();
    report.text(run.about);
    report.heading("The paper's effects");
    report.table(["Gain in percentage points", "Here", "Paper", "Wilcoxon p"], findings.effects.iter().map(effect_row));
    report.text("The paper's figures are from its own data, so they are context and not targets.");
    report.blocks.extend(findings.blocks.iter().cloned().map(with_finite_values));

    report.heading("Where this differs from the paper");
    for deviation in &findings.deviations {
        report.text(deviation);
    }
    if !run.changed_settings.is_empty() {
        report.table(["Setting scaled or changed", "Here", "At the paper's size"], run.changed_settings.clone());
    }

    report.heading("This run");
    report.text(format!(
        "Regrasp {APP_VERSION}, {} size, seed {}, {seconds} s. The data is {} recordings, with the SHA-256 {}.",
        plan.size, plan.seed, data.recordings, data.sha256
    ));
    for note in &data.notes {
        report.text(note);
    }

    let warning = if data.simulated {
        Some(SIMULATED_WARNING.into())
    } else {
        (plan.size == Size::Tiny).then(|| TINY_WARNING.into())
    };
    Document { title: run.title.into(), warning, blocks: report.blocks }
}

fn effect_row(effect: &Effect) -> [String; 4] {
    let gain = |points: Option<f64>| points.map_or("none".into(), |points| format!("{points:+.1}"));
    let p_value = match effect.p_value {
        None => "none".into(),
        Some(p) if p < 0.001 => "< 0.001".into(),
        Some(p) => format!("{p:.3}"),
    };
    [effect.name.clone(), gain(effect.measured), gain(effect.paper), p_value]
}

/// JSON has no NaN, so a plot with one could not be read back. Such a point is dropped, and such a bar is zero.
fn with_finite_values(mut block: Block) -> Block {
    match &mut block {
        Block::Lines { lines, .. } => {
            for line in lines {
                line.points.retain(|(x, y)| x.is_finite() && y.is_finite());
            }
        }
        Block::Bars { series, .. } => {
            for bars in series {
                let interval_ends = bars.intervals.iter_mut().flat_map(|(low, high)| [low, high]);
                for value in bars.values.iter_mut().chain(interval_ends).filter(|value| !value.is_finite()) {
                    *value = 0.0;
                }
            }
        }
        _ => {}
    }
    block
}
