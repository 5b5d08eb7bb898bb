//! The study's tables, plots and effects.

use regrasp_exchange::{Bars, Block, Line};
use regrasp_learn::metaemg::Gradients;
use serde_json::json;
use strum::VariantArray;

use super::Settings;
use super::cohort::{Cohort, DataSet};
use super::design::{Experiment, Setup};
use super::job::Learner;
use super::scores::{Summary, find};
use crate::Effect;
use crate::findings::{Findings, deviation, mean, percent};

/// The averages of the paper's Tables II and III, for each learner but always-relax.
const PAPER_SESSION: [f64; 5] = [52.06, 69.85, 70.59, 72.19, 74.37];
const PAPER_SUBJECT: [f64; 5] = [54.1, 67.9, 68.7, 70.6, 71.5];
const ACCURACY: &str = "Accuracy (%)";
const DEVIATIONS: [&str; 6] = [
    "The network reads the 50 Hz envelope, which the paper's 100 Hz log holds twice over, so windows are at least 20 ms \
     apart. Below 100 Hz, neighbouring samples share one weight.",
    "No window reaches from a support set into its query, and the first frame of each stands in for the 2 s before it. \
     The paper does not say how it treats that boundary.",
    "The paper gives no activation, batch sizes or schedule for conventional pretraining. Here they are ReLU, the \
     settings' batches, and the schedule of meta-training.",
    "Adam's epsilon is under its square root, where the step stays differentiable. Each task's meta-gradient is clipped \
     to a length of 3.",
    "A cut support set keeps that share of its windows, evenly spaced, and takes as many steps as a whole one.",
    "The paper tries every choice of pretraining people, and tests on all the others. Here each seed takes other \
     choices, and all numbers of people are tested on those outside the largest group.",
];
const READINGS: &str = "The Myo readings are of unimpaired people, with wrist extension for open. Each round joins a \
    trial of it to a trial of a fist from another recording, in the middle of a rest.";

pub(super) fn findings(cohorts: &[Cohort], summaries: &[Summary], settings: &Settings) -> Findings {
    let sizes = cohorts.iter().map(|own| json!({ "data": own.data, "people": own.people, "tasks": own.tasks.len() }));
    let results = json!({ "data_sets": sizes.collect::<Vec<_>>(), "scores": summaries });
    let mut findings = Findings { results, deviations: DEVIATIONS.map(String::from).into(), ..Findings::default() };
    if settings.gradients == Gradients::FirstOrder {
        findings.deviations.push("Meta-training used first-order gradients. The paper's are second-order.".into());
    }
    findings.heading("How to read the tables");
    findings.text(format!(
        "Each cell is the percentage of query windows whose likeliest intent is the cue, with its standard deviation \
         over seeds ({}). Each person counts the same, and the tests above pair people. Fine-tuning takes {} epochs, \
         and {} where it is converged.",
        settings.seeds, settings.tuning.epochs, settings.converged_epochs
    ));
    for cohort in cohorts {
        let data = cohort.data;
        findings.deviations.extend((data == DataSet::MyoReadings).then(|| READINGS.into()));
        findings.heading(data.to_string());
        findings.text(format!("People: {}. Tasks: {}.", cohort.people.len(), cohort.tasks.len()));
        overview(&mut findings, summaries, data);
        for experiment in [Experiment::Session, Experiment::Subject, Experiment::FromCorpus] {
            comparison(&mut findings, summaries, Setup::new(data, experiment));
        }
        let of = |experiment| {
            summaries.iter().filter(move |one| (one.setup.data, one.setup.experiment) == (data, experiment))
        };
        let cuts = of(Experiment::Session).map(|one| (100.0 * one.setup.support_share, one));
        curves(&mut findings, [&format!("{data}: a smaller support set"), "Support set (%)"], cuts.collect());
        let counts = of(Experiment::People).filter_map(|one| Some((one.setup.pretraining_people? as f64, one)));
        curves(&mut findings, [&format!("{data}: {}", Experiment::People), "People"], counts.collect());
    }
    findings
}

/// A group of bars for each experiment that could be done.
fn overview(findings: &mut Findings, summaries: &[Summary], data: DataSet) {
    let was_done = |experiment| find(summaries, Setup::new(data, experiment), Learner::Metaemg).is_some();
    for (experiment, need) in
        [(Experiment::Session, "someone with two sessions"), (Experiment::Subject, "two people and two folds")]
    {
        if !was_done(experiment) {
            findings.text(format!("There is no {experiment}: it needs {need}."));
        }
    }
    let done =
        [Experiment::Session, Experiment::Subject, Experiment::FromCorpus].into_iter().filter(|&one| was_done(one));
    let bars = |&learner: &Learner| {
        let own = done.clone().filter_map(|experiment| find(summaries, Setup::new(data, experiment), learner));
        let spreads = own.map(|summary| (100.0 * summary.accuracy, 100.0 * deviation(&summary.by_seed)));
        let (values, intervals) = spreads.map(|(centre, reach)| (centre, (centre - reach, centre + reach))).unzip();
        Bars { name: learner.to_string(), values, intervals }
    };
    let groups: Vec<_> = done.clone().map(|experiment| experiment.to_string()).collect();
    if !groups.is_empty() {
        let (title, series) = (format!("{ACCURACY} after fine-tuning"), Learner::VARIANTS.iter().map(bars).collect());
        findings.blocks.push(Block::Bars { title, y_label: String::new(), groups, series });
    }
}

/// A table of every learner on every person, and MetaEMG's gains.
fn comparison(findings: &mut Findings, summaries: &[Summary], setup: Setup) {
    let all: Vec<_> = Learner::VARIANTS.iter().filter_map(|&learner| find(summaries, setup, learner)).collect();
    let [.., conventional, converged, meta] = all[..] else { return };
    let paper = match setup.experiment {
        Experiment::Session => Some(PAPER_SESSION),
        Experiment::Subject => Some(PAPER_SUBJECT),
        _ => None,
    };
    let title = format!("{}, {}", setup.data, setup.experiment);
    let people = |summary: &Summary| -> Vec<f64> { summary.by_person.values().map(|seeds| mean(seeds)).collect() };
    for (baseline, name, place) in [(conventional, "conventional", 2), (converged, "conventional, converged", 3)] {
        let (name, gain) = (format!("{title}: MetaEMG over {name}"), paper.map(|paper| paper[4] - paper[place]));
        let gain = gain.map(|points| (10.0 * points).round() / 10.0);
        findings.effects.push(Effect::paired(&name, &people(meta), &people(baseline), gain));
    }

    let row = |name: &str, cells: Vec<String>| [vec![name.to_owned()], cells].concat();
    let mut rows = vec![row("Mean", all.iter().map(|summary| percent(&summary.by_seed)).collect())];
    let papers = paper.map(|paper| paper.map(|accuracy| format!("{accuracy:.1}")));
    rows.extend(papers.map(|cells| row("The paper's mean", row("", cells.into()))));
    for &person in meta.by_person.keys() {
        rows.push(row(person, all.iter().map(|summary| percent(&summary.by_person[person])).collect()));
    }
    findings.heading(title);
    findings.table(row("Person", all.iter().map(|summary| summary.method.to_string()).collect()), rows);
}

/// A plot and a table of each learner's accuracy against some amount, if that varies.
fn curves(findings: &mut Findings, [title, x_label]: [&str; 2], mut points: Vec<(f64, &Summary)>) {
    points.retain(|(_, summary)| summary.method != Learner::AlwaysRelax);
    points.sort_by(|one, other| one.0.total_cmp(&other.0).then((one.1.method as u8).cmp(&(other.1.method as u8))));
    let rows: Vec<_> = points.chunk_by(|one, other| one.0 == other.0).collect();
    let [first, _, ..] = rows[..] else { return };
    let line = |learner: Learner| {
        let own = points.iter().filter(|(_, summary)| summary.method == learner);
        Line { name: learner.to_string(), points: own.map(|(x, summary)| (*x, 100.0 * summary.accuracy)).collect() }
    };
    let lines: Vec<_> = first.iter().map(|(_, summary)| line(summary.method)).collect();
    let columns: Vec<_> =
        std::iter::once(x_label.to_owned()).chain(lines.iter().map(|line| line.name.clone())).collect();
    findings.heading(title);
    findings.blocks.push(Block::Lines {
        title: ACCURACY.into(),
        x_label: x_label.into(),
        y_label: String::new(),
        lines,
    });
    let cells = |row: &&[(f64, &Summary)]| -> Vec<String> {
        std::iter::once(format!("{:.0}", row[0].0)).chain(row.iter().map(|(_, one)| percent(&one.by_seed))).collect()
    };
    findings.table(columns, rows.iter().map(cells));
}
