//! A simulated stroke survivor wearing a simulated band.

use std::collections::VecDeque;
use std::ops::Range;
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use regrasp_signal::{Format, Intent, Sample};

use super::forearm::Forearm;
use super::{Armband, ArmbandEvent, age_after, samples_within};

const FORMAT: Format = Format::MYO_RAW;
const REACTION_S: Range<f64> = 0.25..0.6;
/// What the wearer does with no cue, and for how long.
const HABIT: [(Intent, Range<f64>); 4] =
    [(Intent::Relax, 3.0..6.0), (Intent::Open, 2.5..4.0), (Intent::Relax, 3.0..6.0), (Intent::Close, 2.5..4.0)];

/// Answers cues late and weakly, with co-contraction, residual tone and fatigue, as raw 200 Hz samples.
///
/// The samples depend on the seed and on when the cues were shown, never on when they are polled.
#[derive(Debug)]
pub struct SimulatedWearer {
    forearm: Forearm,
    rng: ChaCha8Rng,
    started: Option<Duration>,
    next: u64,
    /// Cues shown, each with the sample from which it stands, that the samples have not reached yet.
    shown: VecDeque<(u64, Option<Intent>)>,
    cue: Option<Intent>,
    intent: Intent,
    /// The sample at which the wearer next acts: on the cue, or else on the next step of their habit.
    acts_at: u64,
    habit_step: usize,
}

impl SimulatedWearer {
    /// The person whom this seed describes.
    pub fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        Self {
            forearm: Forearm::new(ChaCha8Rng::from_rng(&mut rng)),
            rng,
            started: None,
            next: 0,
            shown: VecDeque::new(),
            cue: None,
            intent: Intent::Relax,
            acts_at: 0,
            habit_step: 0,
        }
    }

    fn sample(&mut self, index: u64) -> Sample {
        while let Some((_, cue)) = self.shown.pop_front_if(|&mut (from, _)| from <= index) {
            if cue != self.cue {
                (self.cue, self.habit_step) = (cue, 0);
                self.acts_at = index + FORMAT.samples(self.rng.random_range(REACTION_S));
            }
        }
        if index >= self.acts_at {
            self.intent = self.cue.unwrap_or_else(|| {
                let (intent, lasts_s) = HABIT[self.habit_step % HABIT.len()].clone();
                self.habit_step += 1;
                self.acts_at = index + FORMAT.samples(self.rng.random_range(lasts_s));
                intent
            });
        }
        self.forearm.sample(self.intent)
    }
}

impl Armband for SimulatedWearer {
    fn format(&self) -> Format {
        FORMAT
    }

    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let elapsed = now.saturating_sub(*self.started.get_or_insert(now));
        let (first, due) = (self.next, samples_within(FORMAT, elapsed));
        if due <= first {
            return Vec::new();
        }
        self.next = due;
        let samples = (first..due).map(|index| self.sample(index)).collect();
        vec![ArmbandEvent::Samples { first, samples, age: age_after(FORMAT, due, elapsed) }]
    }

    fn show_cue(&mut self, now: Duration, cue: Option<Intent>) {
        let from = self.started.map_or(0, |started| samples_within(FORMAT, now.saturating_sub(started)));
        self.shown.push_back((from, cue));
    }
}
