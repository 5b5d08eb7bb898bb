//! `regrasp synth combined`, and the training of the network that ships for it.

use super::layout::{Layout, Motion};
use super::person::{Person, Unusable, Window};
use super::reading::{Cohort, Minimum, from_file, from_session, share_a_recording};
use super::settings::Settings;
use super::synthesiser::Synthesiser;
use crate::datasets::DataLoader;
use crate::matrix::from_flat;
use crate::runner::Runner;
use crate::{Input, Plan, Result, Source, StudyError, Synthetic, Watcher};

/// The part of a synthesis's progress that is training, where a network is trained for it.
const TRAINING_SHARE: f32 = 0.98;
/// Nothing is tested here, so one of each will do.
const ANYONE: Minimum = Minimum { people: 1, repetitions: 1 };
const FILE_REMEDY: &str = "Give raw EMG of each single motion, numbered as the setting `motions` says";
const SESSION_REMEDY: &str = "Record the raw stream in a round with the arm on the table, and in one with it lifted";
const OWN_NETWORK_REMEDY: &str = "Learn from people recorded alike, with --data or --learn-from-store";

/// A person's single motions, and a network that suits them.
struct Prepared {
    person: Person,
    layout: Layout,
    synthesiser: Synthesiser,
    /// What the user should know of the network.
    note: Option<String>,
}

pub(crate) fn synthesise(
    singles: &Input,
    others: Option<&Source>,
    settings: &Settings,
    loader: &DataLoader,
    runner: &Runner,
) -> Result<Synthetic> {
    let (prepared, share) = match others {
        Some(others) => (with_new_network(singles, others, settings, loader, runner)?, 1.0 - TRAINING_SHARE),
        None => (with_shipped_network(singles, settings, loader)?, 1.0),
    };
    let Prepared { person, layout, synthesiser, note } = prepared;
    let windows =
        runner.single_task("Combining the motions", share, |task| synthesiser.combine(&person, &layout, task))?;
    let mut synthetic = recording(&windows, &person, &layout);
    synthetic.notes.extend(note);
    Ok(synthetic)
}

/// Trains the network of `regrasp synth combined` on everyone in `source`, and gives its file.
pub fn train_combined(source: &Source, plan: &Plan, watcher: &dyn Watcher) -> Result<Vec<u8>> {
    let settings = plan.settings()?;
    let cohort = Cohort::read(source, &DataLoader::new(watcher), &settings, ANYONE)?;
    Ok(train(&cohort, &settings, &Runner::new(plan.seed, watcher))?.to_bytes())
}

fn with_shipped_network(singles: &Input, settings: &Settings, loader: &DataLoader) -> Result<Prepared> {
    let synthesiser = Synthesiser::shipped()?;
    let (person, layout) = read_singles(singles, synthesiser.design.window_samples, settings, loader)?;
    if !synthesiser.sensor.matches(person.sensor) {
        return Err(StudyError::Data(format!(
            "the recording has {}, and the shipped network takes {}. {OWN_NETWORK_REMEDY}",
            person.sensor, synthesiser.sensor
        )));
    }
    let untested = "The shipped network knows how the wrist and forearm combine in unimpaired people, and is untested on \
                    these motions";
    let note = (!layout.is_wrist_and_forearm()).then(|| format!("{untested}. {OWN_NETWORK_REMEDY}."));
    Ok(Prepared { person, layout, synthesiser, note })
}

/// Trains a network on everyone in `others` but the person themselves.
fn with_new_network(
    singles: &Input,
    others: &Source,
    settings: &Settings,
    loader: &DataLoader,
    runner: &Runner,
) -> Result<Prepared> {
    let (person, layout) = read_singles(singles, settings.network.window_samples, settings, loader)?;
    let mut cohort = Cohort::read(others, loader, settings, ANYONE)?;
    // Only in a store does one name mean one person.
    let are_both_stored = matches!((singles, others), (Input::Session(_), Source::Sessions(_)));
    let is_the_person =
        |other: &Person| (are_both_stored && other.name == person.name) || share_a_recording(other, &person);
    cohort.people.retain(|other| !is_the_person(other));

    let Some(other) = cohort.people.first() else {
        return Err(StudyError::Data("there is nobody else to learn from. Add other people's recordings".into()));
    };
    if !other.sensor.matches(person.sensor) {
        return Err(StudyError::Data(format!(
            "the recording has {}, and the others {}. {OWN_NETWORK_REMEDY}",
            person.sensor, other.sensor
        )));
    }
    let synthesiser = train(&cohort, settings, runner)?;
    let note = Some(format!("Other people that the network learned from: {}.", cohort.people.len()));
    Ok(Prepared { person, layout, synthesiser, note })
}

fn train(cohort: &Cohort, settings: &Settings, runner: &Runner) -> Result<Synthesiser> {
    let everyone: Vec<&Person> = cohort.people.iter().collect();
    runner.single_task("Learning how motions combine", TRAINING_SHARE, |task| {
        let (synthesiser, _curve) = Synthesiser::train(&everyone, &cohort.layout, settings, task)?;
        Ok(synthesiser)
    })
}

/// Reads someone who has both parts of at least one combined motion, in windows of so many `samples`.
fn read_singles(singles: &Input, samples: usize, settings: &Settings, loader: &DataLoader) -> Result<(Person, Layout)> {
    let (name, remedy, layout) = match singles {
        Input::File(path) => (path.display().to_string(), FILE_REMEDY, Layout::Numbered(settings.motions.clone())),
        Input::Session(session) => (format!("session {}", session.id), SESSION_REMEDY, Layout::Clinic),
    };
    let candidate = match singles {
        Input::File(path) => from_file(path, loader, &layout, samples)?,
        Input::Session(session) => from_session(session, loader, samples)?,
    };
    let refusal = |reason: &Unusable| StudyError::Data(format!("{name} {reason}. {remedy}"));
    let person = candidate.map_err(|reason| refusal(&reason))?;

    // Each combined motion that cannot be made, and why.
    let mut impossible = Vec::new();
    for motion in layout.combined() {
        if let Some(part) = motion.parts().into_iter().find(|&part| person.windows(part).is_empty()) {
            impossible.push((motion, Unusable::NoRepetition { motion: layout.name(part), samples }));
        }
    }
    if impossible.len() == layout.combined().count() {
        let (_, reason) = &impossible[0];
        return Err(refusal(reason));
    }
    for (motion, reason) in impossible {
        loader.note(format!("There is no {}, since {name} {reason}.", layout.name(motion)));
    }
    Ok((person, layout))
}

/// The windows one after another, each with its motion and a trial number of its own within that motion.
fn recording(windows: &[(Motion, Window)], person: &Person, layout: &Layout) -> Synthetic {
    let mut values = Vec::new();
    let mut notes = Vec::new();
    for trials in windows.chunk_by(|(one, _), (other, _)| one == other) {
        let (motion, _) = trials[0];
        notes.push(format!("Trials of {}: {}, one for each pairing of its parts.", layout.name(motion), trials.len()));
        for (trial, (_, window)) in (1..).zip(trials) {
            let labels = [layout.number(motion) as f32, trial as f32];
            for sample in window.rows() {
                values.extend(sample.iter().chain(&labels));
            }
        }
    }
    let mut names: Vec<String> = (0..person.sensor.channels).map(|channel| format!("emg{channel}")).collect();
    names.extend([layout.label_column().into(), "trial".into()]);
    Synthetic { rate_hz: person.sensor.rate_hz, values: from_flat(values, names.len()), names, notes }
}
