//! EMG of relax, open and close: from the Myo readings, or from a clinic's sessions.

use std::path::Path;

use ndarray::Array2;
use regrasp_exchange::{Channel, SessionRecord};
use regrasp_signal::{Cue, Format, Intent, Recording, Stream};

use super::Settings;
use super::signal::{Labelled, Modality, Signal};
use super::windows::{Envelope, Framing};
use crate::myo_readings::{self, EXTENSION, FIST};
use crate::shelf::Shelf;
use crate::take::Take;
use crate::{Result, StudyError};

const RECORD_MORE: &str = "Record a session with two rounds of cues";

/// The first session of each person.
pub(super) fn from_folder(root: &Path, shelf: &Shelf, settings: &Settings) -> Result<Signal> {
    let mut signal = empty(Format::MYO_RAW, &Channel::myo(), settings)?;
    for person in myo_readings::people(root)? {
        if signal.people.len() < settings.people {
            let read = |motion, intent| myo_readings::motion(shelf, &person.sessions[0], motion, intent);
            let recordings = [read(EXTENSION, Intent::Open)?.into(), read(FIST, Intent::Close)?.into()];
            signal.add(&person.name, &recordings, settings, shelf)?;
        }
    }
    signal.peopled("Give longer recordings")
}

/// Each participant's first session with enough cues, among those of the commonest stream, rate and channel count.
pub(super) fn from_sessions(sessions: &[SessionRecord], shelf: &Shelf, settings: &Settings) -> Result<Signal> {
    let is_cued = |session: &&SessionRecord| session.recordings.iter().any(|recording| !recording.cues.is_empty());
    let cued: Vec<_> = sessions.iter().filter(is_cued).collect();
    let kind = |session: &SessionRecord| (session.format, session.channels.len());
    let usual = cued.iter().rev().max_by_key(|one| cued.iter().filter(|other| kind(one) == kind(other)).count());
    let usual = usual.ok_or_else(|| StudyError::Data(format!("the store has no session with cues. {RECORD_MORE}")))?;
    let mut signal = empty(usual.format, &usual.channels, settings)?;
    for &session in &cued {
        let name = &session.participant;
        if signal.people.len() == settings.people || signal.people.iter().any(|person| person.name == *name) {
            continue;
        }
        if kind(session) != kind(usual) {
            shelf.note(format!("Session {} is left out: most have another stream, rate or channel count.", session.id));
            continue;
        }
        let takes = shelf.takes(std::slice::from_ref(session))?.into_iter().filter(Take::is_cued);
        signal.add(name, &takes.map(Labelled::from).collect::<Vec<_>>(), settings, shelf)?;
    }
    signal.peopled(RECORD_MORE)
}

fn empty(format: Format, channels: &[Channel], settings: &Settings) -> Result<Signal> {
    let envelope = match format.stream {
        Stream::Envelope => Envelope::Never,
        Stream::Raw if settings.learn_envelope => Envelope::BeforeGenerators,
        Stream::Raw => Envelope::AfterGenerators,
    };
    let channels = channels.iter().map(|channel| channel.name.clone()).collect();
    let classes = Intent::ALL.iter().map(Intent::to_string).collect();
    Signal::new(Modality::Emg, Framing { rate_hz: format.rate_hz, envelope }, channels, classes)
}

impl From<Take> for Labelled {
    fn from(take: Take) -> Self {
        Self { samples: take.values, labels: take.labels.iter().map(|label| label.map(Intent::index)).collect() }
    }
}

impl From<Recording> for Labelled {
    fn from(Recording { samples, cues, .. }: Recording) -> Self {
        let labels = (0..samples.len() as u64).map(|index| Cue::intent_at(&cues, index).map(Intent::index)).collect();
        Self { samples: Array2::from(samples), labels }
    }
}
