//! The tasks of one data set, by person and session.

use regrasp_learn::metaemg::Episode;
use serde::Serialize;

use super::settings::Settings;
use crate::datasets::DataLoader;

/// Where tasks come from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "snake_case")]
pub(super) enum DataSet {
    #[strum(to_string = "Myo readings")]
    MyoReadings,
    Stroke,
    #[strum(to_string = "Stored sessions")]
    Store,
}

/// A support set and its query as they were read, before the settings choose among them.
pub(super) struct LoadedEpisode {
    pub(super) person: String,
    /// Rises with time among the person's sessions.
    pub(super) session: i64,
    pub(super) episode: Episode,
}

/// A support set and its query that the study uses.
pub(super) struct AdaptationTask {
    pub(super) person: String,
    /// Whether it is from the person's first session.
    pub(super) is_first_session: bool,
    pub(super) episode: Episode,
}

/// The people and tasks that are taken from one data set.
pub(crate) struct Cohort {
    pub(super) data: DataSet,
    pub(super) people: Vec<String>,
    pub(super) tasks: Vec<AdaptationTask>,
}

impl Cohort {
    /// Keeps as many of the episodes as the settings allow.
    pub(super) fn new(
        data: DataSet,
        mut episodes: Vec<LoadedEpisode>,
        settings: &Settings,
        loader: &DataLoader,
    ) -> Self {
        episodes.sort_by(|one, other| (&one.person, one.session).cmp(&(&other.person, other.session)));
        // The episodes of each session, and whether it is the person's first.
        let mut sessions = Vec::new();
        for of_person in episodes.chunk_by(|one, other| one.person == other.person).take(settings.people) {
            let by_session = of_person.chunk_by(|one, other| one.session == other.session).take(settings.sessions);
            sessions.extend(by_session.enumerate().map(|(index, session)| (session, index == 0)));
        }

        let tasks_per_session = (settings.most_tasks / sessions.len().max(1)).max(1);
        let mut tasks = Vec::new();
        for (session, is_first_session) in sessions {
            let kept = tasks_per_session.min(session.len());
            for index in 0..kept {
                // Spread evenly over the session, as its conditions come one after another.
                let LoadedEpisode { person, episode, .. } = &session[index * session.len() / kept];
                tasks.push(AdaptationTask { person: person.clone(), is_first_session, episode: episode.clone() });
            }
        }
        if tasks.len() < episodes.len() {
            loader.note(format!(
                "{data}: {} of {} tasks are used. Raise people, sessions or most_tasks for more.",
                tasks.len(),
                episodes.len()
            ));
        }
        let mut people: Vec<_> = tasks.iter().map(|task| task.person.clone()).collect();
        people.dedup();
        Self { data, people, tasks }
    }
}
