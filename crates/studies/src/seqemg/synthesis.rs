//! EMG for any length of joint angles, from a generator that first learns from a recording of both.

use std::f64::consts::PI;

use ndarray::Axis;
use rand::Rng;
use rand_distr::StandardNormal;
use regrasp_signal::{FRAME_RATE_HZ, Stream};

use super::Settings;
use super::autodiff::{Matrix, rows};
use super::gan::{FRAMES_PER_STEP, Gan, Variant};
use super::inputs::{Lesson, Motion};
use super::movement::{Label, Prompt};
use super::scale::Scale;
use super::settings::GanSettings;
use super::track::Track;
use crate::lab::{Lab, Task};
use crate::shelf::Shelf;
use crate::{Input, Random, Result, StudyError, Synthetic};

/// The envelope of raw samples is a mean of the last 100 ms, and so this late.
const RAW_DELAY_S: f64 = 0.05;
/// Slow angles timed in seconds look like angles this fast timed in milliseconds.
const DOUBTFUL_RATE_HZ: f64 = 1000.0;
const MOST_VALUES: f64 = 5e7;
/// The shares of angles outside the learned range at which the maker is warned, and refused.
const FOREIGN_SHARES: [f64; 2] = [0.01, 0.5];

pub(crate) fn synthesise(
    angles: &Input,
    paired: &Input,
    settings: &Settings,
    shelf: &Shelf,
    lab: &Lab,
) -> Result<Synthetic> {
    let settings = GanSettings { updates: settings.synthesis_updates, ..settings.gan };
    let (motion, lesson) = (Motion::read(angles, shelf)?, Lesson::read(paired, settings.clip_frames(), shelf)?);
    let (frames, movements): (_, Vec<_>) = (motion.angles.frames(), lesson.movements.iter().collect());
    let names = [&lesson.names[..], &motion.names].concat();
    let samples = (motion.angles.values.nrows() as f64 * lesson.format.rate_hz / motion.angles.rate_hz).round();
    let (given, learned) = (frames.ncols(), movements[0].angles.ncols());
    let refuse = |fault: String| Err(StudyError::Data(fault));
    if given != learned {
        return refuse(format!(
            "the angles are of {given} joints, and those to learn from of {learned}. Give both the same"
        ));
    }
    if frames.is_empty() || samples < 1.0 {
        return refuse("the angles are too short to make EMG for. Give a longer movement".into());
    }
    if samples * names.len() as f64 > MOST_VALUES {
        return refuse(format!("that would make over {MOST_VALUES} values. Cut the angles into shorter files"));
    }
    let foreign = Scale::fit(&movements)?.foreign_share(&frames);
    let warning = format!("{:.0}% of the angles are well outside those that are learned from", 100.0 * foreign);
    if foreign > FOREIGN_SHARES[1] {
        return refuse(format!("{warning}. Give both in the same unit, with the joints in the same order"));
    }

    let made = lab.stage("Learning EMG from the angles", 1.0, &[()], |(), task| {
        let gan = Gan::train(Variant::Whole, &movements, settings, task)?;
        let envelope = joined_clips(&gan, &frames, settings.clip_frames(), task)?;
        Ok(at_source_rate(&envelope, &lesson, samples as usize, &mut task.random))
    })?;
    let (emg, rate_hz, channels) = (&made[0], lesson.format.rate_hz, lesson.names.len());
    let values =
        Matrix::from_shape_fn((emg.nrows(), names.len()), |(sample, column)| match column.checked_sub(channels) {
            None => emg[(sample, column)],
            Some(column) => motion.value((sample as f64 * motion.angles.rate_hz / rate_hz) as usize, column),
        });
    let mut notes = Vec::new();
    if foreign > FOREIGN_SHARES[0] {
        notes.push(format!("{warning}, so the EMG for them is a guess."));
    }
    if motion.angles.rate_hz >= DOUBTFUL_RATE_HZ {
        let rate_hz = motion.angles.rate_hz;
        notes.push(format!("The angles were read at {rate_hz} Hz. If they are under 9 Hz, resample them first."));
    }
    if lesson.format.stream == Stream::Raw {
        notes.push("The generator makes the envelope. The raw signal under it is white noise.".into());
    }
    Ok(Synthetic { rate_hz, names, values, notes })
}

/// Generates half-overlapping clips and keeps the middle of each, where the context has settled.
fn joined_clips(gan: &Gan, angles: &Matrix, clip_frames: usize, task: &mut Task) -> Result<Matrix> {
    let (frames, margin, hop) = (angles.nrows(), clip_frames / 4, clip_frames / 2);
    let clips = frames.div_ceil(hop);
    let held: Vec<_> = (0..(clips + 1) * hop).map(|at| at.saturating_sub(margin).min(frames - 1)).collect();
    let padded = angles.select(Axis(0), &held);
    let prompt = |clip| Prompt { angles: rows(&padded, clip * hop..clip * hop + clip_frames), label: Label::default() };
    let made = gan.generate(&(0..clips).map(prompt).collect::<Vec<_>>(), task)?;
    Ok(Matrix::from_shape_fn((frames, gan.scale().channels()), |(frame, channel)| {
        let (clip, within) = (frame / hop, frame % hop);
        let own = made[clip][(margin + within, channel)];
        if clip == 0 || within >= FRAMES_PER_STEP {
            return own;
        }
        // The clip before fades out over one step.
        let share = (within as f32 + 0.5) / FRAMES_PER_STEP as f32;
        share * own + (1.0 - share) * made[clip - 1][(margin + hop + within, channel)]
    }))
}

/// The signal that has this envelope, at the rate and of the kind that was learned from.
fn at_source_rate(envelope: &Matrix, lesson: &Lesson, samples: usize, random: &mut Random) -> Matrix {
    let format = lesson.format;

    let steady = Track { rate_hz: format.rate_hz, values: Matrix::ones((format.samples(1.0) as usize, 1)) };
    let gain = steady.envelope(format.stream)[(0, 0)];
    let delay_s = if format.stream == Stream::Raw { RAW_DELAY_S } else { 0.0 };
    Matrix::from_shape_fn((samples, envelope.ncols()), |(sample, channel)| {
        let place = (((sample + 1) as f64 / format.rate_hz + delay_s) * FRAME_RATE_HZ - 1.0).max(0.0);
        let [before, after] = [0, 1].map(|next| envelope[((place as usize + next).min(envelope.nrows() - 1), channel)]);
        let level = (before + place.fract() as f32 * (after - before)) / gain;
        let value = match format.stream {
            // The mean size of a Gaussian is its deviation over this root.
            Stream::Raw => level * (PI / 2.0).sqrt() as f32 * random.sample::<f32, _>(StandardNormal),
            Stream::Envelope => level,
        };
        // Adding zero turns -0 into 0.
        (if lesson.is_in_counts { value.round() } else { value }).clamp(lesson.range[0], lesson.range[1]) + 0.0
    })
}
