//! A person's combined motions, made to order, and the network that ships for it.

use super::Settings;
use super::layer::matrix;
use super::layout::{Layout, Motion};
use super::person::{Person, Window};
use super::reading::{Cohort, from_file, from_session, is_same};
use super::synthesiser::Synthesiser;
use crate::lab::{Lab, Task};
use crate::shelf::Shelf;
use crate::{Input, Plan, Result, Source, StudyError, Synthetic, Watcher};

const LEARNING_SHARE: f32 = 0.98;
const FILE: &str = "Give raw EMG of each single motion, numbered as the setting `motions` says";
const SESSION: &str = "Record the raw stream in a round with the arm on the table, and in one with it lifted";
const OWN_NETWORK: &str = "Learn from people recorded alike, with --data or --learn-from-store";

pub(crate) fn synthesise(
    singles: &Input,
    others: Option<&Source>,
    settings: &Settings,
    shelf: &Shelf,
    lab: &Lab,
) -> Result<Synthetic> {
    let (person, layout, synthesiser, note);
    if let Some(others) = others {
        (person, layout) = read(singles, settings.network.window_samples, settings, shelf)?;
        let mut cohort = Cohort::read(others, shelf, settings, 1, 1)?;
        let is_stored = matches!((singles, others), (Input::Session(_), Source::Sessions(_)));
        cohort.people.retain(|other| !(is_stored && other.name == person.name || is_same(other, &person)));
        let alone = || StudyError::Data("there is nobody else to learn from. Add other people's recordings".into());
        let theirs = cohort.people.first().ok_or_else(alone)?.sensor;
        if !theirs.matches(person.sensor) {
            let ours = person.sensor;
            return Err(StudyError::Data(format!("the recording has {ours}, and the others {theirs}. {OWN_NETWORK}")));
        }
        synthesiser = learn(&cohort, settings, lab)?;
        note = Some(format!("Other people that the network learned from: {}.", cohort.people.len()));
    } else {
        synthesiser = Synthesiser::shipped()?;
        (person, layout) = read(singles, synthesiser.design.window_samples, settings, shelf)?;
        let (ours, theirs) = (person.sensor, synthesiser.sensor);
        if !theirs.matches(ours) {
            let cause = format!("the recording has {ours}, and the shipped network takes {theirs}");
            return Err(StudyError::Data(format!("{cause}. {OWN_NETWORK}")));
        }
        let untried = "The shipped network knows how the wrist and forearm combine in unimpaired people, and is \
                       untested on these motions";
        note = (!layout.is_wrist_and_forearm()).then(|| format!("{untried}. {OWN_NETWORK}."));
    }
    let share = if others.is_some() { 1.0 - LEARNING_SHARE } else { 1.0 };
    let combine = |person: &&Person, task: &mut Task| synthesiser.combine(person, &layout, task);
    let made = lab.stage("Combining the motions", share, &[&person], combine)?.concat();
    Ok(recording(&made, &person, &layout, note))
}

/// Trains the network of `regrasp synth combined` on everyone in `source`, and gives its file.
pub fn train_combined(source: &Source, plan: &Plan, watcher: &dyn Watcher) -> Result<Vec<u8>> {
    let settings = plan.settings()?;
    let cohort = Cohort::read(source, &Shelf::new(watcher), &settings, 1, 1)?;
    Ok(learn(&cohort, &settings, &Lab::new(plan.seed, watcher, None))?.to_bytes())
}

fn learn(cohort: &Cohort, settings: &Settings, lab: &Lab) -> Result<Synthesiser> {
    let everyone: Vec<&Person> = cohort.people.iter().collect();
    let mut learned = lab.stage("Learning how motions combine", LEARNING_SHARE, &[everyone], |people, task| {
        Ok(Synthesiser::learn(people, &cohort.layout, settings, task)?.0)
    })?;
    Ok(learned.remove(0))
}

/// Someone with both parts of at least one combined motion.
fn read(singles: &Input, samples: usize, settings: &Settings, shelf: &Shelf) -> Result<(Person, Layout)> {
    let (name, remedy, reading, layout) = match singles {
        Input::File(path) => {
            let layout = Layout::Numbered(settings.motions.clone());
            (path.display().to_string(), FILE, from_file(path, shelf, &layout, samples)?, layout)
        }
        Input::Session(session) => {
            (format!("session {}", session.id), SESSION, from_session(session, shelf, samples)?, Layout::Clinic)
        }
    };
    let refusal = |fault: String| StudyError::Data(format!("{name} {fault}. {remedy}"));
    let person = reading.map_err(refusal)?;
    let missing = |motion: Motion| motion.parts().into_iter().find(|&part| person.windows(part).is_empty());
    let lacks = |part| format!("has no repetition of {} that lasts {samples} samples", layout.name(part));
    let gaps: Vec<_> = layout.combined().filter_map(|motion| Some((motion, missing(motion)?))).collect();
    if gaps.len() == layout.combined().count() {
        return Err(refusal(lacks(gaps[0].1)));
    }
    for (motion, part) in gaps {
        shelf.note(format!("There is no {}, since {name} {}.", layout.name(motion), lacks(part)));
    }
    Ok((person, layout))
}

/// The windows one after another, each with its motion and a trial number of its own within that motion.
fn recording(made: &[(Motion, Window)], person: &Person, layout: &Layout, note: Option<String>) -> Synthetic {
    let (mut values, mut notes) = (Vec::new(), Vec::new());
    for own in made.chunk_by(|one, other| one.0 == other.0) {
        let (motion, count) = (own[0].0, own.len());
        notes.push(format!("Trials of {}: {count}, one for each pairing of its parts.", layout.name(motion)));
        for (trial, (_, window)) in (1..).zip(own) {
            let labels = [layout.label(motion).1 as f32, trial as f32];
            window.outer_iter().for_each(|sample| values.extend(sample.iter().chain(&labels)));
        }
    }
    let channels = (0..person.sensor.channels).map(|channel| format!("emg{channel}"));
    let names: Vec<String> = channels.chain([layout.label(Motion::REST).0, "trial"].map(String::from)).collect();
    notes.extend(note);
    Synthetic { rate_hz: person.sensor.rate_hz, values: matrix(values, names.len()), names, notes }
}
