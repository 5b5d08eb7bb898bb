//! Meta-trains the weights that `--classifier metaemg` starts from.

use std::path::Path;

use rand::Rng;
use regrasp_learn::metaemg::{Episode, Initialisation};
use regrasp_learn::{CorpusMotion, CorpusSession, practice_tasks};
use regrasp_signal::{Intent, LabelledFrames};

use super::{Settings, sources};
use crate::lab::Lab;
use crate::myo_readings::{self, EXTENSION, FIST};
use crate::shelf::Shelf;
use crate::{Plan, Result, Source, StudyError, Watcher};

/// Meta-trains on every task in a clinic's sessions or, given the corpus's folder, rebuilds the shipped weights.
pub fn meta_train(source: &Source, plan: &Plan, watcher: &dyn Watcher) -> Result<Initialisation> {
    let (shelf, lab) = (Shelf::new(watcher), Lab::new(plan.seed, watcher, None));
    let Settings { network, gradients, meta, weights, .. } = plan.settings()?;
    let start = if weights.from_shipped && matches!(source, Source::Sessions(_)) {
        Initialisation::continuing_shipped(network, weights.tuning)?
    } else {
        Initialisation::untrained(network, weights.tuning, &mut lab.random("weights"))?
    };
    let (episodes, schedule) = match source {
        Source::Sessions(sessions) => {
            (sources::stored(sessions, &shelf)?.into_iter().map(|entry| entry.episode).collect(), meta)
        }
        Source::Folder(root) => {
            let corpus = corpus(root, weights.people, &shelf)?;
            let tasks = practice_tasks(&corpus, weights.wearers, lab.random("wearers").random())?.into_iter();
            (
                tasks.filter_map(|(support, query)| Episode::new(support, query).ok()).collect::<Vec<_>>(),
                weights.schedule,
            )
        }
    };
    shelf.summary().notes.iter().for_each(|note| tracing::warn!("{note}"));
    if episodes.is_empty() {
        return Err(StudyError::Data(
            "there is nothing to meta-train on. Record a session with two or more rounds of open, relax and close from \
             an eight-channel armband"
                .into(),
        ));
    }
    let files = lab.stage("Meta-training", 1.0, &[start], |start, task| {
        let (episodes, random): (Vec<_>, _) = (episodes.iter().collect(), &mut task.random.clone());
        Ok(start.clone().meta_trained(&episodes, (&schedule, gradients), random, task)?.to_bytes())
    })?;
    Ok(Initialisation::from_bytes(&files.concat())?)
}

/// All seven motions of every session of the first so many people.
fn corpus(root: &Path, people: usize, shelf: &Shelf) -> Result<Vec<CorpusSession>> {
    let motion = |session: &Path, number: usize| -> Result<CorpusMotion> {
        let recording = myo_readings::motion(shelf, session, number, Intent::Open)?;
        let LabelledFrames { frames, labels, .. } = (&recording).into();
        let resembles = match number {
            EXTENSION => Some(Intent::Open),
            FIST => Some(Intent::Close),
            _ => None,
        };
        Ok(CorpusMotion { resembles, frames, cued: labels.iter().map(|&label| label == Some(Intent::Open)).collect() })
    };
    let sessions = myo_readings::people(root)?.into_iter().take(people).flat_map(|person| person.sessions);
    sessions
        .map(|path| {
            Ok(CorpusSession { motions: (1..=FIST).map(|number| motion(&path, number)).collect::<Result<_>>()? })
        })
        .collect()
}
