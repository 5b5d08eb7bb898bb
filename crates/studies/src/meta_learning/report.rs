//! The study's tables, plots and effects.

use std::iter::once;

use regrasp_exchange::Bars;
use regrasp_learn::metaemg::Gradients;
use serde_json::json;
use strum::VariantArray;

use super::cohort::{Cohort, DataSet};
use super::scores::{Learner, Summary, find};
use super::settings::Settings;
use super::splits::{Experiment, Setup};
use crate::report::{Effect, Findings, line, mean, percent, standard_deviation};

/// The experiments in which every learner takes part.
const COMPARISONS: [Experiment; 3] = [Experiment::Session, Experiment::Subject, Experiment::FromCorpus];
/// The mean accuracies in the paper's Tables II and III, in percent, in the order of [`Learner`] without always-relax.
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
const MYO_READINGS_DEVIATION: &str = "The Myo readings are of unimpaired people, with wrist extension for open. Each round joins a \
    trial of it to a trial of a fist from another recording, in the middle of a rest.";

pub(super) fn findings(cohorts: &[Cohort], summaries: &[Summary], settings: &Settings) -> Findings {
    let sizes = cohorts
        .iter()
        .map(|cohort| json!({ "data": cohort.data, "people": cohort.people, "tasks": cohort.tasks.len() }));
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
        data_set_section(&mut findings, cohort, summaries);
    }
    findings
}

fn data_set_section(findings: &mut Findings, cohort: &Cohort, summaries: &[Summary]) {
    let data = cohort.data;
    if data == DataSet::MyoReadings {
        findings.deviations.push(MYO_READINGS_DEVIATION.into());
    }
    findings.heading(data.to_string());
    findings.text(format!("People: {}. Tasks: {}.", cohort.people.len(), cohort.tasks.len()));
    overview(findings, summaries, data);
    for experiment in COMPARISONS {
        comparison(findings, summaries, Setup::new(data, experiment));
    }

    let summaries_of = |experiment| {
        summaries.iter().filter(move |summary| summary.setup.data == data && summary.setup.experiment == experiment)
    };
    let by_share = summaries_of(Experiment::Session).map(|summary| (100.0 * summary.setup.support_share, summary));
    curves(findings, &format!("{data}: a smaller support set"), "Support set (%)", by_share.collect());
    let by_count = summaries_of(Experiment::People)
        .filter_map(|summary| Some((summary.setup.pretraining_people? as f64, summary)));
    curves(findings, &format!("{data}: {}", Experiment::People), "People", by_count.collect());
}

/// A group of bars for each experiment that could be done.
fn overview(findings: &mut Findings, summaries: &[Summary], data: DataSet) {
    let summary = |experiment, learner| find(summaries, Setup::new(data, experiment), learner);
    let done: Vec<_> =
        COMPARISONS.into_iter().filter(|&experiment| summary(experiment, Learner::Metaemg).is_some()).collect();
    let needs = [(Experiment::Session, "someone with two sessions"), (Experiment::Subject, "two people and two folds")];
    for (experiment, need) in needs {
        if !done.contains(&experiment) {
            findings.text(format!("There is no {experiment}: it needs {need}."));
        }
    }
    if done.is_empty() {
        return;
    }
    let bars = |&learner: &Learner| {
        let mut bars = Bars { name: learner.to_string(), values: Vec::new(), intervals: Vec::new() };
        for summary in done.iter().filter_map(|&experiment| summary(experiment, learner)) {
            let accuracy = 100.0 * summary.accuracy;
            let deviation = 100.0 * standard_deviation(&summary.by_seed);
            bars.values.push(accuracy);
            bars.intervals.push((accuracy - deviation, accuracy + deviation));
        }
        bars
    };
    let groups = done.iter().map(Experiment::to_string).collect();
    findings.bar_plot(
        &format!("{ACCURACY} after fine-tuning"),
        "",
        groups,
        Learner::VARIANTS.iter().map(bars).collect(),
    );
}

/// A table of every learner on every person, and MetaEMG's gains.
fn comparison(findings: &mut Findings, summaries: &[Summary], setup: Setup) {
    let all: Vec<_> = Learner::VARIANTS.iter().filter_map(|&learner| find(summaries, setup, learner)).collect();
    let [.., conventional, converged, meta] = all[..] else { return };
    let paper = match setup.experiment {
        Experiment::Session => Some(PAPER_SESSION),
        Experiment::Subject => Some(PAPER_SUBJECT),
        Experiment::FromCorpus | Experiment::People => None,
    };
    let title = format!("{}, {}", setup.data, setup.experiment);

    let person_means =
        |summary: &Summary| -> Vec<f64> { summary.by_person.values().map(|seeds| mean(seeds)).collect() };
    let baselines = [
        ("conventional", conventional, paper.map(|[.., conventional, _, meta]| meta - conventional)),
        ("conventional, converged", converged, paper.map(|[.., converged, meta]| meta - converged)),
    ];
    for (name, baseline, paper_gain) in baselines {
        let name = format!("{title}: MetaEMG over {name}");
        let paper_gain = paper_gain.map(|points| (10.0 * points).round() / 10.0);
        findings.effects.push(Effect::paired(&name, &person_means(meta), &person_means(baseline), paper_gain));
    }

    let row = |name: &str, cell: &dyn Fn(&Summary) -> String| -> Vec<String> {
        once(name.to_owned()).chain(all.iter().map(|summary| cell(summary))).collect()
    };
    let mut rows = vec![row("Mean", &|summary| percent(&summary.by_seed))];
    if let Some(paper) = paper {
        // The paper has no figure for always-relax.
        let start = ["The paper's mean".to_owned(), String::new()];
        rows.push(start.into_iter().chain(paper.map(|accuracy| format!("{accuracy:.1}"))).collect());
    }
    for &person in meta.by_person.keys() {
        rows.push(row(person, &|summary| percent(&summary.by_person[person])));
    }
    findings.heading(title);
    findings.table(row("Person", &|summary| summary.method.to_string()), rows);
}

/// A plot and a table of each learner's accuracy against some amount `x`, if that varies.
fn curves(findings: &mut Findings, title: &str, x_label: &str, mut points: Vec<(f64, &Summary)>) {
    points.retain(|(_, summary)| summary.method != Learner::AlwaysRelax);
    points.sort_by(|(x, summary), (other_x, other)| x.total_cmp(other_x).then(summary.method.cmp(&other.method)));
    let rows: Vec<_> = points.chunk_by(|(x, _), (other_x, _)| x == other_x).collect();
    if rows.len() < 2 {
        return;
    }
    let learners: Vec<Learner> = rows[0].iter().map(|(_, summary)| summary.method).collect();
    let curve = |&learner: &Learner| {
        let of_learner = points.iter().filter(|(_, summary)| summary.method == learner);
        line(learner.to_string(), of_learner.map(|(x, summary)| (*x, 100.0 * summary.accuracy)))
    };
    findings.heading(title);
    findings.line_plot(ACCURACY, x_label, "", learners.iter().map(curve).collect());

    let cells = |row: &&[(f64, &Summary)]| -> Vec<String> {
        let (x, _) = row[0];
        once(format!("{x:.0}")).chain(row.iter().map(|(_, summary)| percent(&summary.by_seed))).collect()
    };
    findings.table(once(x_label.to_owned()).chain(learners.iter().map(Learner::to_string)), rows.iter().map(cells));
}
