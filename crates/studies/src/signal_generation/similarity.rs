//! How like the real signal of a class the synthetic one is: their spectra, and a stretch of each to plot.

use ndarray::{Array2, ArrayView2};
use regrasp_exchange::Line;
use regrasp_signal::Spectrum;
use serde::{Deserialize, Serialize};

use super::cohort::Cohort;
use super::windows::EnvelopeStage;
use crate::matrix::first_rows;
use crate::report::{Findings, line, mean};

/// The length of the stretch that is plotted.
const TRACE_S: f64 = 2.0;
/// A plot has six colours, and a class takes two.
const CLASSES_IN_A_PLOT: usize = 3;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Similarity {
    class: String,
    frequencies_hz: Vec<f64>,
    real: FirstChannel,
    synthetic: FirstChannel,
    /// The mean distance between the two spectra, over all channels and frequencies.
    gap_db: f64,
}

/// What is plotted of a signal.
#[derive(Debug, Serialize, Deserialize)]
struct FirstChannel {
    spectrum_db: Vec<f64>,
    /// The start of the first signal, as the classifiers see it.
    trace: Vec<f32>,
}

impl Similarity {
    pub(super) fn new(cohort: &Cohort, class: usize, synthetic: &[Array2<f32>]) -> Self {
        let windowing = cohort.windowing;
        let of_class = cohort.repetitions.iter().filter(|repetition| repetition.class == class);
        let real: Vec<_> = of_class.map(|repetition| repetition.samples.view()).collect();
        let synthetic: Vec<_> = synthetic.iter().map(Array2::view).collect();
        let spectrum = |signals: &[ArrayView2<f32>], channel: usize| {
            let columns = signals.iter().map(|signal| signal.column(channel).to_vec());
            Spectrum::welch(columns, windowing.rate_hz, windowing.window())
        };

        let mut gaps_db = Vec::new();
        for channel in 0..cohort.channels.len() {
            let levels = spectrum(&real, channel).decibels().into_iter().zip(spectrum(&synthetic, channel).decibels());
            gaps_db.extend(levels.map(|(real, synthetic)| (real - synthetic).abs()));
        }
        let first_channel = |signals: &[ArrayView2<f32>]| {
            let signal = windowing.for_classifiers(signals[0]);
            let trace = first_rows(signal.view(), windowing.samples(TRACE_S)).column(0).to_vec();
            FirstChannel { spectrum_db: spectrum(signals, 0).decibels(), trace }
        };
        Self {
            class: cohort.classes[class].clone(),
            frequencies_hz: spectrum(&real, 0).frequencies_hz,
            real: first_channel(&real),
            synthetic: first_channel(&synthetic),
            gap_db: mean(&gaps_db),
        }
    }
}

pub(super) fn report(cohort: &Cohort, classes: &[Similarity], findings: &mut Findings) {
    let Cohort { modality, windowing, channels, .. } = cohort;
    findings.heading(format!("{modality}: real and synthetic signals"));
    findings.text(format!(
        "{} people at {} Hz on {} channels give {} windows in {} repetitions. These generators learned from all of them.",
        cohort.people.len(),
        windowing.rate_hz,
        channels.len(),
        cohort.windows(),
        cohort.repetitions.len()
    ));
    let plotted = |is_envelope: bool| format!("{}{}", if is_envelope { "the envelope of " } else { "" }, channels[0]);
    let trace_title = format!("A stretch of {}", plotted(windowing.envelope != EnvelopeStage::Never));
    let spectrum_title =
        format!("Welch's spectrum of {}", plotted(windowing.envelope == EnvelopeStage::BeforeGenerators));
    for classes in classes.chunks(CLASSES_IN_A_PLOT) {
        let mut traces: Vec<Line> = Vec::new();
        let mut spectra: Vec<Line> = Vec::new();
        for class in classes {
            for (kind, signal) in [("real", &class.real), ("synthetic", &class.synthetic)] {
                let name = format!("{}, {kind}", class.class);
                let seconds = (0..).map(|sample| f64::from(sample) / windowing.rate_hz);
                traces.push(line(&name, seconds.zip(signal.trace.iter().copied().map(f64::from))));
                spectra.push(line(&name, class.frequencies_hz.iter().copied().zip(signal.spectrum_db.iter().copied())));
            }
        }
        findings.line_plot(&trace_title, "Seconds", "Level", traces);
        findings.line_plot(&spectrum_title, "Hz", "dB", spectra);
    }
    let rows = classes.iter().map(|class| [class.class.clone(), format!("{:.1}", class.gap_db)]);
    findings.table(["Class", "Mean gap between the spectra on all channels, in dB"], rows);
}
