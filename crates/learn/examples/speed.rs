//! Prints how long personalising, generating and deciding take, and how long a cancel can go unnoticed.
//!
//! `cargo run --release -p regrasp-learn --example speed`

#[path = "../tests/learn/toy.rs"]
mod toy;

use std::hint::black_box;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use regrasp_learn::{Decoder, LearnError, Monitor, Prompt, Recipe, Sensitivity, Step, Weights, personalise};
use regrasp_signal::{CHANNELS, Intent};

/// The times at which a task looked for a cancel.
#[derive(Default)]
struct Looks(Mutex<Vec<Instant>>);

impl Monitor for Looks {
    fn progress(&self, _step: Step, _fraction: f32) {}

    fn cancelled(&self) -> bool {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(Instant::now());
        false
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, Duration) {
    let began = Instant::now();
    (black_box(work()), began.elapsed())
}

fn print(what: &str, time: Duration, budget: Duration) {
    println!("{what:44}{time:>10.2?}   budget {budget:?}");
}

fn main() -> Result<(), LearnError> {
    // As in a session: a rehearsal, the support round, and 30 s of arm movement.
    let mut support = toy::perform(&[&toy::ROUND.repeat(2)[..], &[Intent::Relax; 6]].concat(), 0);
    for (second, frames) in support.frames[2 * toy::ROUND.len() * toy::CUE_FRAMES..].chunks_mut(50).enumerate() {
        frames.iter_mut().for_each(|frame| frame[second % CHANNELS] *= 5.0);
    }
    let looks = Looks::default();
    let (model, time) = timed(|| personalise(&support, Recipe::default(), &looks));
    print("Personalising, synthesis included", time, Duration::from_secs(5));
    let looks = looks.0.into_inner().unwrap_or_else(PoisonError::into_inner);
    let longest = looks.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap_or_default();
    print("Longest wait for a cancel to be noticed", longest, Duration::from_millis(100));

    let frames = std::array::from_fn(|frame| support.frames[toy::CUE_FRAMES + frame]);
    let prompts = vec![Prompt { intent: Intent::Open, frames }; 300];
    let (_, time) = timed(|| Weights::shipped().generator().complete(&prompts, 0));
    print("300 prompted completions", time, Duration::from_secs(5));

    let mut decoder = Decoder::new(Arc::new(model?), Sensitivity::default());
    let stream = toy::perform(&toy::ROUND.repeat(24), 1);
    let mut times: Vec<_> = stream.frames.iter().map(|frame| timed(|| decoder.push(frame)).1).collect();
    times.sort();
    print("A decision, 99th percentile of 30,000", times[times.len() * 99 / 100], Duration::from_micros(200));
    Ok(())
}
