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
        let (mut pairs, mut targets, orders) = (Vec::new(), Vec::new(), placements(channels, augment));
        for _ in 0..count {
            let motions = self.0.choose(random).expect("there is someone");
            let order = orders.choose(random).expect("the band sits somewhere");
            let start = if augment { random.random_range(0..samples) } else { 0 };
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

/// The order of the channels as the band sits, and if `every`, at each other turn and on the other arm too.
pub(super) fn placements(channels: usize, every: bool) -> Vec<Vec<usize>> {
    let turned = |turn: usize| (0..channels).map(move |channel| (channel + turn) % channels);
    let all = (0..channels).flat_map(|turn| [turned(turn).collect(), turned(turn).rev().collect()]);
    all.take(if every { 2 * channels } else { 1 }).collect()
}
