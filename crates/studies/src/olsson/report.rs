//! The study's effects, tables and plots.

use ndarray::Axis;
use regrasp_exchange::{Bars, Block, Line};
use regrasp_signal::Spectrum;
use serde_json::json;

use super::Settings;
use super::fold::{Fold, Scored};
use super::losses::Losses;
use super::person::{MOST_REPETITIONS, Window};
use super::reading::Cohort;
use super::scoring::{Score, Sets};
use super::settings::Output;
use crate::Effect;
use crate::findings::{Findings, deviation, mean, percent};

const NAMES: [&str; 4] = Sets::<()>::NAMES;
/// The paper's exact match and Hamming loss for each set, in percent.
const PAPER: [[f64; 2]; 4] = [[87.96, 6.24], [67.86, 17.95], [75.42, 13.41], [70.60, 15.72]];
const SPECTRUM_SEGMENT: usize = 32;

pub(super) fn findings(cohort: &Cohort, folds: &[Fold], settings: &Settings) -> Findings {
    let people: Vec<&Scored> = folds.iter().flat_map(|fold| &fold.people).collect();
    let mut findings = Findings { effects: effects(&people), deviations: deviations(settings), ..Findings::default() };
    scores(&mut findings, cohort, &people, settings);
    signals(&mut findings, cohort, &folds[0]);
    training(&mut findings, folds);

    findings.heading("Each person's exact match, in percent");
    let row = |person: &&Scored| {
        [person.name.clone()].into_iter().chain(person.sets.each().map(|score| percent(&[score.exact_match])))
    };
    findings.table(["Person"].into_iter().chain(NAMES), people.iter().map(row));

    let fold = |fold: &Fold| json!({ "left_out": fold.people.iter().map(|person| &person.name).collect::<Vec<_>>(), "losses": fold.curve });
    let folds: Vec<_> = folds.iter().map(fold).collect();
    findings.results = json!({ "degrees_of_freedom": cohort.layout.degrees(), "people": people, "folds": folds });
    findings
}

/// One measure for each set and person.
fn measured(people: &[&Scored], measure: impl Fn(&Score) -> Option<f64>) -> [Vec<f64>; 4] {
    std::array::from_fn(|set| people.iter().filter_map(|person| measure(person.sets.each()[set])).collect())
}

fn effects(people: &[&Scored]) -> Vec<Effect> {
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

fn scores(findings: &mut Findings, cohort: &Cohort, people: &[&Scored], settings: &Settings) {
    let [first, second] = cohort.layout.degrees();
    findings.heading("The four training sets");
    findings.text(format!(
        "{} of {} people were tested, each with a network that never saw them. The first {} repetitions of each motion \
         train an LDA for each degree of freedom ({first} and {second}). Later ones, up to the {MOST_REPETITIONS}th, \
         test them. Pruned is the person's real rest and single motions. Complete adds their real combined motions, \
         deep the network's, and additive sums of single motions. Cells are the mean and standard deviation over \
         people, in percent.",
        people.len(),
        cohort.people.len(),
        settings.training_repetitions
    ));
    let (exact, loss) = (measured(people, |s| Some(s.exact_match)), measured(people, |s| Some(s.hamming_loss)));
    let row = |set: usize| {
        let [paper_exact, paper_loss] = PAPER[set].map(|figure| format!("{figure:.1}"));
        [NAMES[set].into(), percent(&exact[set]), paper_exact, percent(&loss[set]), paper_loss]
    };
    findings.table(["Training set", "Exact match", "Paper", "Hamming loss", "Paper"], (0..NAMES.len()).map(row));

    let (single, combined) =
        (measured(people, |s| Some(s.exact_match_single)), measured(people, |s| Some(s.exact_match_combined)));
    let bars = |(set, name): (usize, &str)| {
        let summaries = [&exact, &single, &combined].map(|all| (100.0 * mean(&all[set]), 100.0 * deviation(&all[set])));
        let intervals = summaries.map(|(mean, spread)| ((mean - spread).max(0.0), (mean + spread).min(100.0)));
        Bars { name: name.into(), values: summaries.map(|(mean, _)| mean).into(), intervals: intervals.into() }
    };
    findings.blocks.push(Block::Bars {
        title: "Exact match, with the standard deviation over people".into(),
        y_label: "%".into(),
        groups: ["All motions", "Single motions", "Combined motions"].map(String::from).into(),
        series: NAMES.into_iter().enumerate().map(bars).collect(),
    });

    let by_degree = [0, 1].map(|degree| measured(people, |score| Some(score.accuracy[degree])));
    let errors = measured(people, |score| score.level_error_db);
    let row = |set: usize| {
        let error = if errors[set].is_empty() { "none".into() } else { format!("{:.1}", mean(&errors[set])) };
        let shares = [&single, &combined, &by_degree[0], &by_degree[1]].map(|all| percent(&all[set]));
        [NAMES[set].into()].into_iter().chain(shares).chain([error])
    };
    let (first, second) = (format!("Right {first}"), format!("Right {second}"));
    let columns = ["Training set", "Single", "Combined", &first, &second, "Level error, dB"];
    findings.table(columns, (0..NAMES.len()).map(row));
    findings.text("The level error is how far a set's combined motions are from the tested ones, channel by channel.");
}

fn signals(findings: &mut Findings, cohort: &Cohort, fold: &Fold) {
    let (person, Sets { complete, deep, additive, .. }) = (&cohort.people[0], &fold.example);
    let (Some(real), Some(motion)) = (complete, cohort.layout.combined().next()) else { return };
    findings.heading(format!("An example: {} of {}", cohort.layout.name(motion), person.name));
    let (rate_hz, levels) = (person.sensor.rate_hz, |window: &Window| window.std_axis(Axis(0), 0.0));
    let strongest = levels(real).into_iter().enumerate().max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(at, _)| at);
    let windows = [("Real", complete), ("Deep", deep), ("Additive", additive)];
    let mut plot = |title: &str, labels: [&str; 2], shown: usize, points: &dyn Fn(&Window) -> Vec<(f64, f64)>| {
        let lines = windows[..shown].iter().filter_map(|(name, window)| Some(line(name, points(window.as_ref()?))));
        findings.blocks.push(plot(title, labels, lines.collect()));
    };
    plot(&format!("The strongest channel, number {strongest}"), ["Seconds", "EMG"], 2, &|window| {
        (0..).zip(window.column(strongest)).map(|(at, &value)| (f64::from(at) / rate_hz, value.into())).collect()
    });
    plot("The level of each channel", ["Channel", "Standard deviation"], 3, &|window| {
        (0..).zip(levels(window)).map(|(channel, level)| (f64::from(channel), level.into())).collect()
    });
    plot("Welch's spectrum, over all channels", ["Hz", "dB"], 3, &|window| {
        let channels = window.columns().into_iter().map(|channel| channel.to_vec());
        let spectrum = Spectrum::welch(channels, rate_hz, SPECTRUM_SEGMENT.min(window.nrows()));
        spectrum.frequencies_hz.iter().copied().zip(spectrum.decibels()).collect()
    });
}

fn training(findings: &mut Findings, folds: &[Fold]) {
    findings.heading("Training");
    let curve = |name, part: fn(&Losses) -> f32| {
        let at = |point: usize| folds.iter().map(|fold| part(&fold.curve[point].losses).into()).collect::<Vec<f64>>();
        line(name, folds[0].curve.iter().enumerate().map(|(point, p)| (p.step as f64, mean(&at(point)))).collect())
    };
    let lines =
        vec![curve("Spectral", |l| l.spectral), curve("Spread", |l| l.spread), curve("Divergence", |l| l.divergence)];
    findings.blocks.push(plot("The three losses, as means over the networks", ["Step", "Loss of an example"], lines));
}

fn line(name: &str, points: Vec<(f64, f64)>) -> Line {
    Line { name: name.into(), points }
}

fn plot(title: &str, [x_label, y_label]: [&str; 2], lines: Vec<Line>) -> Block {
    Block::Lines { title: title.into(), x_label: x_label.into(), y_label: y_label.into(), lines }
}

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
