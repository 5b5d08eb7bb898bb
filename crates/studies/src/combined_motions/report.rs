//! The study's effects, tables and plots.

use std::iter::once;

use ndarray::Axis;
use regrasp_exchange::{Bars, Line};
use regrasp_signal::Spectrum;
use serde_json::json;

use super::fold::{Fold, PersonMetrics};
use super::network::losses::Losses;
use super::person::{MAX_REPETITIONS, Window};
use super::reading::Cohort;
use super::scoring::{Metrics, TrainingSets};
use super::settings::{Output, Settings};
use crate::report::{Effect, Findings, line, mean, percent, standard_deviation};

const NAMES: [&str; 4] = TrainingSets::<()>::NAMES;
/// The paper's exact match and Hamming loss for each set, in percent.
const PAPER: [[f64; 2]; 4] = [[87.96, 6.24], [67.86, 17.95], [75.42, 13.41], [70.60, 15.72]];
/// The samples in each segment of Welch's spectrum.
const SPECTRUM_SEGMENT: usize = 32;

pub(super) fn findings(cohort: &Cohort, folds: &[Fold], settings: &Settings) -> Findings {
    let people: Vec<&PersonMetrics> = folds.iter().flat_map(|fold| &fold.people).collect();
    let mut findings = Findings { effects: effects(&people), deviations: deviations(settings), ..Findings::default() };
    main_table(&mut findings, cohort, &people, settings);
    exact_match_plot(&mut findings, &people);
    details_table(&mut findings, cohort, &people);
    example_plots(&mut findings, cohort, &folds[0]);
    learning_curves(&mut findings, folds);

    findings.heading("Each person's exact match, in percent");
    let row = |person: &&PersonMetrics| {
        once(person.name.clone()).chain(person.sets.each().map(|metrics| percent(&[metrics.exact_match])))
    };
    findings.table(once("Person").chain(NAMES), people.iter().map(row));

    let fold_json = |fold: &Fold| {
        let left_out: Vec<_> = fold.people.iter().map(|person| &person.name).collect();
        json!({ "left_out": left_out, "losses": fold.curve })
    };
    let folds: Vec<_> = folds.iter().map(fold_json).collect();
    findings.results = json!({ "degrees_of_freedom": cohort.layout.degrees(), "people": people, "folds": folds });
    findings
}

/// One measure, by training set and person.
fn measured(people: &[&PersonMetrics], measure: impl Fn(&Metrics) -> Option<f64>) -> [Vec<f64>; 4] {
    std::array::from_fn(|set| people.iter().filter_map(|person| measure(person.sets.each()[set])).collect())
}

fn effects(people: &[&PersonMetrics]) -> Vec<Effect> {
    let [complete, pruned, deep, additive] = measured(people, |score| Some(score.exact_match));
    let [complete_loss, pruned_loss, deep_loss, additive_loss] = measured(people, |score| Some(score.hamming_loss));
    vec![
        Effect::paired("Exact match: deep over pruned", &deep, &pruned, Some(7.59)),
        Effect::paired("Exact match: deep over additive", &deep, &additive, Some(4.82)),
        Effect::paired("Exact match: complete over deep", &complete, &deep, Some(12.54)),
        Effect::paired("Hamming loss: deep under pruned", &pruned_loss, &deep_loss, Some(4.54)),
        Effect::paired("Hamming loss: deep under additive", &additive_loss, &deep_loss, Some(2.31)),
        Effect::paired("Hamming loss: complete under deep", &deep_loss, &complete_loss, Some(7.17)),
    ]
}

fn main_table(findings: &mut Findings, cohort: &Cohort, people: &[&PersonMetrics], settings: &Settings) {
    let [first, second] = cohort.layout.degrees();
    findings.heading("The four training sets");
    findings.text(format!(
        "{} of {} people were tested, each with a network that never saw them. The first {} repetitions of each motion \
         train an LDA for each degree of freedom ({first} and {second}). Later ones, up to the {MAX_REPETITIONS}th, \
         test them. Pruned is the person's real rest and single motions. Complete adds their real combined motions, \
         deep the network's, and additive sums of single motions. Cells are the mean and standard deviation over \
         people, in percent.",
        people.len(),
        cohort.people.len(),
        settings.training_repetitions
    ));
    let exact_match = measured(people, |metrics| Some(metrics.exact_match));
    let hamming_loss = measured(people, |metrics| Some(metrics.hamming_loss));
    let row = |set: usize| {
        let [paper_match, paper_loss] = PAPER[set].map(|figure| format!("{figure:.1}"));
        [NAMES[set].into(), percent(&exact_match[set]), paper_match, percent(&hamming_loss[set]), paper_loss]
    };
    findings.table(["Training set", "Exact match", "Paper", "Hamming loss", "Paper"], (0..NAMES.len()).map(row));
}

fn exact_match_plot(findings: &mut Findings, people: &[&PersonMetrics]) {
    let groups = [
        ("All motions", measured(people, |metrics| Some(metrics.exact_match))),
        ("Single motions", measured(people, |metrics| Some(metrics.exact_match_single))),
        ("Combined motions", measured(people, |metrics| Some(metrics.exact_match_combined))),
    ];
    let bars = |set: usize| {
        let mut bars = Bars { name: NAMES[set].into(), values: Vec::new(), intervals: Vec::new() };
        for (_, shares) in &groups {
            let centre = 100.0 * mean(&shares[set]);
            let deviation = 100.0 * standard_deviation(&shares[set]);
            bars.values.push(centre);
            bars.intervals.push(((centre - deviation).max(0.0), (centre + deviation).min(100.0)));
        }
        bars
    };
    let names = groups.iter().map(|(name, _)| (*name).to_owned()).collect();
    let series = (0..NAMES.len()).map(bars).collect();
    findings.bar_plot("Exact match, with the standard deviation over people", "%", names, series);
}

fn details_table(findings: &mut Findings, cohort: &Cohort, people: &[&PersonMetrics]) {
    let shares = [
        measured(people, |metrics| Some(metrics.exact_match_single)),
        measured(people, |metrics| Some(metrics.exact_match_combined)),
        measured(people, |metrics| Some(metrics.accuracy[0])),
        measured(people, |metrics| Some(metrics.accuracy[1])),
    ];
    let errors = measured(people, |metrics| metrics.level_error_db);
    let row = |set: usize| {
        let error = if errors[set].is_empty() { "none".into() } else { format!("{:.1}", mean(&errors[set])) };
        once(NAMES[set].into()).chain(shares.each_ref().map(|shares| percent(&shares[set]))).chain([error])
    };
    let [first, second] = cohort.layout.degrees().map(|degree| format!("Right {degree}"));
    let header = ["Training set", "Single", "Combined", &first, &second, "Level error, dB"];
    findings.table(header, (0..NAMES.len()).map(row));
    findings.text("The level error is how far a set's combined motions are from the tested ones, channel by channel.");
}

/// One real combined motion of the first person, beside its synthetic counterparts.
fn example_plots(findings: &mut Findings, cohort: &Cohort, fold: &Fold) {
    let person = &cohort.people[0];
    let TrainingSets { complete, deep, additive, .. } = &fold.example;
    let (Some(real), Some(motion)) = (complete, cohort.layout.combined().next()) else { return };
    findings.heading(format!("An example: {} of {}", cohort.layout.name(motion), person.name));

    let rate_hz = person.sensor.rate_hz;
    let levels = |window: &Window| window.std_axis(Axis(0), 0.0);
    let by_level = levels(real).into_iter().enumerate().max_by(|(_, one), (_, other)| one.total_cmp(other));
    let strongest = by_level.map_or(0, |(channel, _)| channel);

    let waveform = |window: &Window| {
        (0..)
            .zip(window.column(strongest))
            .map(|(sample, &value)| (f64::from(sample) / rate_hz, value.into()))
            .collect()
    };
    let title = format!("The strongest channel, number {strongest}");
    findings.line_plot(&title, "Seconds", "EMG", lines(&[("Real", complete), ("Deep", deep)], waveform));

    let all = [("Real", complete), ("Deep", deep), ("Additive", additive)];
    let by_channel = |window: &Window| {
        (0..).zip(levels(window)).map(|(channel, level)| (f64::from(channel), level.into())).collect()
    };
    findings.line_plot("The level of each channel", "Channel", "Standard deviation", lines(&all, by_channel));

    let spectrum = |window: &Window| {
        let channels = window.columns().into_iter().map(|channel| channel.to_vec());
        let spectrum = Spectrum::welch(channels, rate_hz, SPECTRUM_SEGMENT.min(window.nrows()));
        spectrum.frequencies_hz.iter().copied().zip(spectrum.decibels()).collect()
    };
    findings.line_plot("Welch's spectrum, over all channels", "Hz", "dB", lines(&all, spectrum));
}

/// A line for each of the named windows that exists.
fn lines(windows: &[(&str, &Option<Window>)], points: impl Fn(&Window) -> Vec<(f64, f64)>) -> Vec<Line> {
    windows.iter().filter_map(|&(name, window)| Some(line(name, points(window.as_ref()?)))).collect()
}

fn learning_curves(findings: &mut Findings, folds: &[Fold]) {
    let curve = |name: &str, loss: fn(&Losses) -> f32| {
        let point = |index: usize| {
            let by_fold: Vec<f64> = folds.iter().map(|fold| loss(&fold.curve[index].losses).into()).collect();
            (folds[0].curve[index].step as f64, mean(&by_fold))
        };
        line(name, (0..folds[0].curve.len()).map(point))
    };
    let curves = vec![
        curve("Spectral", |losses| losses.spectral),
        curve("Spread", |losses| losses.spread),
        curve("Divergence", |losses| losses.divergence),
    ];
    findings.heading("Training");
    findings.line_plot("The three losses, as means over the networks", "Step", "Loss of an example", curves);
}

/// Those that apply under these settings.
fn deviations(settings: &Settings) -> Vec<String> {
    let training = &settings.training;
    let cases = [
        (true, "The paper combines the wrist with the fingers, in recordings that are not public."),
        (
            true,
            "A window is the strongest stretch of its repetition and not the middle, since people start late. Every \
             repetition after the training ones is tested, where the paper has one.",
        ),
        (
            true,
            "Each person is scaled by the percentiles of their own single motions: for a tested person, those of the \
             training repetitions. Only what the encoder reads is clipped, as combined motions are often stronger.",
        ),
        (
            settings.network.output == Output::Gain,
            "The decoder gives a gain for each channel of the sum of its two inputs, where the paper's draws the \
             waveform itself. The untrained network is therefore the additive method.",
        ),
        (
            training.band_bins > 1 || training.logarithmic,
            "The spectral loss pools neighbouring frequencies or compares logarithms, as the settings below say. The \
             paper compares each frequency's magnitude.",
        ),
        (training.frames > 1, "The spectral loss compares frame by frame, where the paper's takes the whole window."),
        (
            settings.averages_placements(),
            "A synthetic window is the mean of the network's answers at every turn and mirroring of the band.",
        ),
        (training.augment, "Training examples are turned round the arm, mirrored, shifted and negated at random."),
        (
            true,
            "Convolutions wrap round, layer normalisation has no gain or bias of its own, the mixer gives the \
             logarithm of the deviation, and batches are drawn at random. Each LDA's covariance is shrunk by 1%.",
        ),
    ];
    cases.into_iter().filter(|(applies, _)| *applies).map(|(_, text)| text.into()).collect()
}
