//! What an experiment found, for people and for programs.

use regrasp_exchange::{Bars, Block, Line};
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::statistics::{mean, standard_deviation};

/// An effect that the paper reports, as it came out here.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, TS)]
pub struct Effect {
    /// What is compared with what.
    pub name: String,
    /// The gain in percentage points, unless the data cannot show it.
    pub measured: Option<f64>,
    /// The paper's gain on its own data, if it gives one.
    pub paper: Option<f64>,
    /// The p-value of Wilcoxon's signed-rank test, if there are pairs to test.
    pub p_value: Option<f64>,
}

impl Effect {
    /// The mean gain of `better` over `baseline`: paired shares from 0 to 1, one for each person or task.
    pub(crate) fn paired(name: &str, better: &[f64], baseline: &[f64], paper: Option<f64>) -> Self {
        let gains: Vec<f64> = better.iter().zip(baseline).map(|(better, baseline)| better - baseline).collect();
        let measured = Some(100.0 * mean(&gains)).filter(|gain| gain.is_finite());
        let p_value = measured.filter(|_| gains.len() > 1).map(|_| regrasp_signal::signed_rank_p(&gains));
        Self { name: name.into(), measured, paper, p_value }
    }
}

/// A method's part of the report.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(crate) effects: Vec<Effect>,
    /// The headings, paragraphs, tables and plots, in order.
    pub(crate) blocks: Vec<Block>,
    /// Every way in which the method or its experiment differs from the paper's, other than in size.
    pub(crate) deviations: Vec<String>,
    /// The figures behind the tables. Programs read them, so a released field keeps its name and meaning.
    pub(crate) results: serde_json::Value,
}

impl Findings {
    pub(crate) fn heading(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Heading { text: text.into() });
    }

    pub(crate) fn text(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Text { text: text.into() });
    }

    pub(crate) fn table(
        &mut self,
        columns: impl IntoIterator<Item: Into<String>>,
        rows: impl IntoIterator<Item: IntoIterator<Item = String>>,
    ) {
        let rows = rows.into_iter().map(|row| row.into_iter().collect()).collect();
        self.blocks.push(Block::Table { columns: columns.into_iter().map(Into::into).collect(), rows });
    }

    pub(crate) fn line_plot(&mut self, title: &str, x_label: &str, y_label: &str, lines: Vec<Line>) {
        self.blocks.push(Block::Lines { title: title.into(), x_label: x_label.into(), y_label: y_label.into(), lines });
    }

    /// Each of the `series` has a bar in each of the `groups`.
    pub(crate) fn bar_plot(&mut self, title: &str, y_label: &str, groups: Vec<String>, series: Vec<Bars>) {
        self.blocks.push(Block::Bars { title: title.into(), y_label: y_label.into(), groups, series });
    }
}

/// Shares from 0 to 1 as a cell like `81.3 ± 2.0`: their mean and standard deviation in percent.
pub(crate) fn percent(shares: &[f64]) -> String {
    match shares {
        [] => "none".into(),
        [share] => format!("{:.1}", 100.0 * share),
        _ => format!("{:.1} ± {:.1}", 100.0 * mean(shares), 100.0 * standard_deviation(shares)),
    }
}

/// One named curve of a line plot.
pub(crate) fn line(name: impl Into<String>, points: impl IntoIterator<Item = (f64, f64)>) -> Line {
    Line { name: name.into(), points: points.into_iter().collect() }
}
