//! Channels that cannot carry a movement: flat, stuck at the end of their range, or full of mains hum.

use std::f64::consts::TAU;

use regrasp_signal::Stream;

use crate::error::listed;
use crate::table::SampleTable;

/// The signal is judged a second at a time, in which 50 and 60 Hz both complete whole cycles.
const BLOCK_S: f64 = 1.0;
/// A fault is named once it has lasted for this many blocks.
const LASTING_BLOCKS: usize = 3;
/// The share of a block's samples that lie at the channel's extremes when it rails.
const RAILING_SHARE: f64 = 0.5;
/// A channel that spans fewer steps than this is at its extremes because it is quiet.
const MIN_RAILING_STEPS: f32 = 50.0;
const MAINS_HZ: [u8; 2] = [50, 60];
/// The share of a block's power that lies at the mains frequency when hum drowns the muscle.
const HUM_SHARE: f64 = 0.7;
/// Faint hum is all that a resting muscle shows. It matters from this share of the muscle's power at its strongest.
const HUM_TO_MUSCLE: f64 = 0.25;

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    Flat,
    Railing,
    Hum { mains_hz: u8 },
}

impl Fault {
    fn describe(self) -> String {
        match self {
            Self::Flat => "is flat. Check that the electrode works and touches the skin".into(),
            Self::Railing => "stays at the end of its range. Check the contact, or lower the gain".into(),
            Self::Hum { mains_hz } => {
                format!("is mostly {mains_hz} Hz mains hum. Check the contact, and move away from mains cables")
            }
        }
    }
}

/// A note for each kind of fault, with the channels that have it and the time from which the first has.
pub(crate) fn notes(table: &SampleTable, names: &[String], stream: Stream, rate_hz: f64) -> Vec<String> {
    let mut found: Vec<(Fault, usize, Vec<&str>)> = Vec::new();
    for (channel, name) in names.iter().enumerate() {
        let values: Vec<f32> = table.rows().map(|row| row[channel]).collect();
        let Some((fault, row)) = first_fault(&values, stream, rate_hz) else { continue };
        match found.iter_mut().find(|(known, ..)| *known == fault) {
            Some((_, first_row, names)) => {
                *first_row = row.min(*first_row);
                names.push(name);
            }
            None => found.push((fault, row, vec![name])),
        }
    }
    let note = |(fault, row, names): (Fault, usize, Vec<&str>)| {
        format!("from {:.0} s, the signal of {} {}", row as f64 / rate_hz, listed(names), fault.describe())
    };
    found.into_iter().map(note).collect()
}

/// A channel's first lasting fault, and the row at which it starts.
fn first_fault(values: &[f32], stream: Stream, rate_hz: f64) -> Option<(Fault, usize)> {
    let block_rows = (BLOCK_S * rate_hz).round().max(1.0) as usize;
    if stream != Stream::Raw {
        // A resting arm's envelope can stand still for a while.
        return (values.len() >= LASTING_BLOCKS * block_rows && is_flat(values)).then_some((Fault::Flat, 0));
    }
    let rails = rails(values);
    let is_at_rail = |value: &&f32| rails.is_some_and(|rails| rails.contains(value));
    let tones: Vec<Tone> = MAINS_HZ.into_iter().filter_map(|hz| Tone::new(hz, rate_hz, block_rows)).collect();
    let powers: Vec<Power> = values.chunks_exact(block_rows).map(|block| Power::of(block, &tones)).collect();
    let muscle_power = powers.iter().map(|power| power.total - power.hum).fold(0.0, f64::max);
    let fault = |(block, power): (&[f32], &Power)| {
        if is_flat(block) {
            return Some(Fault::Flat);
        }
        if block.iter().filter(is_at_rail).count() as f64 > RAILING_SHARE * block.len() as f64 {
            return Some(Fault::Railing);
        }
        let is_drowned = power.hum > (HUM_SHARE * power.total).max(HUM_TO_MUSCLE * muscle_power);
        is_drowned.then_some(Fault::Hum { mains_hz: power.mains_hz })
    };
    let faults: Vec<Option<Fault>> = values.chunks_exact(block_rows).zip(&powers).map(fault).collect();
    let lasts = |blocks: &[Option<Fault>]| blocks[0].is_some() && blocks.iter().all(|fault| *fault == blocks[0]);
    let block = faults.windows(LASTING_BLOCKS).position(lasts)?;
    Some((faults[block]?, block * block_rows))
}

fn is_flat(values: &[f32]) -> bool {
    values.iter().all(|&value| value == values[0])
}

/// The lowest and the highest value, where they lie far enough apart to be the ends of a range.
fn rails(values: &[f32]) -> Option<[f32; 2]> {
    let lowest = values.iter().copied().reduce(f32::min)?;
    let highest = values.iter().copied().reduce(f32::max)?;
    let steps = values.array_windows().map(|[before, after]| (after - before).abs());
    let smallest_step = steps.filter(|&step| step > 0.0).reduce(f32::min)?;
    // Rectified EMG rests at its lowest value, which is zero and no rail.
    let lowest_rail = if lowest == 0.0 { highest } else { lowest };
    (highest - lowest >= MIN_RAILING_STEPS * smallest_step).then_some([lowest_rail, highest])
}

/// A block's variance, and the part of it at the stronger of the mains frequencies.
struct Power {
    total: f64,
    hum: f64,
    mains_hz: u8,
}

impl Power {
    fn of(block: &[f32], tones: &[Tone]) -> Self {
        let mean = block.iter().copied().map(f64::from).sum::<f64>() / block.len() as f64;
        let centred: Vec<f64> = block.iter().map(|&value| f64::from(value) - mean).collect();
        let total = centred.iter().map(|value| value * value).sum::<f64>() / block.len() as f64;
        let at_mains = tones.iter().map(|tone| (tone.power_in(&centred), tone.hz));
        let (hum, mains_hz) = at_mains.max_by(|one, other| one.0.total_cmp(&other.0)).unwrap_or_default();
        Self { total, hum, mains_hz }
    }
}

/// The sine and cosine of one frequency over a block.
struct Tone {
    hz: u8,
    waves: Vec<(f64, f64)>,
}

impl Tone {
    /// None if the rate is too low to show the frequency.
    fn new(hz: u8, rate_hz: f64, rows: usize) -> Option<Self> {
        let phase = |row: usize| TAU * f64::from(hz) * row as f64 / rate_hz;
        (rate_hz > 2.0 * f64::from(hz)).then(|| Self { hz, waves: (0..rows).map(|row| phase(row).sin_cos()).collect() })
    }

    fn power_in(&self, centred: &[f64]) -> f64 {
        let pairs = || centred.iter().zip(&self.waves);
        let along_sine: f64 = pairs().map(|(value, (sine, _))| value * sine).sum();
        let along_cosine: f64 = pairs().map(|(value, (_, cosine))| value * cosine).sum();
        2.0 * (along_sine.powi(2) + along_cosine.powi(2)) / (centred.len() as f64).powi(2)
    }
}
