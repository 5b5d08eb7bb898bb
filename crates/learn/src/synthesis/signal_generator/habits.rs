//! What the real clips of a class are like, channel by channel. It keeps a long signal from dying or blowing up.

use ndarray::{Array2, ArrayView1, ArrayView2, ArrayViewMut1, ArrayViewMut2, Axis};

use super::prompt::{Prompt, Summary};

/// The least step that is reckoned with, as a share of the channel's spread.
const LEAST_STEP: f32 = 1e-3;

#[derive(Debug, Clone)]
pub(super) struct Habits {
    channels: Vec<Habit>,
}

#[derive(Debug, Clone)]
struct Habit {
    mean: f32,
    /// How much of a prompt's offset from the mean is left in what follows: none in raw EMG, and much in EEG.
    persistence: f32,
    least_step: f32,
    /// The median of the prompts' steps.
    usual_step: f32,
    range: (f32, f32),
    is_whole: bool,
}

impl Habits {
    /// Every clip has at least `half` samples, which is the length of a prompt.
    pub(super) fn of(clips: &[ArrayView2<f32>], half: usize) -> Self {
        let habit = |channel| Habit::of(&clips.iter().map(|clip| clip.column(channel)).collect::<Vec<_>>(), half);
        Self { channels: (0..clips[0].ncols()).map(habit).collect() }
    }

    pub(super) fn prompt(&self, samples: ArrayView2<f32>) -> Prompt {
        Prompt(self.channels.iter().zip(samples.columns()).map(|(habit, values)| habit.summary(values)).collect())
    }

    /// Scales and shifts each channel of all samples but the first, so that only the share `drift` is left of the change
    /// in loudness and level since `opening`. They end within the real range.
    ///
    /// Real signals come in bursts and normal draws do not, so the network expects its own output to grow. Left alone,
    /// a resting arm is as loud as a fist within seconds.
    pub(super) fn steady(&self, mut samples: ArrayViewMut2<f32>, opening: &Prompt, drift: f32) {
        for ((habit, values), opening) in self.channels.iter().zip(samples.columns_mut()).zip(&opening.0) {
            habit.steady(values, opening, drift);
        }
    }

    /// Rounds the channels that were recorded in whole counts.
    pub(super) fn as_recorded(&self, signal: ArrayView2<f32>) -> Array2<f32> {
        // Adding zero turns -0 into 0.
        let recorded = |habit: &Habit, value: f32| if habit.is_whole { value.round() + 0.0 } else { value };
        Array2::from_shape_fn(signal.dim(), |at| recorded(&self.channels[at.1], signal[at]))
    }
}

impl Habit {
    fn of(clips: &[ArrayView1<f32>], half: usize) -> Self {
        let values = || clips.iter().flatten().copied();
        let mean = average(values());
        let least_step = (LEAST_STEP * root_mean_square(values().map(|value| value - mean))).max(1e-15);
        let (mut steps, mut products, mut squares) = (Vec::new(), 0.0, f64::MIN_POSITIVE);
        for clip in clips {
            let prompts: Vec<_> = clip.exact_chunks(half).into_iter().collect();
            steps.extend(prompts.iter().map(|&prompt| root_mean_square(steps_of(prompt)).max(least_step)));
            let offset = |prompt: &ArrayView1<f32>| f64::from(average(prompt.iter().copied()) - mean);
            for pair in prompts.windows(2) {
                products += offset(&pair[0]) * offset(&pair[1]);
                squares += offset(&pair[0]).powi(2);
            }
        }
        steps.sort_by(f32::total_cmp);
        Self {
            mean,
            persistence: (products / squares).clamp(0.0, 1.0) as f32,
            least_step,
            usual_step: steps[steps.len() / 2],
            range: (values().fold(f32::MAX, f32::min), values().fold(f32::MIN, f32::max)),
            is_whole: values().all(|value| value.fract() == 0.0),
        }
    }

    fn steady(&self, mut values: ArrayViewMut1<f32>, opening: &Summary, drift: f32) {
        let Summary { step, roughness, .. } = self.summary(values.view());
        let (gain, middle) = ((opening.step / step).powf(1.0 - drift), average(values.iter().copied()));
        let steadied = |value: f32| opening.centre + drift * (middle - opening.centre) + gain * (value - middle);
        // The jump from the first sample fades as fast as the signal forgets, so a slow wave stays smooth.
        let mut jump = values[0] - steadied(values[0]);
        for value in values.iter_mut().skip(1) {
            jump *= (1.0 - roughness * roughness / 2.0).max(0.0);
            *value = (steadied(*value) + jump).max(self.range.0).min(self.range.1);
        }
    }

    fn summary(&self, values: ArrayView1<f32>) -> Summary {
        let centre = self.mean + self.persistence * (average(values.iter().copied()) - self.mean);
        let step = root_mean_square(steps_of(values)).max(self.least_step);
        let spread = root_mean_square(values.iter().map(|value| value - centre)).max(step / 2.0);
        let pairs = steps_of(values).zip(steps_of(values.slice_axis(Axis(0), (1..).into())));
        Summary {
            centre,
            step,
            roughness: step / spread,
            size: (step / self.usual_step).ln(),
            momentum: average(pairs.map(|(one, next)| (one / step) * (next / step))),
        }
    }
}

fn steps_of(values: ArrayView1<'_, f32>) -> impl Iterator<Item = f32> {
    (1..values.len()).map(move |at| values[at] - values[at - 1])
}

fn average(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + f64::from(value), count + 1.0));
    (sum / count) as f32
}

fn root_mean_square(values: impl Iterator<Item = f32>) -> f32 {
    average(values.map(|value| value * value)).sqrt()
}
