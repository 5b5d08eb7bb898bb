//! What the real clips of a class are like, channel by channel. It keeps a long signal from dying or blowing up.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayViewMut1, ArrayViewMut2, Axis};

use super::prompt::{ChannelSummary, PromptSummary};

/// A prompt's steps count as at least this share of the channel's standard deviation.
const MIN_STEP_SHARE: f32 = 1e-3;
/// And as at least this on a dead channel, since they are divided by.
const MIN_STEP: f32 = 1e-15;

#[derive(Debug, Clone)]
pub(super) struct ClassStatistics {
    channels: Vec<ChannelStatistics>,
}

#[derive(Debug, Clone)]
struct ChannelStatistics {
    mean: f32,
    /// How much of a prompt's offset from the mean is left in what follows: none in raw EMG, and much in EEG.
    persistence: f32,
    min_step: f32,
    /// The median over the prompts of the root mean square of their steps.
    median_step: f32,
    lowest: f32,
    highest: f32,
    /// Whether every value is a whole number.
    is_in_counts: bool,
}

impl ClassStatistics {
    /// Every clip has at least `prompt_length` samples.
    pub(super) fn of(clips: &[ArrayView2<f32>], prompt_length: usize) -> Self {
        let of_channel = |channel| {
            let columns: Vec<_> = clips.iter().map(|clip| clip.column(channel)).collect();
            ChannelStatistics::of(&columns, prompt_length)
        };
        Self { channels: (0..clips[0].ncols()).map(of_channel).collect() }
    }

    pub(super) fn summarise(&self, prompt: ArrayView2<f32>) -> PromptSummary {
        PromptSummary(
            self.channels.iter().zip(prompt.columns()).map(|(channel, values)| channel.summarise(values)).collect(),
        )
    }

    /// Scales and shifts each channel of all samples but the first, so that only the share `drift` is left of their
    /// difference from `target` in loudness and level. They end within the real range.
    ///
    /// Real signals come in bursts and normal draws do not, so the network expects its own output to grow. Left alone,
    /// a resting arm is as loud as a fist within seconds.
    pub(super) fn correct_drift(&self, mut samples: ArrayViewMut2<f32>, target: &PromptSummary, drift: f32) {
        for ((channel, values), target) in self.channels.iter().zip(samples.columns_mut()).zip(&target.0) {
            channel.correct_drift(values, target, drift);
        }
    }

    /// Rounds the channels that were recorded in whole counts.
    pub(super) fn as_recorded(&self, signal: ArrayView2<f32>) -> Array2<f32> {
        Array2::from_shape_fn(signal.dim(), |(sample, channel)| {
            let value = signal[(sample, channel)];
            // Adding zero turns -0 into 0.
            if self.channels[channel].is_in_counts { value.round() + 0.0 } else { value }
        })
    }
}

impl ChannelStatistics {
    fn of(clips: &[ArrayView1<f32>], prompt_length: usize) -> Self {
        let values = || clips.iter().flatten().copied();
        let mean = average(values());
        let min_step = (MIN_STEP_SHARE * root_mean_square(values().map(|value| value - mean))).max(MIN_STEP);
        let offset = |prompt: &ArrayView1<f32>| f64::from(average(prompt.iter().copied()) - mean);

        let mut prompt_steps = Vec::new();
        // The two sums of a least-squares line from each prompt's offset to the next one's.
        let mut products = 0.0;
        let mut squares = f64::MIN_POSITIVE;
        for clip in clips {
            let prompts: Vec<_> = clip.exact_chunks(prompt_length).into_iter().collect();
            prompt_steps.extend(prompts.iter().map(|&prompt| root_mean_square(steps_of(prompt)).max(min_step)));
            for pair in prompts.windows(2) {
                products += offset(&pair[0]) * offset(&pair[1]);
                squares += offset(&pair[0]).powi(2);
            }
        }
        prompt_steps.sort_by(f32::total_cmp);
        Self {
            mean,
            persistence: (products / squares).clamp(0.0, 1.0) as f32,
            min_step,
            median_step: prompt_steps[prompt_steps.len() / 2],
            lowest: values().fold(f32::MAX, f32::min),
            highest: values().fold(f32::MIN, f32::max),
            is_in_counts: values().all(|value| value.fract() == 0.0),
        }
    }

    fn correct_drift(&self, mut values: ArrayViewMut1<f32>, target: &ChannelSummary, drift: f32) {
        let ChannelSummary { step, roughness, .. } = self.summarise(values.view());
        let gain = (target.step / step).powf(1.0 - drift);
        let mean = average(values.iter().copied());
        let corrected = |value: f32| target.centre + drift * (mean - target.centre) + gain * (value - mean);
        // The jump from the first sample fades as fast as the signal's autocorrelation, so a slow wave stays smooth.
        let autocorrelation = (1.0 - roughness * roughness / 2.0).max(0.0);
        let mut jump = values[0] - corrected(values[0]);
        for value in values.iter_mut().skip(1) {
            jump *= autocorrelation;
            *value = (corrected(*value) + jump).max(self.lowest).min(self.highest);
        }
    }

    fn summarise(&self, values: ArrayView1<f32>) -> ChannelSummary {
        let centre = self.mean + self.persistence * (average(values.iter().copied()) - self.mean);
        let step = root_mean_square(steps_of(values)).max(self.min_step);
        let spread = root_mean_square(values.iter().map(|value| value - centre)).max(step / 2.0);
        let step_pairs = steps_of(values).zip(steps_of(values.slice_axis(Axis(0), (1..).into())));
        ChannelSummary {
            centre,
            step,
            roughness: step / spread,
            loudness: (step / self.median_step).ln(),
            step_correlation: average(step_pairs.map(|(one, next)| (one / step) * (next / step))),
        }
    }
}

fn steps_of(values: ArrayView1<'_, f32>) -> impl Iterator<Item = f32> {
    (1..values.len()).map(move |index| values[index] - values[index - 1])
}

/// Summed in double precision.
fn average(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
    (sum / count) as f32
}

fn root_mean_square(values: impl Iterator<Item = f32>) -> f32 {
    average(values.map(|value| value * value)).sqrt()
}
