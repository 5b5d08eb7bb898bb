//! `regrasp synth angles`: EMG for any length of joint angles, from a generator that first learns from a recording of
//! both.

use std::f64::consts::PI;

use ndarray::Axis;
use rand::Rng;
use rand_distr::StandardNormal;
use regrasp_signal::{FRAME_RATE_HZ, Stream};

use super::gan::Gan;
use super::inputs::{PairedRecording, Trajectory};
use super::movement::{GeneratorInput, Label};
use super::scaling::Scaling;
use super::series::Series;
use super::settings::{FRAMES_PER_STEP, GanSettings, Settings, Variant};
use crate::datasets::DataLoader;
use crate::matrix::{Matrix, rows};
use crate::runner::{Runner, Task};
use crate::{Input, Random, Result, StudyError, Synthetic};

/// The envelope of raw samples is a mean of the last 100 ms, and so this late.
const RAW_DELAY_S: f64 = 0.05;
/// The most values in a synthetic recording.
const MAX_VALUES: f64 = 5e7;
/// The shares of angles outside the learned range above which the user is warned, and refused.
const OUT_OF_RANGE_WARNING: f64 = 0.01;
const OUT_OF_RANGE_REFUSAL: f64 = 0.5;

pub(crate) fn synthesise(
    angles: &Input,
    paired: &Input,
    settings: &Settings,
    loader: &DataLoader,
    runner: &Runner,
) -> Result<Synthetic> {
    let settings = GanSettings { updates: settings.synthesis_updates, ..settings.gan };
    let trajectory = Trajectory::read(angles, loader)?;
    let paired = PairedRecording::read(paired, settings.clip_frames(), loader)?;
    let angle_frames = trajectory.angles.frames();
    let movements: Vec<_> = paired.movements.iter().collect();
    let names = [&paired.names[..], &trajectory.names].concat();
    let rate_hz = paired.format.rate_hz;
    let angle_rate_hz = trajectory.angles.rate_hz;
    let samples = (trajectory.angles.values.nrows() as f64 * rate_hz / angle_rate_hz).round();

    let refuse = |fault: String| Err(StudyError::Data(fault));
    let given = angle_frames.ncols();
    let learned = movements[0].angles.ncols();
    if given != learned {
        return refuse(format!(
            "the angles are of {given} joints, and those to learn from of {learned}. Give both the same"
        ));
    }
    if angle_frames.is_empty() || samples < 1.0 {
        return refuse("the angles are too short to make EMG for. Give a longer movement".into());
    }
    if samples * names.len() as f64 > MAX_VALUES {
        return refuse(format!("that would make over {MAX_VALUES} values. Cut the angles into shorter files"));
    }
    let out_of_range = Scaling::fit(&movements)?.share_out_of_range(&angle_frames);
    let warning = format!("{:.0}% of the angles are well outside those that are learned from", 100.0 * out_of_range);
    if out_of_range > OUT_OF_RANGE_REFUSAL {
        return refuse(format!("{warning}. Give both in the same unit, with the joints in the same order"));
    }

    let emg = runner.single_task("Learning EMG from the angles", 1.0, |task| {
        let gan = Gan::train(Variant::Whole, &movements, settings, task)?;
        let envelope = joined_clips(&gan, &angle_frames, settings.clip_frames(), task)?;
        Ok(signal_under(&envelope, &paired, samples as usize, &mut task.random))
    })?;
    // The EMG's columns, and then the trajectory's own at the EMG's rate.
    let values = Matrix::from_shape_fn((emg.nrows(), names.len()), |(sample, column)| {
        if column < emg.ncols() {
            emg[(sample, column)]
        } else {
            trajectory.value((sample as f64 * angle_rate_hz / rate_hz) as usize, column - emg.ncols())
        }
    });

    let mut notes = Vec::new();
    if out_of_range > OUT_OF_RANGE_WARNING {
        notes.push(format!("{warning}, so the EMG for them is a guess."));
    }
    if paired.format.stream == Stream::Raw {
        notes.push("The generator makes the envelope. The raw signal under it is white noise.".into());
    }
    Ok(Synthetic { rate_hz, names, values, notes })
}

/// Generates clips that overlap by half, and keeps the middle half of each, where the GRU's state has settled.
fn joined_clips(gan: &Gan, angles: &Matrix, clip_frames: usize, task: &mut Task) -> Result<Matrix> {
    let frames = angles.nrows();
    let margin = clip_frames / 4;
    let hop = clip_frames / 2;
    let clip_count = frames.div_ceil(hop);
    // The first and last angles are repeated to fill the margins.
    let padded_frames: Vec<_> =
        (0..(clip_count + 1) * hop).map(|frame| frame.saturating_sub(margin).min(frames - 1)).collect();
    let padded = angles.select(Axis(0), &padded_frames);
    let input =
        |clip| GeneratorInput { angles: rows(&padded, clip * hop..clip * hop + clip_frames), label: Label::default() };
    let clips = gan.generate(&(0..clip_count).map(input).collect::<Vec<_>>(), task)?;

    Ok(Matrix::from_shape_fn((frames, gan.scaling().channels()), |(frame, channel)| {
        let clip = frame / hop;
        let offset = frame % hop;
        let level = clips[clip][(margin + offset, channel)];
        if clip == 0 || offset >= FRAMES_PER_STEP {
            return level;
        }
        // The clip before fades out over one step.
        let share = (offset as f32 + 0.5) / FRAMES_PER_STEP as f32;
        share * level + (1.0 - share) * clips[clip - 1][(margin + hop + offset, channel)]
    }))
}

/// A signal that has this envelope, at the rate and of the kind that was learned from.
fn signal_under(envelope: &Matrix, paired: &PairedRecording, samples: usize, random: &mut Random) -> Matrix {
    let format = paired.format;
    let [lowest, highest] = paired.range;
    // The envelope of a second of ones shows by how much the envelope multiplies a signal.
    let ones = Series { rate_hz: format.rate_hz, values: Matrix::ones((format.samples(1.0) as usize, 1)) };
    let gain = ones.envelope(format.stream)[(0, 0)];
    let delay_s = if format.stream == Stream::Raw { RAW_DELAY_S } else { 0.0 };
    let last_frame = envelope.nrows() - 1;

    Matrix::from_shape_fn((samples, envelope.ncols()), |(sample, channel)| {
        let frame = (((sample + 1) as f64 / format.rate_hz + delay_s) * FRAME_RATE_HZ - 1.0).max(0.0);
        let before = envelope[((frame as usize).min(last_frame), channel)];
        let after = envelope[((frame as usize + 1).min(last_frame), channel)];
        let level = (before + frame.fract() as f32 * (after - before)) / gain;
        let value = match format.stream {
            // A Gaussian's deviation is this root times its mean absolute value.
            Stream::Raw => level * (PI / 2.0).sqrt() as f32 * random.sample::<f32, _>(StandardNormal),
            Stream::Envelope => level,
        };
        let value = if paired.is_in_counts { value.round() } else { value };
        // Adding zero turns -0 into 0.
        value.clamp(lowest, highest) + 0.0
    })
}
