//! All of a GAN but its weights, and the condition that it is given for a clip.

use std::f32::consts::PI;

use serde::{Deserialize, Serialize};

use crate::emg_from_angles::movement::GeneratorInput;
use crate::emg_from_angles::scaling::Scaling;
use crate::emg_from_angles::settings::{FRAMES_PER_STEP, GanSettings, Variant};
use crate::matrix::{Matrix, stacked};

/// How many cosines tell a baseline's discriminator where in the clip it is.
const POSITION_FEATURES: usize = 4;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Design {
    pub(super) variant: Variant,
    pub(super) settings: GanSettings,
    #[serde(rename = "scale")]
    pub(super) scaling: Scaling,
    /// How many people and gestures a label can name.
    pub(super) labels: [usize; 2],
}

impl Design {
    /// The conditions of some clips, one below another, with a row for each step.
    pub(super) fn conditions(&self, inputs: &[GeneratorInput]) -> Matrix {
        let each: Vec<_> = inputs.iter().map(|input| self.condition(input)).collect();
        stacked(each.iter().map(Matrix::view))
    }

    /// The scaled angles. A baseline gets the position in the clip instead and, if it is labelled, the person and the
    /// gesture as one-hot vectors.
    fn condition(&self, input: &GeneratorInput) -> Matrix {
        if self.variant.reads_angles() {
            return self.scaling.angles(input.angles, FRAMES_PER_STEP);
        }
        let [people, gestures] = if self.variant == Variant::Labelled { self.labels } else { [0, 0] };
        let steps = self.settings.clip_steps;
        let first_gesture = POSITION_FEATURES + people;
        Matrix::from_shape_fn((steps, first_gesture + gestures), |(step, column)| {
            if column < POSITION_FEATURES {
                (PI * (column + 1) as f32 * (step as f32 + 0.5) / steps as f32).cos()
            } else if column < first_gesture {
                f32::from(column - POSITION_FEATURES == input.label.person)
            } else {
                f32::from(column - first_gesture == input.label.gesture)
            }
        })
    }
}
