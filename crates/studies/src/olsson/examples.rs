//! What the network learns from: two single motions of one person, and that person's real combination of them.

use ndarray::Array2;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::layer::{flat, matrix};
use super::layout::Layout;
use super::person::Person;
use super::scaler::Scaler;
use crate::Random;

/// For each person and combined motion: the scaled repetitions of its two parts, and of itself.
pub(super) struct Examples(Vec<[Vec<Array2<f32>>; 3]>);

impl Examples {
    /// There must be someone, and everyone must have made every motion.
    pub(super) fn new<'a>(people: impl IntoIterator<Item = &'a Person>, layout: &Layout) -> Self {
        let own = |person: &'a Person| {
            let scaler = Scaler::fit(person);
            layout.combined().map(move |combined| {
                let [first, second] = combined.parts();
                let scaled = |motion| person.windows(motion).iter().map(|window| scaler.scale(window)).collect();
                [first, second, combined].map(scaled)
            })
        };
        Self(people.into_iter().flat_map(own).collect())
    }

    /// So many pairs and their targets, a row each, from every pairing of repetitions.
    pub(super) fn draw(&self, count: usize, augment: bool, random: &mut Random) -> (Array2<f32>, Array2<f32>) {
        let (samples, channels) = self.0[0][0][0].dim();
        let (mut pairs, mut targets) = (Vec::new(), Vec::new());
        for _ in 0..count {
            let motions = self.0.choose(random).expect("there is someone");
            // The band may sit at any turn, and on either arm.
            let (mut order, mut start): (Vec<usize>, _) = ((0..channels).collect(), 0);
            if augment {
                order.rotate_left(random.random_range(0..channels));
                if random.random() {
                    order.reverse();
                }
                start = random.random_range(0..samples);
            }
            for (place, repetitions) in motions.iter().enumerate() {
                let window = flat(repetitions.choose(random).expect("every motion was made"));
                // A new start and sign leave the spectrum as it was, and keep a waveform from being learned by heart.
                let (early, late) = window.split_at(start * channels);
                let sign = if augment && random.random() { -1.0 } else { 1.0 };
                let rows = if place < 2 { &mut pairs } else { &mut targets };
                for sample in late.chunks_exact(channels).chain(early.chunks_exact(channels)) {
                    rows.extend(order.iter().map(|&channel| sign * sample[channel]));
                }
            }
        }
        (matrix(pairs, 2 * samples * channels), matrix(targets, samples * channels))
    }
}
