//! Reads EMG of relax, open and close: from the Myo readings, or from a clinic's sessions.

use std::path::Path;

use regrasp_exchange::{Channel, SessionRecord};
use regrasp_signal::{Format, Intent, Stream};

use super::cohort::{Cohort, LabelledSignal};
use super::settings::{Modality, Settings};
use super::windows::{EnvelopeStage, Windowing};
use crate::datasets::{DataLoader, StoredRecording, myo_readings};
use crate::{Result, StudyError};

const RECORD_MORE: &str = "Record a session with two rounds of cues";

/// The first session of each person.
pub(super) fn from_folder(root: &Path, loader: &DataLoader, settings: &Settings) -> Result<Cohort> {
    let mut cohort = empty_cohort(Format::MYO_RAW, &Channel::myo(), settings)?;
    for person in myo_readings::people(root)? {
        if cohort.people.len() < settings.people {
            let recordings = myo_readings::open_and_close(&person.sessions[0], loader)?.map(LabelledSignal::from);
            cohort.add(&person.name, &recordings, settings, loader)?;
        }
    }
    cohort.non_empty("Give longer recordings")
}

/// Each participant's first session with enough cues, among those of the commonest stream, rate and channel count.
pub(super) fn from_sessions(sessions: &[SessionRecord], loader: &DataLoader, settings: &Settings) -> Result<Cohort> {
    let is_cued = |session: &&SessionRecord| session.recordings.iter().any(|recording| !recording.cues.is_empty());
    let cued: Vec<_> = sessions.iter().filter(is_cued).collect();
    let kind = |session: &SessionRecord| (session.format, session.channels.len());
    // Reversed, so that a tie goes to the earliest session.
    let usual = cued.iter().rev().max_by_key(|one| cued.iter().filter(|other| kind(one) == kind(other)).count());
    let usual = usual.ok_or_else(|| StudyError::Data(format!("the store has no session with cues. {RECORD_MORE}")))?;

    let mut cohort = empty_cohort(usual.format, &usual.channels, settings)?;
    for &session in &cued {
        let name = &session.participant;
        if cohort.people.len() == settings.people || cohort.people.iter().any(|person| person.name == *name) {
            continue;
        }
        if kind(session) != kind(usual) {
            loader
                .note(format!("Session {} is left out: most have another stream, rate or channel count.", session.id));
            continue;
        }
        let stored = loader.stored_recordings(session)?.into_iter().filter(StoredRecording::is_cued);
        let recordings: Vec<_> = stored.map(LabelledSignal::from).collect();
        cohort.add(name, &recordings, settings, loader)?;
    }
    cohort.non_empty(RECORD_MORE)
}

fn empty_cohort(format: Format, channels: &[Channel], settings: &Settings) -> Result<Cohort> {
    let envelope = match format.stream {
        Stream::Envelope => EnvelopeStage::Never,
        Stream::Raw if settings.learn_envelope => EnvelopeStage::BeforeGenerators,
        Stream::Raw => EnvelopeStage::AfterGenerators,
    };
    let channels = channels.iter().map(|channel| channel.name.clone()).collect();
    let classes = Intent::ALL.iter().map(Intent::to_string).collect();
    Cohort::new(Modality::Emg, Windowing { rate_hz: format.rate_hz, envelope }, channels, classes)
}
