//! The tasks of one data set, by person and session.

use regrasp_learn::metaemg::Episode;
use serde::Serialize;

use super::Settings;
use crate::shelf::Shelf;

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

/// An episode as it was read.
pub(super) struct Entry {
    pub(super) person: String,
    /// Rises with time among the person's sessions.
    pub(super) session: i64,
    pub(super) episode: Episode,
}

pub(super) struct Task {
    pub(super) person: String,
    /// Whether it is from the person's first session.
    pub(super) is_first: bool,
    pub(super) episode: Episode,
}

pub(crate) struct Cohort {
    pub(super) data: DataSet,
    pub(super) people: Vec<String>,
    pub(super) tasks: Vec<Task>,
}

impl Cohort {
    /// Keeps as many of the entries as the settings allow.
    pub(super) fn new(data: DataSet, mut entries: Vec<Entry>, settings: &Settings, shelf: &Shelf) -> Self {
        entries.sort_by(|one, other| (&one.person, one.session).cmp(&(&other.person, other.session)));
        let people = entries.chunk_by(|one, other| one.person == other.person).take(settings.people);
        let sessions: Vec<_> = people
            .flat_map(|own| own.chunk_by(|one, other| one.session == other.session).take(settings.sessions).enumerate())
            .collect();
        let each = (settings.most_tasks / sessions.len().max(1)).max(1);
        let mut tasks = Vec::new();
        for (number, session) in sessions {
            // Spread over the session, as its conditions come one after another.
            let kept = each.min(session.len());
            for Entry { person, episode, .. } in (0..kept).map(|place| &session[place * session.len() / kept]) {
                tasks.push(Task { person: person.clone(), is_first: number == 0, episode: episode.clone() });
            }
        }
        if tasks.len() < entries.len() {
            let (kept, all) = (tasks.len(), entries.len());
            shelf.note(format!(
                "{data}: {kept} of {all} tasks are used. Raise people, sessions or most_tasks for more."
            ));
        }
        let mut people: Vec<_> = tasks.iter().map(|task| task.person.clone()).collect();
        people.dedup();
        Self { data, people, tasks }
    }
}
