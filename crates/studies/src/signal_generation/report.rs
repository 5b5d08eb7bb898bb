//! One cohort's effects, tables and plots.

use std::iter::once;

use regrasp_exchange::Bars;
use regrasp_learn::classical::Kind;

use super::cohort::Cohort;
use super::experiment::Results;
use super::paper::{Column, Paper, gain};
use super::similarity;
use super::stream::StreamScore;
use super::trainer::{Accuracies, RealAndMixed};
use crate::report::{Effect, Findings, mean, percent};

/// The index in [`Kind::ALL`] of naive Bayes, which the paper streams with.
const BAYES: usize = 5;
const _: () = assert!(matches!(Kind::ALL[BAYES], Kind::Bayes));

/// The accuracies of each fold or person.
type Series<'a> = Vec<&'a Accuracies>;

pub(super) fn write(cohort: &Cohort, results: &Results, findings: &mut Findings) {
    similarity::report(cohort, &results.similarity, findings);
    let mut section = Section { cohort, results, paper: Paper::of(cohort.modality), findings };
    section.cross_test();
    section.folds();
    section.heading("unseen people");
    if results.unseen.is_empty() {
        section.findings.text("It takes a second person to test on an unseen one.");
    } else {
        section.unseen();
        section.streamed();
        section.streamed_tables();
    }
}

struct Section<'a> {
    cohort: &'a Cohort,
    results: &'a Results,
    paper: Paper,
    findings: &'a mut Findings,
}

impl Section<'_> {
    fn cross_test(&mut self) {
        let Results { folds, leaky_cross_test: leaky, .. } = self.results;
        self.heading("real to synthetic and back");
        self.findings.text(
            "Percent right after learning from one kind of signal alone. Clean: the mean and deviation of the folds, \
             whose real repetitions no generator saw. Leaky: all the real signal, and generators that saw it all.",
        );
        let columns = [
            ("To synthetic, clean", folds.iter().map(|fold| &fold.cross_test.real_to_synthetic).collect()),
            ("To real, clean", folds.iter().map(|fold| &fold.cross_test.synthetic_to_real).collect()),
            ("To synthetic, leaky", vec![&leaky.real_to_synthetic]),
            ("To real, leaky", vec![&leaky.synthetic_to_real]),
        ];
        self.table(&columns, &[("Paper", self.paper.cross_test)]);
    }

    fn folds(&mut self) {
        let [real, mixed] = unzip(self.results.folds.iter().map(|fold| &fold.accuracy));
        let [leaky_real, leaky_mixed] = unzip(self.results.leaky_folds.iter());
        self.heading(&format!("{} folds, without and with synthesis", real.len()));
        self.findings
            .text("Percent right on real windows, after learning from real ones or from those mixed with synthetic.");
        self.effect("clean folds: with synthesis over without", &mixed, &real, None);
        self.effect("the paper's leaky folds: with over without", &leaky_mixed, &leaky_real, gain(self.paper.folds));
        let columns = [
            ("Real, clean", real),
            ("Mixed, clean", mixed),
            ("Real, leaky", leaky_real),
            ("Mixed, leaky", leaky_mixed),
        ];
        self.table(&columns, &[("Paper", self.paper.folds)]);
    }

    fn unseen(&mut self) {
        let people = &self.results.unseen;
        let Paper { uncalibrated, calibrated, .. } = self.paper;
        let [real, mixed] = unzip(people.iter().map(|person| &person.uncalibrated));
        let [calibrated_real, calibrated_mixed] = unzip(people.iter().map(|person| &person.calibrated));
        self.findings.text("Percent right, as the mean and deviation of people. Calibration reaches no generator.");
        self.effect("unseen people: with synthesis over without", &mixed, &real, gain(uncalibrated));
        self.effect(
            "calibrated people: with synthesis over without",
            &calibrated_mixed,
            &calibrated_real,
            gain(calibrated),
        );
        self.effect(
            "unseen people: calibrated over not",
            &calibrated_real,
            &real,
            gain([uncalibrated[0], calibrated[0]]),
        );
        let columns = [
            ("Real", real),
            ("Mixed", mixed),
            ("Real, calibrated", calibrated_real),
            ("Mixed, calibrated", calibrated_mixed),
        ];
        self.table(&columns, &[("Paper", uncalibrated), ("Paper, calibrated", calibrated)]);
    }

    fn streamed(&mut self) {
        let Results { unseen, streamed, .. } = self.results;
        let accuracies =
            |scores: &[StreamScore]| scores.iter().filter_map(|score| Some(score.accuracy?.share)).collect();
        let people: Vec<RealAndMixed<Accuracies>> = unseen
            .iter()
            .map(|person| &person.streamed)
            .filter(|scores| scores.real[0].decisions > 0)
            .map(|scores| RealAndMixed { real: accuracies(&scores.real), mixed: accuracies(&scores.mixed) })
            .collect();
        let [real, mixed] = unzip(people.iter());
        self.heading("streamed, without calibration");
        self.effect("streamed: with synthesis over without", &mixed, &real, self.paper.streamed_gain);
        self.findings.text(format!(
            "Percent right of {} decisions, one a second, with 95% Wilson intervals. One person's decisions are not \
             independent, so the intervals are too narrow to speak for other people.",
            streamed.real[0].decisions
        ));
        let bars = |name: &str, scores: &[StreamScore]| {
            let estimates = || scores.iter().filter_map(|score| score.accuracy);
            Bars {
                name: name.into(),
                values: estimates().map(|estimate| 100.0 * estimate.share).collect(),
                intervals: estimates().map(|estimate| (100.0 * estimate.low, 100.0 * estimate.high)).collect(),
            }
        };
        let groups = Kind::ALL.iter().map(Kind::to_string).collect();
        let series = vec![bars("Real", &streamed.real), bars("Mixed", &streamed.mixed)];
        self.findings.bar_plot("Streamed accuracy", "%", groups, series);
    }

    /// By classifier, and for naive Bayes by person and as a confusion matrix.
    fn streamed_tables(&mut self) {
        let Results { unseen, streamed, .. } = self.results;
        let findings = &mut *self.findings;
        let header = |first| [first, "Real", "Mixed", "Its errors just after a change of cue"];
        let row = |name: String, scores: &RealAndMixed<Vec<StreamScore>>, classifier: usize| {
            let real = &scores.real[classifier];
            let mixed = &scores.mixed[classifier];
            [name, interval(real), interval(mixed), format!("{} of {}", mixed.errors_at_changes, mixed.errors())]
        };
        let by_classifier = Kind::ALL.iter().enumerate().map(|(index, kind)| row(kind.to_string(), streamed, index));
        findings.table(header("Classifier"), by_classifier);

        findings.text("Naive Bayes, which the paper streams with: for each person, and its answers with synthesis.");
        findings
            .table(header("Person"), unseen.iter().map(|unseen| row(unseen.person.clone(), &unseen.streamed, BAYES)));

        let classes = &self.cohort.classes;
        let header = once("Cued".into()).chain(classes.iter().map(|class| format!("As {class}")));
        let confusion = classes.iter().zip(&streamed.mixed[BAYES].confusion);
        findings.table(
            header,
            confusion.map(|(class, counts)| once(class.clone()).chain(counts.iter().map(usize::to_string))),
        );
    }

    fn heading(&mut self, text: &str) {
        self.findings.heading(format!("{}: {text}", self.cohort.modality));
    }

    /// The gain in the mean of the six classifiers, paired by fold or person.
    fn effect(&mut self, name: &str, better: &Series, baseline: &Series, paper: Option<f64>) {
        let name = format!("{}, {name}", self.cohort.modality);
        self.findings.effects.push(Effect::paired(&name, &means(better), &means(baseline), paper));
    }

    /// A row for each classifier, and one for their mean. The paper's two figures share a cell.
    fn table(&mut self, ours: &[(&str, Series)], papers: &[(&str, [Column; 2])]) {
        // `pick` takes the row's figure from the six accuracies.
        let row = |name: String, pick: &dyn Fn(&[f64]) -> f64| {
            let mut cells = vec![name];
            for (_, series) in ours {
                let figures: Vec<f64> = series.iter().map(|accuracies| pick(accuracies)).collect();
                cells.push(percent(&figures));
            }
            for (_, [one, other]) in papers {
                cells.push(format!("{:.1}, {:.1}", pick(one), pick(other)));
            }
            cells
        };
        let rows =
            Kind::ALL.iter().enumerate().map(|(index, kind)| row(kind.to_string(), &|accuracies| accuracies[index]));
        let names = ours.iter().map(|(name, _)| *name).chain(papers.iter().map(|(name, _)| *name));
        self.findings.table(once("Classifier").chain(names), rows.chain([row("mean".into(), &mean)]));
    }
}

/// The accuracies without synthesis, and those with it.
fn unzip<'a>(pairs: impl Iterator<Item = &'a RealAndMixed<Accuracies>>) -> [Series<'a>; 2] {
    let (real, mixed) = pairs.map(|pair| (&pair.real, &pair.mixed)).unzip();
    [real, mixed]
}

fn means(series: &Series) -> Vec<f64> {
    series.iter().map(|scores| mean(scores)).collect()
}

/// A cell like `71.8 (69.5 to 74.0)`.
fn interval(score: &StreamScore) -> String {
    let Some(estimate) = score.accuracy else { return "none".into() };
    format!("{:.1} ({:.1} to {:.1})", 100.0 * estimate.share, 100.0 * estimate.low, 100.0 * estimate.high)
}
