//! The game between the generator and the discriminator.

use rand::Rng;

use super::discriminator::Discriminator;
use super::generator::{Generated, generate};
use super::{Design, Gan, Variant, losses, noise, stacked};
use crate::lab::Task;
use crate::seqemg::autodiff::{Descent, Matrix, Network, Tape, Weights, rows};
use crate::seqemg::movement::Movement;
use crate::seqemg::scale::Scale;
use crate::seqemg::settings::GanSettings;
use crate::{Random, Result, StudyError};

/// Noise on all that the discriminator sees. Without it the sensor's exact resting value gives real EMG away.
const BLUR: f32 = 0.1;

impl Gan {
    /// Learns from clips cut anywhere in these movements, of which there must be one.
    pub(crate) fn train(
        variant: Variant,
        movements: &[&Movement],
        settings: GanSettings,
        task: &mut Task,
    ) -> Result<Self> {
        let labels = movements.iter().fold([0, 0], |[people, gestures], Movement { label, .. }| {
            [people.max(label.person + 1), gestures.max(label.gesture + 1)]
        });
        let design = Design { variant, settings, scale: Scale::fit(movements)?, labels };
        let levels: Vec<_> = movements.iter().map(|movement| design.scale.levels(movement.emg.view())).collect();
        let (frames, mut starts) = (settings.clip_frames(), vec![0]);
        movements.iter().for_each(|movement| starts.push(starts[starts.len() - 1] + movement.emg.nrows() - frames + 1));

        let mut players = [(); 2].map(|()| {
            Descent::new(Weights::new(&mut task.random), settings.optimiser, settings.learning_rate, settings.updates)
        });
        for update in 0..settings.updates {
            task.report(update, settings.updates)?;
            let clip = |_| {
                let drawn = task.random.random_range(0..starts[movements.len()]);
                let place = starts.partition_point(|&start| start <= drawn) - 1;
                let start = drawn - starts[place];
                (movements[place].clip(start, frames).0, rows(&levels[place], start..start + frames))
            };
            let (prompts, real): (Vec<_>, Vec<_>) = (0..settings.batch).map(clip).unzip();
            play(&design, &mut players, design.conditions(&prompts), stacked(real), &mut task.random);
            if !players[0].weights.are_finite() {
                return Err(StudyError::Settings("training diverged, so lower gan.learning_rate".into()));
            }
        }
        let [generator, _] = players;
        Ok(Self { design, weights: generator.weights })
    }
}

/// One update of each player, from the same forward pass.
fn play(design: &Design, [maker, critic]: &mut [Descent; 2], conditions: Matrix, real: Matrix, random: &mut Random) {
    let (tape, settings) = (Tape::default(), design.settings);
    let (generator, conditions, real) = (Network::new(&tape, &maker.weights), tape.input(conditions), tape.input(real));
    let Generated { levels, course, posterior } = generate(&generator, design, &conditions, random);
    let mut loss = Vec::new();
    if let Some([mean, log_deviation]) = &posterior {
        let slopes = losses::divergence(mean.matrix(), log_deviation.matrix());
        loss.extend([mean, log_deviation].into_iter().zip(slopes));
    }
    if design.variant == Variant::NoDiscriminator {
        let weight = (settings.adversarial_weight + settings.reconstruction_weight) as f32;
        loss.push((&levels, losses::distance(levels.matrix(), real.matrix()) * weight));
        return maker.step(generator.gradients(loss));
    }
    // The finest noise is left to the discriminator, as any distance to the real EMG would smooth it away.
    // The plain GAN cannot know which real clip it is meant to be near.
    if design.variant != Variant::Plain {
        let weight = settings.reconstruction_weight as f32;
        loss.push((&course, losses::distance(course.matrix(), real.matrix()) * weight));
    }

    // It is told the context's mean: the drawn context would give away any generated clip that depends on it.
    let told = match &posterior {
        Some([mean, _]) => conditions.beside(&tape.input(mean.matrix().clone()).repeated(settings.clip_steps)),
        None => conditions,
    };
    let discriminator = Discriminator { network: Network::new(&tape, &critic.weights), settings };
    let expected = discriminator.expect(&told);
    let blur = tape.input(noise(real.matrix().dim(), random) * BLUR);
    let seen = [&real, &levels].map(|levels| discriminator.see(&levels.plus(&blur)));
    let [on_real, on_made] = seen.each_ref().map(|seen| discriminator.judge(seen, &expected));
    let verdicts = [(&on_real, true), (&on_made, false)]
        .map(|(odds, is_real)| (odds, losses::cross_entropy(odds.matrix(), is_real)));
    critic.step(discriminator.network.gradients(verdicts.into()));
    loss.push((&on_made, losses::cross_entropy(on_made.matrix(), true) * settings.adversarial_weight as f32));
    maker.step(generator.gradients(loss));
}
