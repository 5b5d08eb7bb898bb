//! The study's tables, plots and effects.

use regrasp_exchange::{Bars, Block, Line};
use regrasp_signal::FRAME_RATE_HZ;
use strum::VariantArray;

use super::classifiers::Classifier;
use super::deviations::DEVIATIONS;
use super::experiment::{Comparison, Pairing, Training};
use super::gan::Variant;
use super::results::{Likeness, Results};
use super::splits::Protocol;
use crate::findings::{Effect, Findings, mean, percent};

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

fn effects(results: &Results) -> Vec<Effect> {
    let over_real = |name: &str, protocol: Protocol, training: Training, paper| {
        let [better, real] = [training, Training::Real]
            .map(|training| results.accuracies(|course| (course.protocol, course.training) == (protocol, training)));
        Effect::paired(&format!("{name} over real training, {}", protocol.title()), &better, &real, Some(paper))
    };
    let over_rival = |name: &str, rival: Variant, paper| {
        let [whole, rival] = [Variant::Whole, rival].map(|variant| {
            let pairing = Pairing { protocol: Protocol::Gestures, seen_gestures: true, generator: Some(variant) };
            let people = results.likeness(pairing).into_iter().flat_map(|likeness| likeness.by_person.values());
            people.map(|similarity| similarity.envelope_correlation).collect::<Vec<_>>()
        });
        Effect::paired(&format!("Envelope correlation over the {name} GAN"), &whole, &rival, Some(paper))
    };
    vec![
        over_real("Mixed", Protocol::Repetitions, Training::Mixed, 2.76),
        over_real("Generated", Protocol::Repetitions, Training::Generated, -2.06),
        over_real("Mixed", Protocol::Later, Training::Mixed, 3.8),
        over_real("Mixed", Protocol::People, Training::Mixed, 4.5),
        over_real("Mixed", Protocol::PeopleAndGestures, Training::Mixed, 5.4),
        over_rival("plain", Variant::Plain, 9.8),
        over_rival("label-conditioned", Variant::Labelled, 2.6),
    ]
}

fn similarity(findings: &mut Findings, results: &Results, comparisons: &[Comparison]) {
    let maker = |pairing: Pairing| pairing.generator.map_or("Another real repetition", Variant::title);
    let row = |name: String, Likeness { mean, .. }: &Likeness| {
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
            |pairing: Pairing| (pairing.protocol, pairing.seen_gestures) == (Protocol::Gestures, seen_gestures);
        let Some(first) = comparisons.iter().find(|one| is_shown(one.pairing) && !one.scores.is_empty()) else {
            continue;
        };
        let shown = results.similarity.iter().filter(|likeness| is_shown(likeness.pairing));
        findings.table([title].into_iter().chain(MEASURES), shown.map(|one| row(maker(one.pairing).into(), one)));

        let mut lines = vec![line("Real", &first.example[0])];
        for variant in [Variant::Whole, Variant::NoDiscriminator, Variant::Labelled, Variant::Plain] {
            let own = comparisons.iter().find(|one| is_shown(one.pairing) && one.pairing.generator == Some(variant));
            lines.extend(own.map(|own| line(variant.title(), &own.example[1])));
        }
        let (x_label, y_label) = ("Seconds".into(), "Mean envelope of the channels".into());
        findings.blocks.push(Block::Lines {
            title: format!("{title}: the first test repetition"),
            x_label,
            y_label,
            lines,
        });
    }
    let others = results.similarity.iter().filter(|likeness| likeness.pairing.protocol != Protocol::Gestures);
    let name = |pairing: Pairing| format!("{}, {}", maker(pairing), pairing.protocol.title());
    let rows: Vec<_> = others.map(|likeness| row(name(likeness.pairing), likeness)).collect();
    if !rows.is_empty() {
        findings.table(["The other splits"].into_iter().chain(MEASURES), rows);
    }
}

fn line(name: &str, trace: &[f32]) -> Line {
    let points = (0..).zip(trace).map(|(frame, &level)| (f64::from(frame) / FRAME_RATE_HZ, f64::from(level)));
    Line { name: name.into(), points: points.collect() }
}

fn classification(findings: &mut Findings, results: &Results) {
    findings.heading("Classifiers trained on real, generated and mixed EMG");
    findings.text(
        "Accuracy in percent on real test repetitions. EMG is generated from the angles of training repetitions alone. \
         Where gestures are unseen, the classifiers tell just those apart, and the generator has met none of their EMG.",
    );
    let mut groups = Vec::new();
    let mut series = TRAININGS.map(|name| Bars { name: name.into(), values: Vec::new(), intervals: Vec::new() });
    for &protocol in Protocol::VARIANTS {
        let Some(any) = results.classification.iter().find(|accuracy| accuracy.course.protocol == protocol) else {
            let reason = "it is not in the settings, or the data has too few people, gestures or repetitions";
            findings.text(format!("No classifier was tested on {}: {reason}.", protocol.title()));
            continue;
        };
        let shares = |only: Option<Classifier>| {
            Training::VARIANTS.iter().map(move |&training| {
                results.accuracies(|course| {
                    (course.protocol, course.training) == (protocol, training)
                        && only.is_none_or(|only| only == course.classifier)
                })
            })
        };
        let row = |only: Option<Classifier>| {
            let name = only.map_or("Mean of the four", Classifier::title).to_owned();
            [name].into_iter().chain(shares(only).map(|shares| percent(&shares)))
        };
        let title = format!("On {} (chance is {})", protocol.title(), percent(&[any.chance]));
        let rows = Classifier::VARIANTS.iter().copied().map(Some).chain([None]).map(row);
        findings.table([title.as_str()].into_iter().chain(TRAININGS), rows);
        groups.push(protocol.title().trim_start_matches("unseen ").to_owned());
        series.iter_mut().zip(shares(None)).for_each(|(bars, shares)| bars.values.push(100.0 * mean(&shares)));
    }
    if !groups.is_empty() {
        let (title, y_label) = ("Mean of the four classifiers, by what is unseen".into(), "Accuracy, %".into());
        findings.blocks.push(Block::Bars { title, y_label, groups, series: series.into() });
    }
}
