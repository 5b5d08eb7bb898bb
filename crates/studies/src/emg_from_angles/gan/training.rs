//! Trains the generator against the discriminator.

use rand::Rng;

use super::design::Design;
use super::discriminator::Discriminator;
use super::generator::{Generated, generate, noise};
use super::losses;
use crate::emg_from_angles::autodiff::{Network, Tape, Trainable, Weights};
use crate::emg_from_angles::movement::Movement;
use crate::emg_from_angles::settings::Variant;
use crate::matrix::{Matrix, rows, stacked};
use crate::runner::Task;
use crate::{Random, Result, StudyError};

/// Noise on all that the discriminator sees. Without it the sensor's exact resting value gives real EMG away.
const INSTANCE_NOISE: f32 = 0.1;

/// The weights of both networks.
struct Adversaries {
    generator: Trainable,
    discriminator: Trainable,
}

/// The generator's weights after training.
pub(super) fn train(design: &Design, movements: &[&Movement], task: &mut Task) -> Result<Weights> {
    let settings = design.settings;
    let frames = settings.clip_frames();
    let levels: Vec<_> = movements.iter().map(|movement| design.scaling.levels(movement.emg.view())).collect();
    // Every possible clip has a number, so that each is as likely to be drawn. These are each movement's first.
    let mut first_clips = Vec::new();
    let mut clips = 0;
    for movement in movements {
        first_clips.push(clips);
        clips += movement.emg.nrows() - frames + 1;
    }

    let mut untrained =
        || Trainable::new(Weights::new(&mut task.random), settings.optimiser, settings.learning_rate, settings.updates);
    let mut adversaries = Adversaries { generator: untrained(), discriminator: untrained() };
    for update in 0..settings.updates {
        task.report(update, settings.updates)?;
        let mut inputs = Vec::new();
        let mut real = Vec::new();
        for _ in 0..settings.batch {
            let clip = task.random.random_range(0..clips);
            let movement = first_clips.partition_point(|&first| first <= clip) - 1;
            let start = clip - first_clips[movement];
            inputs.push(movements[movement].clip(start, frames).input);
            real.push(rows(&levels[movement], start..start + frames));
        }
        adversaries.update(design, design.conditions(&inputs), stacked(real), &mut task.random);
        if !adversaries.generator.weights.are_finite() {
            return Err(StudyError::Settings("training diverged, so lower gan.learning_rate".into()));
        }
    }
    Ok(adversaries.generator.weights)
}

impl Adversaries {
    /// One step of each network, from the same forward pass.
    fn update(&mut self, design: &Design, conditions: Matrix, real: Matrix, random: &mut Random) {
        let settings = design.settings;
        let tape = Tape::default();
        let generator = Network::new(&tape, &self.generator.weights);
        let conditions = tape.input(conditions);
        let real = tape.input(real);
        let Generated { levels, smooth, posterior } = generate(&generator, design, &conditions, random);

        let mut generator_loss = Vec::new();
        if let Some([mean, log_deviation]) = &posterior {
            let gradients = losses::divergence(mean.matrix(), log_deviation.matrix());
            generator_loss.extend([mean, log_deviation].into_iter().zip(gradients));
        }
        if design.variant == Variant::NoDiscriminator {
            let weight = (settings.adversarial_weight + settings.reconstruction_weight) as f32;
            generator_loss.push((&levels, losses::distance(levels.matrix(), real.matrix()) * weight));
            self.generator.step(generator.gradients(generator_loss));
            return;
        }
        // The plain GAN cannot know which real clip it is meant to be near.
        if design.variant != Variant::Plain {
            // The finest noise is left to the discriminator, as any distance to the real EMG would smooth it away.
            let weight = settings.reconstruction_weight as f32;
            generator_loss.push((&smooth, losses::distance(smooth.matrix(), real.matrix()) * weight));
        }

        // The discriminator gets the context's mean. The drawn context would give away any clip that was made from it.
        let conditions = match &posterior {
            Some([mean, _]) => {
                conditions.concatenated(&tape.input(mean.matrix().clone()).repeated(settings.clip_steps))
            }
            None => conditions,
        };
        let discriminator = Discriminator { network: Network::new(&tape, &self.discriminator.weights), settings };
        let condition = discriminator.embed_condition(&conditions);
        let instance_noise = tape.input(noise(real.matrix().dim(), random) * INSTANCE_NOISE);
        let embeddings = [&real, &levels].map(|levels| discriminator.embed_emg(&levels.plus(&instance_noise)));
        let [real_odds, generated_odds] = embeddings.each_ref().map(|emg| discriminator.log_odds(emg, &condition));
        self.discriminator.step(discriminator.network.gradients(vec![
            (&real_odds, losses::cross_entropy(real_odds.matrix(), true)),
            (&generated_odds, losses::cross_entropy(generated_odds.matrix(), false)),
        ]));

        let adversarial = losses::cross_entropy(generated_odds.matrix(), true) * settings.adversarial_weight as f32;
        generator_loss.push((&generated_odds, adversarial));
        self.generator.step(generator.gradients(generator_loss));
    }
}
