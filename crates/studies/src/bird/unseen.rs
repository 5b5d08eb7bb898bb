//! People whom no generator has seen: without calibration, with it, and streamed.

use serde::{Deserialize, Serialize};

use super::Settings;
use super::bench::{Bench, GENERATOR_WORK, Pair, Scores};
use super::signal::{Clip, Signal, examples};
use super::stream::{Stream, Tally};
use crate::Result;
use crate::lab::Task;

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Newcomer {
    pub(super) person: String,
    /// Both are scored on the person's repetitions after the first of each class.
    pub(super) uncalibrated: Pair<Scores>,
    pub(super) calibrated: Pair<Scores>,
    /// For each classifier, without calibration.
    pub(super) streamed: Pair<Vec<Tally>>,
}

/// The people who are left out together. There are no groups if there is nobody else to learn from.
pub(super) fn groups(signal: &Signal, settings: &Settings) -> Vec<Vec<usize>> {
    let people = signal.people.len();
    let count = if people > 1 { settings.groups.min(people) } else { 0 };
    (0..count).map(|group| (group * people / count..(group + 1) * people / count).collect()).collect()
}

pub(super) fn meet(signal: &Signal, group: &[usize], settings: &Settings, task: &mut Task) -> Result<Vec<Newcomer>> {
    let bench = Bench::new(settings, task, GENERATOR_WORK * signal.classes.len() + 2 + 2 * group.len());
    let known: Vec<&Clip> = signal.clips.iter().filter(|clip| !group.contains(&clip.person)).collect();
    let (real, synthetic) = (examples(&known), bench.synthetic(signal, &known)?);
    let panels = bench.panels(&real, &synthetic)?;
    let calibration_windows = signal.framing.windows_in(signal.framing.samples(settings.calibration_s));

    let newcomer = |&person: &usize| {
        let own = signal.clips.iter().filter(|clip| clip.person == person);
        let (first, later): (Vec<_>, Vec<_>) = own.partition(|clip| clip.is_first);
        let calibration = first.iter().flat_map(|clip| clip.examples.iter().take(calibration_windows));
        let calibrated = bench.panels(&real.iter().copied().chain(calibration).collect::<Vec<_>>(), &synthetic)?;
        let (later, stream) = (examples(&later), Stream::new(signal, person));
        Ok(Newcomer {
            person: signal.people[person].name.clone(),
            uncalibrated: panels.map(|panel| bench.scores(panel, &later))?,
            calibrated: calibrated.map(|panel| bench.scores(panel, &later))?,
            streamed: panels.map(|panel| stream.tallies(&bench, panel))?,
        })
    };
    group.iter().map(newcomer).collect()
}
