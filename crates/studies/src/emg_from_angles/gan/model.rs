//! A trained generator.

use ndarray::Axis;
use serde::{Deserialize, Serialize};

use super::design::Design;
use super::{generator, training};
use crate::Result;
use crate::emg_from_angles::autodiff::{Network, Tape, Weights};
use crate::emg_from_angles::movement::{GeneratorInput, Movement};
use crate::emg_from_angles::scaling::Scaling;
use crate::emg_from_angles::settings::{GanSettings, Variant};
use crate::matrix::Matrix;
use crate::runner::Task;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Gan {
    design: Design,
    weights: Weights,
}

impl Gan {
    /// Learns from clips cut anywhere in these movements, of which there must be one.
    pub(crate) fn train(
        variant: Variant,
        movements: &[&Movement],
        settings: GanSettings,
        task: &mut Task,
    ) -> Result<Self> {
        let people = movements.iter().map(|movement| movement.label.person + 1).max().unwrap_or(0);
        let gestures = movements.iter().map(|movement| movement.label.gesture + 1).max().unwrap_or(0);
        let design = Design { variant, settings, scaling: Scaling::fit(movements)?, labels: [people, gestures] };
        let weights = training::train(&design, movements, task)?;
        Ok(Self { design, weights })
    }

    pub(crate) fn scaling(&self) -> &Scaling {
        &self.design.scaling
    }

    /// A clip of envelope for each input.
    pub(crate) fn generate(&self, inputs: &[GeneratorInput], task: &mut Task) -> Result<Vec<Matrix>> {
        let Design { settings, scaling, .. } = &self.design;
        let mut clips = Vec::with_capacity(inputs.len());
        for batch in inputs.chunks(settings.batch) {
            task.check_cancelled()?;
            let tape = Tape::default();
            let network = Network::new(&tape, &self.weights);
            let conditions = tape.input(self.design.conditions(batch));
            let generated = generator::generate(&network, &self.design, &conditions, &mut task.random);
            let levels = generated.levels.matrix().axis_chunks_iter(Axis(0), settings.clip_frames());
            clips.extend(levels.map(|levels| scaling.envelope(levels)));
        }
        Ok(clips)
    }
}
