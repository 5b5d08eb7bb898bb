//! SeqEMG-GAN, its four ablations and the two GANs that it is compared with.

mod discriminator;
mod generator;
mod losses;
mod training;

use ndarray::{ArrayView2, Axis};
use rand::Rng;
use rand_distr::StandardNormal;
use serde::{Deserialize, Serialize};
use strum::VariantArray;

use super::autodiff::{Matrix, Network, Tape, Weights};
use super::movement::Prompt;
use super::scale::Scale;
use super::settings::GanSettings;
use crate::lab::Task;
use crate::{Random, Result};

/// The generator doubles the rate of the angles three times.
pub(super) const FRAMES_PER_STEP: usize = 8;
/// How many cosines tell a baseline's discriminator where in the clip it is.
const CLOCK_WAVES: usize = 4;

/// A kind of generator.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, VariantArray)]
#[serde(rename_all = "snake_case")]
pub(super) enum Variant {
    /// Told nothing.
    Plain,
    /// Told the gesture and the person.
    Labelled,
    NoAngleEncoder,
    NoGru,
    NoAng2gist,
    NoDiscriminator,
    Whole,
}

impl Variant {
    pub(super) fn title(self) -> &'static str {
        match self {
            Self::Plain => "Plain GAN",
            Self::Labelled => "Label-conditioned GAN",
            Self::NoAngleEncoder => "Without the angle encoder",
            Self::NoGru => "Without the GRU",
            Self::NoAng2gist => "Without Ang2Gist",
            Self::NoDiscriminator => "Without the discriminator",
            Self::Whole => "SeqEMG-GAN",
        }
    }

    fn reads_angles(self) -> bool {
        !matches!(self, Self::Plain | Self::Labelled)
    }
}

/// All of a GAN but its weights.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Design {
    variant: Variant,
    settings: GanSettings,
    scale: Scale,
    /// How many people and gestures a label can name.
    labels: [usize; 2],
}

impl Design {
    /// What the networks are told at each step of a clip.
    fn condition(&self, prompt: &Prompt) -> Matrix {
        if self.variant.reads_angles() {
            return self.scale.angles(prompt.angles, FRAMES_PER_STEP);
        }
        let [people, gestures] = if self.variant == Variant::Labelled { self.labels } else { [0, 0] };
        let (steps, label) = (self.settings.clip_steps, prompt.label);
        Matrix::from_shape_fn((steps, CLOCK_WAVES + people + gestures), |(step, column)| {
            match column.checked_sub(CLOCK_WAVES) {
                None => (std::f32::consts::PI * (column + 1) as f32 * (step as f32 + 0.5) / steps as f32).cos(),
                Some(person) if person < people => f32::from(person == label.person),
                Some(past_people) => f32::from(past_people - people == label.gesture),
            }
        })
    }

    fn conditions(&self, prompts: &[Prompt]) -> Matrix {
        let each: Vec<_> = prompts.iter().map(|prompt| self.condition(prompt)).collect();
        stacked(each.iter().map(Matrix::view))
    }
}

/// A trained generator.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Gan {
    design: Design,
    weights: Weights,
}

impl Gan {
    pub(super) fn scale(&self) -> &Scale {
        &self.design.scale
    }

    /// A clip of envelope for each prompt.
    pub(super) fn generate(&self, prompts: &[Prompt], task: &mut Task) -> Result<Vec<Matrix>> {
        let Design { settings, scale, .. } = &self.design;
        let mut clips = Vec::with_capacity(prompts.len());
        for batch in prompts.chunks(settings.batch) {
            task.report(0, 1)?;
            let tape = Tape::default();
            let (network, conditions) = (Network::new(&tape, &self.weights), tape.input(self.design.conditions(batch)));
            let made = generator::generate(&network, &self.design, &conditions, &mut task.random);
            let levels = made.levels.matrix().axis_chunks_iter(Axis(0), settings.clip_frames());
            clips.extend(levels.map(|levels| scale.envelope(levels)));
        }
        Ok(clips)
    }
}

/// Clips of one width, one after another.
pub(super) fn stacked<'a>(clips: impl IntoIterator<Item = ArrayView2<'a, f32>>) -> Matrix {
    let (mut cells, mut width) = (Vec::new(), 1);
    for clip in clips {
        width = clip.ncols();
        clip.iter().for_each(|&cell| cells.push(cell));
    }
    Matrix::from_shape_vec((cells.len() / width, width), cells).expect("the clips have one width")
}

fn noise(shape: (usize, usize), random: &mut Random) -> Matrix {
    Matrix::from_shape_simple_fn(shape, || random.sample(StandardNormal))
}
