//! Meta-trains the weights that `--classifier metaemg` starts from.

use std::path::Path;

use rand::Rng;
use regrasp_learn::metaemg::{Episode, Initialisation};
use regrasp_learn::practice_tasks;

use super::reading;
use super::settings::{MetaTrainSettings, Settings};
use crate::datasets::{DataLoader, myo_readings};
use crate::runner::Runner;
use crate::{Plan, Result, Source, StudyError, Watcher};

/// Meta-trains on every task in a clinic's sessions or, given the corpus's folder, rebuilds the shipped weights.
pub fn meta_train(source: &Source, plan: &Plan, watcher: &dyn Watcher) -> Result<Initialisation> {
    let loader = DataLoader::new(watcher);
    let runner = Runner::new(plan.seed, watcher);
    let Settings { network, gradients, meta, weights, .. } = plan.settings()?;
    let start = if weights.from_shipped && matches!(source, Source::Sessions(_)) {
        Initialisation::continuing_shipped(network, weights.tuning)?
    } else {
        Initialisation::untrained(network, weights.tuning, &mut runner.random("weights"))?
    };
    let (episodes, schedule) = match source {
        Source::Sessions(sessions) => {
            let loaded = reading::from_sessions(sessions, &loader)?;
            (loaded.into_iter().map(|loaded| loaded.episode).collect(), meta)
        }
        Source::Folder(root) => (simulated_episodes(root, &weights, &loader, &runner)?, weights.schedule),
    };
    for note in loader.summary().notes {
        tracing::warn!("{note}");
    }
    if episodes.is_empty() {
        return Err(StudyError::Data(
            "there is nothing to meta-train on. Record a session with two or more rounds of open, relax and close from \
             an eight-channel armband"
                .into(),
        ));
    }
    let episodes: Vec<&Episode> = episodes.iter().collect();
    // A task's result must be serialisable, so the weights come back as their file.
    let file = runner.single_task("Meta-training", 1.0, |task| {
        let random = &mut task.random.clone();
        Ok(start.clone().meta_trained(&episodes, (&schedule, gradients), random, task)?.to_bytes())
    })?;
    Ok(Initialisation::from_bytes(&file)?)
}

/// The episodes of wearers who are simulated from the corpus, as for the Transformer's pretraining.
fn simulated_episodes(
    root: &Path,
    settings: &MetaTrainSettings,
    loader: &DataLoader,
    runner: &Runner,
) -> Result<Vec<Episode>> {
    let mut corpus = Vec::new();
    for person in myo_readings::people(root)?.iter().take(settings.people) {
        for session in &person.sessions {
            corpus.push(myo_readings::all_motions(session, |path| loader.table(path))?);
        }
    }
    let tasks = practice_tasks(&corpus, settings.wearers, runner.random("wearers").random())?;
    Ok(tasks.into_iter().filter_map(|(support, query)| Episode::new(support, query).ok()).collect())
}
