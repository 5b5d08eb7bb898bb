//! The study's tables, plots and effects.

use std::iter::once;

use regrasp_exchange::{Bars, Line};
use regrasp_signal::FRAME_RATE_HZ;
use strum::VariantArray;

use super::classifiers::Classifier;
use super::deviations::DEVIATIONS;
use super::experiment::{Comparison, Pairing, TrainingData};
use super::results::{MeanSimilarity, Results};
use super::settings::{Holdout, Variant};
use crate::report::{Effect, Findings, line, mean, percent};

const MEASURES: [&str; 4] = ["DTW", "FFT error", "Correlation", "Roughness"];
const TRAININGS: [&str; 3] = ["Real", "Generated", "Mixed"];

pub(super) fn findings(results: &Results, comparisons: &[Comparison]) -> Findings {
    let mut findings = Findings {
        effects: effects(results),
        deviations: DEVIATIONS.map(String::from).into(),
        results: serde_json::to_value(results).expect("results are numbers, words, lists and tables"),
        ..Findings::default()
    };
    findings.text(format!(
        "People: {}. Gestures: {}. Repetitions: {}. Each figure is the mean over the people who were tested, and ± is \
         their standard deviation.",
        results.people.len(),
        results.gestures.len(),
        results.repetitions
    ));
    similarity(&mut findings, results, comparisons);
    classification(&mut findings, results);
    findings
}

/// The last argument of each is the paper's gain, in points.
fn effects(results: &Results) -> Vec<Effect> {
    let over_real = |name: &str, holdout: Holdout, training: TrainingData, paper| {
        let [better, real] = [training, TrainingData::Real]
            .map(|training| results.accuracies(|setup| setup.holdout == holdout && setup.training == training));
        Effect::paired(&format!("{name} over real training, {}", holdout.title()), &better, &real, Some(paper))
    };
    let over_rival = |name: &str, rival: Variant, paper| {
        let [whole, rival] = [Variant::Whole, rival].map(|variant| {
            let pairing = Pairing { holdout: Holdout::Gestures, seen_gestures: true, generator: Some(variant) };
            let people =
                results.similarity_of(pairing).into_iter().flat_map(|similarity| similarity.by_person.values());
            people.map(|similarity| similarity.envelope_correlation).collect::<Vec<_>>()
        });
        Effect::paired(&format!("Envelope correlation over the {name} GAN"), &whole, &rival, Some(paper))
    };
    vec![
        over_real("Mixed", Holdout::Repetitions, TrainingData::Mixed, 2.76),
        over_real("Generated", Holdout::Repetitions, TrainingData::Generated, -2.06),
        over_real("Mixed", Holdout::Later, TrainingData::Mixed, 3.8),
        over_real("Mixed", Holdout::People, TrainingData::Mixed, 4.5),
        over_real("Mixed", Holdout::PeopleAndGestures, TrainingData::Mixed, 5.4),
        over_rival("plain", Variant::Plain, 9.8),
        over_rival("label-conditioned", Variant::Labelled, 2.6),
    ]
}

fn similarity(findings: &mut Findings, results: &Results, comparisons: &[Comparison]) {
    let source_name = |pairing: Pairing| pairing.generator.map_or("Another real repetition", Variant::title);
    let row = |name: String, MeanSimilarity { mean, .. }: &MeanSimilarity| {
        let figures = [mean.fft_mse, mean.envelope_correlation, mean.roughness].map(|figure| format!("{figure:.3}"));
        [name, format!("{:.1}", mean.dtw)].into_iter().chain(figures)
    };
    findings.heading("How like the real EMG it is");
    findings.text(
        "Each test repetition is compared with the EMG generated for it. Lower DTW and FFT error are better, and a \
         higher envelope correlation. All three favour a smooth average over a lifelike signal, so read them beside \
         another real repetition of the gesture, whose roughness is the one to match.",
    );
    for (seen_gestures, title) in [(true, "Gestures that it learned"), (false, "Gestures that it never saw")] {
        let is_shown =
            |pairing: Pairing| (pairing.holdout, pairing.seen_gestures) == (Holdout::Gestures, seen_gestures);
        let Some(first) = comparisons.iter().find(|one| is_shown(one.pairing) && !one.scores.is_empty()) else {
            continue;
        };
        let shown = results.similarity.iter().filter(|similarity| is_shown(similarity.pairing));
        findings.table(once(title).chain(MEASURES), shown.map(|one| row(source_name(one.pairing).into(), one)));

        let mut lines = vec![envelope_line("Real", &first.example[0])];
        for variant in [Variant::Whole, Variant::NoDiscriminator, Variant::Labelled, Variant::Plain] {
            let comparison =
                comparisons.iter().find(|one| is_shown(one.pairing) && one.pairing.generator == Some(variant));
            lines.extend(comparison.map(|comparison| envelope_line(variant.title(), &comparison.example[1])));
        }
        let title = format!("{title}: the first test repetition");
        findings.line_plot(&title, "Seconds", "Mean envelope of the channels", lines);
    }
    let others = results.similarity.iter().filter(|similarity| similarity.pairing.holdout != Holdout::Gestures);
    let name = |pairing: Pairing| format!("{}, {}", source_name(pairing), pairing.holdout.title());
    let rows: Vec<_> = others.map(|similarity| row(name(similarity.pairing), similarity)).collect();
    if !rows.is_empty() {
        findings.table(once("The other splits").chain(MEASURES), rows);
    }
}

fn envelope_line(name: &str, levels: &[f32]) -> Line {
    line(name, (0..).zip(levels).map(|(frame, &level)| (f64::from(frame) / FRAME_RATE_HZ, f64::from(level))))
}

fn classification(findings: &mut Findings, results: &Results) {
    findings.heading("Classifiers trained on real, generated and mixed EMG");
    findings.text(
        "Accuracy in percent on real test repetitions. EMG is generated from the angles of training repetitions alone. \
         Where gestures are unseen, the classifiers tell just those apart, and the generator has met none of their EMG.",
    );
    let mut groups = Vec::new();
    let mut series = TRAININGS.map(|name| Bars { name: name.into(), values: Vec::new(), intervals: Vec::new() });
    for &holdout in Holdout::VARIANTS {
        let Some(tested) = results.classification.iter().find(|accuracy| accuracy.setup.holdout == holdout) else {
            let reason = "it is not in the settings, or the data has too few people, gestures or repetitions";
            findings.text(format!("No classifier was tested on {}: {reason}.", holdout.title()));
            continue;
        };
        // Each person's accuracy, as the mean of these classifiers.
        let accuracies = |classifiers: &[Classifier], training: TrainingData| {
            results.accuracies(|setup| {
                setup.holdout == holdout && setup.training == training && classifiers.contains(&setup.classifier)
            })
        };
        let row = |name: &str, classifiers: &[Classifier]| -> Vec<String> {
            let cells = TrainingData::VARIANTS.iter().map(|&training| percent(&accuracies(classifiers, training)));
            once(name.to_owned()).chain(cells).collect()
        };
        let mut rows: Vec<_> =
            Classifier::VARIANTS.iter().map(|&classifier| row(classifier.title(), &[classifier])).collect();
        rows.push(row("Mean of the four", Classifier::VARIANTS));
        let title = format!("On {} (chance is {})", holdout.title(), percent(&[tested.chance]));
        findings.table(once(title.as_str()).chain(TRAININGS), rows);

        groups.push(holdout.title().trim_start_matches("unseen ").to_owned());
        for (bars, &training) in series.iter_mut().zip(TrainingData::VARIANTS) {
            bars.values.push(100.0 * mean(&accuracies(Classifier::VARIANTS, training)));
        }
    }
    if !groups.is_empty() {
        findings.bar_plot("Mean of the four classifiers, by what is unseen", "Accuracy, %", groups, series.into());
    }
}
