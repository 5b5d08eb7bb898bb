//! One signal's effects, tables and plots.

use regrasp_exchange::{Bars, Block};
use regrasp_learn::classical::Kind;

use super::bench::{Pair, Scores};
use super::experiment::Results;
use super::likeness;
use super::paper::{Column, Paper, gain};
use super::signal::Signal;
use super::stream::Tally;
use crate::Effect;
use crate::findings::{Findings, mean, percent};

/// The paper streams with naive Bayes.
const STREAMER: usize = 5;

/// The scores of each fold or person.
type Series<'a> = Vec<&'a Scores>;

pub(super) fn write(signal: &Signal, results: &Results, findings: &mut Findings) {
    likeness::report(signal, &results.likeness, findings);
    let mut section = Section { signal, results, paper: Paper::of(signal.modality), findings };
    section.exchange();
    section.folds();
    section.heading("unseen people");
    if results.unseen.is_empty() {
        section.findings.text("It takes a second person to test on an unseen one.");
    } else {
        section.unseen();
        section.streamed();
    }
}

struct Section<'a> {
    signal: &'a Signal,
    results: &'a Results,
    paper: Paper,
    findings: &'a mut Findings,
}

impl Section<'_> {
    fn exchange(&mut self) {
        let Results { folds, leaky_exchange: leaky, .. } = self.results;
        self.heading("real to synthetic and back");
        self.findings.text(
            "Percent right after learning from one kind of signal alone. Clean: the mean and deviation of the folds, \
             whose real repetitions no generator saw. Leaky: all the real signal, and generators that saw it all.",
        );
        let columns = [
            ("To synthetic, clean", folds.iter().map(|fold| &fold.exchange.real_to_synthetic).collect()),
            ("To real, clean", folds.iter().map(|fold| &fold.exchange.synthetic_to_real).collect()),
            ("To synthetic, leaky", vec![&leaky.real_to_synthetic]),
            ("To real, leaky", vec![&leaky.synthetic_to_real]),
        ];
        self.table(&columns, &[("Paper", self.paper.exchange)]);
    }

    fn folds(&mut self) {
        let [real, mixed] = sides(self.results.folds.iter().map(|fold| &fold.accuracy));
        let [leaky_real, leaky_mixed] = sides(self.results.leaky_folds.iter());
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
        let (people, Paper { uncalibrated, calibrated, .. }) = (&self.results.unseen, &self.paper);
        let (uncalibrated, calibrated) = (*uncalibrated, *calibrated);
        let [real, mixed] = sides(people.iter().map(|person| &person.uncalibrated));
        let [own_real, own_mixed] = sides(people.iter().map(|person| &person.calibrated));
        self.findings.text("Percent right, as the mean and deviation of people. Calibration reaches no generator.");
        self.effect("unseen people: with synthesis over without", &mixed, &real, gain(uncalibrated));
        self.effect("calibrated people: with synthesis over without", &own_mixed, &own_real, gain(calibrated));
        self.effect("unseen people: calibrated over not", &own_real, &real, gain([uncalibrated[0], calibrated[0]]));
        let columns =
            [("Real", real), ("Mixed", mixed), ("Real, calibrated", own_real), ("Mixed, calibrated", own_mixed)];
        self.table(&columns, &[("Paper", uncalibrated), ("Paper, calibrated", calibrated)]);
    }

    fn streamed(&mut self) {
        let Results { unseen, streamed, .. } = self.results;
        let shares = |tallies: &Vec<Tally>| tallies.iter().filter_map(|tally| Some(tally.accuracy?.share)).collect();
        let cued = unseen.iter().map(|person| &person.streamed).filter(|pair| pair.real[0].decisions > 0);
        let people: Vec<_> = cued.map(|pair| Pair { real: shares(&pair.real), mixed: shares(&pair.mixed) }).collect();
        let [real, mixed] = sides(people.iter());
        self.heading("streamed, without calibration");
        self.effect("streamed: with synthesis over without", &mixed, &real, self.paper.streamed_gain);
        self.findings.text(format!(
            "Percent right of {} decisions, one a second, with 95% Wilson intervals. One person's decisions are not \
             independent, so the intervals are too narrow to speak for other people.",
            streamed.real[0].decisions
        ));
        let bars = |name: &str, tallies: &[Tally]| {
            let estimates = || tallies.iter().filter_map(|tally| tally.accuracy);
            let intervals = estimates().map(|own| (100.0 * own.low, 100.0 * own.high)).collect();
            Bars { name: name.into(), values: estimates().map(|own| 100.0 * own.share).collect(), intervals }
        };
        self.findings.blocks.push(Block::Bars {
            title: "Streamed accuracy".into(),
            y_label: "%".into(),
            groups: Kind::ALL.iter().map(Kind::to_string).collect(),
            series: vec![bars("Real", &streamed.real), bars("Mixed", &streamed.mixed)],
        });
        let row = |name: String, pair: &Pair<Vec<Tally>>, kind: usize| {
            let (real, mixed) = (&pair.real[kind], &pair.mixed[kind]);
            [name, interval(real), interval(mixed), format!("{} of {}", mixed.errors_at_changes, mixed.errors())]
        };
        let columns = |first| [first, "Real", "Mixed", "Its errors just after a change of cue"];
        let rows = Kind::ALL.iter().enumerate().map(|(place, kind)| row(kind.to_string(), streamed, place));
        self.findings.table(columns("Classifier"), rows);

        self.findings
            .text("Naive Bayes, which the paper streams with: for each person, and its answers with synthesis.");
        self.findings
            .table(columns("Person"), unseen.iter().map(|own| row(own.person.clone(), &own.streamed, STREAMER)));
        let classes = &self.signal.classes;
        let answers = |(class, counts): (&String, &Vec<usize>)| -> Vec<_> {
            [class.clone()].into_iter().chain(counts.iter().map(usize::to_string)).collect()
        };
        let rows = classes.iter().zip(&streamed.mixed[STREAMER].confusion).map(answers);
        self.findings.table(["Cued".into()].into_iter().chain(classes.iter().map(|class| format!("As {class}"))), rows);
    }

    fn heading(&mut self, text: &str) {
        self.findings.heading(format!("{}: {text}", self.signal.modality));
    }

    /// The gain in the mean of the six classifiers, paired by fold or person.
    fn effect(&mut self, name: &str, better: &Series, baseline: &Series, paper: Option<f64>) {
        let name = format!("{}, {name}", self.signal.modality);
        self.findings.effects.push(Effect::paired(&name, &means(better), &means(baseline), paper));
    }

    /// A row for each classifier, and one for their mean. The paper's two figures share a cell.
    fn table(&mut self, ours: &[(&str, Series)], papers: &[(&str, [Column; 2])]) {
        let row = |name: String, pick: &dyn Fn(&[f64]) -> f64| -> Vec<_> {
            let ours = ours.iter().map(|(_, series)| percent(&series.iter().map(|own| pick(own)).collect::<Vec<_>>()));
            let papers = papers.iter().map(|(_, [one, other])| format!("{:.1}, {:.1}", pick(one), pick(other)));
            [name].into_iter().chain(ours).chain(papers).collect()
        };
        let rows = Kind::ALL.iter().enumerate().map(|(place, kind)| row(kind.to_string(), &|scores| scores[place]));
        let names = ours.iter().map(|column| column.0).chain(papers.iter().map(|column| column.0));
        self.findings.table(["Classifier"].into_iter().chain(names), rows.chain([row("mean".into(), &mean)]));
    }
}

fn sides<'a>(pairs: impl Iterator<Item = &'a Pair<Scores>>) -> [Series<'a>; 2] {
    let (real, mixed) = pairs.map(|pair| (&pair.real, &pair.mixed)).unzip();
    [real, mixed]
}

fn means(series: &Series) -> Vec<f64> {
    series.iter().map(|scores| mean(scores)).collect()
}

fn interval(tally: &Tally) -> String {
    let Some(own) = tally.accuracy else { return "none".into() };
    format!("{:.1} ({:.1} to {:.1})", 100.0 * own.share, 100.0 * own.low, 100.0 * own.high)
}
