//! What the network learns from: two single motions of one person, and that person's real combination of them.

use ndarray::Array2;
use rand::Rng;
use rand::seq::IndexedRandom;

use super::layout::Layout;
use super::person::Person;
use super::scaling::PersonScaling;
use crate::Random;
use crate::matrix::{flat, from_flat};

/// A [`Combination`] for each person and combined motion.
pub(super) struct Examples(Vec<Combination>);

/// One person's scaled repetitions of a combined motion, and of its two parts.
struct Combination {
    first: Vec<Array2<f32>>,
    second: Vec<Array2<f32>>,
    combined: Vec<Array2<f32>>,
}

impl Examples {
    /// There must be someone, and everyone must have made every motion.
    pub(super) fn new(people: &[&Person], layout: &Layout) -> Self {
        let mut all = Vec::new();
        for person in people {
            let scaling = PersonScaling::fit(person);
            let scaled = |motion| person.windows(motion).iter().map(|window| scaling.scale(window)).collect();
            for combined in layout.combined() {
                let [first, second] = combined.parts();
                all.push(Combination { first: scaled(first), second: scaled(second), combined: scaled(combined) });
            }
        }
        Self(all)
    }

    /// So many pairs of single motions, and the combined motion for each, a row each. Any repetitions may be paired.
    pub(super) fn draw(&self, count: usize, augment: bool, random: &mut Random) -> (Array2<f32>, Array2<f32>) {
        let (samples, channels) = self.0[0].combined[0].dim();
        let placements = placements(channels, augment);
        let mut pairs = Vec::new();
        let mut targets = Vec::new();
        for _ in 0..count {
            let combination = self.0.choose(random).expect("there is someone");
            let channel_order = placements.choose(random).expect("the band sits somewhere");
            // A new start and sign leave the spectrum as it was, and keep a waveform from being learned by heart.
            let start = if augment { random.random_range(0..samples) } else { 0 };
            let mut append = |repetitions: &[Array2<f32>], values: &mut Vec<f32>| {
                let window = flat(repetitions.choose(random).expect("every motion was made"));
                let sign = if augment && random.random() { -1.0 } else { 1.0 };
                let (early, late) = window.split_at(start * channels);
                for sample in late.chunks_exact(channels).chain(early.chunks_exact(channels)) {
                    values.extend(channel_order.iter().map(|&channel| sign * sample[channel]));
                }
            };
            append(&combination.first, &mut pairs);
            append(&combination.second, &mut pairs);
            append(&combination.combined, &mut targets);
        }
        (from_flat(pairs, 2 * samples * channels), from_flat(targets, samples * channels))
    }
}

/// The order of the channels as the band sits and, if `every`, at each other turn round the arm and mirrored too.
pub(super) fn placements(channels: usize, every: bool) -> Vec<Vec<usize>> {
    let turned = |turn: usize| (0..channels).map(move |channel| (channel + turn) % channels);
    if !every {
        return vec![turned(0).collect()];
    }
    (0..channels).flat_map(|turn| [turned(turn).collect(), turned(turn).rev().collect()]).collect()
}
