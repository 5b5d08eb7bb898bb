//! How like the real signal of a class the synthetic one is: their spectra, and a look at each.

use ndarray::{Array2, ArrayView2};
use regrasp_exchange::{Block, Line};
use regrasp_signal::Spectrum;
use serde::{Deserialize, Serialize};

use super::signal::{Signal, start_of};
use super::windows::Envelope;
use crate::findings::{Findings, mean};

const TRACE_S: f64 = 2.0;
/// A plot has six colours.
const CLASSES_IN_A_PLOT: usize = 3;

type Points = Vec<(f64, f64)>;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Likeness {
    class: String,
    frequencies_hz: Vec<f64>,
    real: Look,
    synthetic: Look,
    /// The mean distance between the two spectra, over all channels and frequencies.
    gap_db: f64,
}

/// Of the first channel.
#[derive(Debug, Serialize, Deserialize)]
struct Look {
    spectrum_db: Vec<f64>,
    /// The start of the first signal, as it is classified.
    trace: Vec<f32>,
}

impl Likeness {
    pub(super) fn new(signal: &Signal, class: usize, made: &[Array2<f32>]) -> Self {
        let framing = signal.framing;
        let real = signal.clips.iter().filter(|clip| clip.class == class).map(|clip| clip.samples.view()).collect();
        let both: [Vec<ArrayView2<f32>>; 2] = [real, made.iter().map(Array2::view).collect()];
        let spectra = |channel: usize| {
            both.each_ref().map(|clips| {
                let columns = clips.iter().map(|clip| clip.column(channel).to_vec());
                Spectrum::welch(columns, framing.rate_hz, framing.window())
            })
        };
        let gaps = |channel: usize| {
            let [real, synthetic] = spectra(channel).map(|spectrum| spectrum.decibels());
            real.into_iter().zip(synthetic).map(|(real, synthetic)| (real - synthetic).abs())
        };
        let first = spectra(0);
        let [real, synthetic] = [0, 1].map(|side| Look {
            spectrum_db: first[side].decibels(),
            trace: start_of(framing.as_classified(both[side][0]).view(), framing.samples(TRACE_S)).column(0).to_vec(),
        });
        let gap_db = mean(&(0..signal.channels.len()).flat_map(gaps).collect::<Vec<_>>());
        Self {
            class: signal.classes[class].clone(),
            frequencies_hz: first[0].frequencies_hz.clone(),
            real,
            synthetic,
            gap_db,
        }
    }
}

pub(super) fn report(signal: &Signal, classes: &[Likeness], findings: &mut Findings) {
    let Signal { modality, framing, channels, .. } = signal;
    findings.heading(format!("{modality}: real and synthetic signals"));
    findings.text(format!(
        "{} people at {} Hz on {} channels give {} windows in {} repetitions. These generators learned from all of them.",
        signal.people.len(),
        framing.rate_hz,
        channels.len(),
        signal.windows(),
        signal.clips.len()
    ));
    let of = |is_envelope: bool| format!("{}{}", if is_envelope { "the envelope of " } else { "" }, channels[0]);
    for classes in classes.chunks(CLASSES_IN_A_PLOT) {
        let lines = |points: &dyn Fn(&Likeness, &Look) -> Points| {
            let line = |own: &Likeness, kind: &str, look: &Look| Line {
                name: format!("{}, {kind}", own.class),
                points: points(own, look),
            };
            let both = |own: &Likeness| [line(own, "real", &own.real), line(own, "synthetic", &own.synthetic)];
            classes.iter().flat_map(both).collect()
        };
        findings.blocks.push(Block::Lines {
            title: format!("A stretch of {}", of(framing.envelope != Envelope::Never)),
            x_label: "Seconds".into(),
            y_label: "Level".into(),
            lines: lines(&|_, look| {
                (0..).zip(&look.trace).map(|(at, &y)| (f64::from(at) / framing.rate_hz, y.into())).collect()
            }),
        });
        findings.blocks.push(Block::Lines {
            title: format!("Welch's spectrum of {}", of(framing.envelope == Envelope::BeforeGenerators)),
            x_label: "Hz".into(),
            y_label: "dB".into(),
            lines: lines(&|own, look| {
                own.frequencies_hz.iter().copied().zip(look.spectrum_db.iter().copied()).collect()
            }),
        });
    }
    let rows = classes.iter().map(|own| [own.class.clone(), format!("{:.1}", own.gap_db)]);
    findings.table(["Class", "Mean gap between the spectra on all channels, in dB"], rows);
}
