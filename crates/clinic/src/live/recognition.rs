//! Runs the model in use on each frame, and stores its decisions with all that `Clinic::verify` needs to repeat them.

use std::sync::Arc;

use regrasp_learn::{Decision, Decoder, Model, Sensitivity};
use regrasp_signal::{Frame, Hand, Intent};
use regrasp_store::{EventKind, StoredDecision};
use serde::Serialize;
use ts_rs::TS;

use super::corrections::RecentSignal;
use super::log::Log;

/// The therapist hears of a turn of this much, and of its return below the second figure.
const TURNED_PODS: f32 = 0.75;
const RETURNED_PODS: f32 = 0.25;
/// A new decoder's first estimate can be wrong for a moment, so a change must last this long.
const TURN_LASTS_FRAMES: u32 = 50;
/// Half a second without an attempt to open ends the last one.
const EFFORT_ENDS_AFTER_FRAMES: u32 = 25;

/// The newest decision.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct DecisionView {
    /// The intent recognised.
    pub intent: Intent,
    /// The decision rule's target.
    pub hand: Hand,
    /// The probabilities of relax, open and close.
    pub probabilities: [f32; 3],
    /// How far the band has turned since the support set, if enough to mention.
    pub turned_pods: Option<f32>,
    /// Whether the hand is held still, because the signal is unlike anything learned.
    pub unfamiliar: bool,
}

#[derive(Default)]
pub(super) struct Recognition {
    running: Option<(Arc<Model>, Decoder)>,
    pub(super) sensitivity: Sensitivity,
    newest: Option<Decision>,
    /// The sample after the newest that was decided on.
    decided_until: u64,
    /// The sample from which the target is closed again.
    release_at: Option<u64>,
    is_turned: bool,
    /// Frames on end that have said otherwise.
    turn_frames: u32,
    /// Frames without an attempt to open that must still come before the hand may open again.
    calm_frames_due: u32,
    pub(super) recent: RecentSignal,
}

impl Recognition {
    /// Switches to `model`, unless it is running already.
    pub(super) fn follow(&mut self, model: Option<&Arc<Model>>) {
        if self.running.as_ref().map(|(running, _)| Arc::as_ptr(running)) != model.map(Arc::as_ptr) {
            self.running = model.map(|model| (Arc::clone(model), Decoder::new(Arc::clone(model), self.sensitivity)));
            (self.newest, self.is_turned) = (None, false);
            self.recent.reset_hand();
        }
    }

    pub(super) fn push(&mut self, sample: u64, frame: &Frame, log: &mut Log) -> Option<Decision> {
        let (_, decoder) = self.running.as_mut()?;
        if self.release_at.take_if(|&mut at| at <= sample).is_some() {
            decoder.release();
            self.recent.reset_hand();
        }
        let decision = decoder.push(frame);
        self.decided_until = sample + 1;
        let Decision { intent, hand, probabilities, unfamiliar, rotation_pods } = decision;
        log.decision(StoredDecision { sample, intent, hand, unfamiliar, probabilities });
        let is_turned = rotation_pods.abs() >= if self.is_turned { RETURNED_PODS } else { TURNED_PODS };
        self.turn_frames = if is_turned == self.is_turned { 0 } else { self.turn_frames + 1 };
        if self.turn_frames >= TURN_LASTS_FRAMES {
            (self.is_turned, self.turn_frames) = (is_turned, 0);
            log.event(EventKind::BandTurned, rotation_pods);
        }
        if self.awaits_new_effort() {
            self.calm_frames_due =
                if intent == Intent::Open { EFFORT_ENDS_AFTER_FRAMES } else { self.calm_frames_due - 1 };
        }
        self.recent.push(frame, hand);
        self.newest = Some(decision);
        self.newest
    }

    /// Puts the target back to closed from sample `next` on, so that only an effort made after now opens the hand.
    pub(super) fn release(&mut self, next: u64, log: &Log) {
        if self.running.is_some() {
            // The store must name the very sample at which it takes effect, or the decisions could not be made again.
            let next = next.min(log.now.sample).max(self.decided_until);
            self.release_at = Some(next);
            log.write_at(next, regrasp_store::Entry::Event(EventKind::HandReset, String::new()));
        }
    }

    /// Releases, and holds the hand released until the effort that opened it has ended. Tone can look like an effort.
    pub(super) fn await_new_effort(&mut self, next: u64, log: &Log) {
        self.calm_frames_due = EFFORT_ENDS_AFTER_FRAMES;
        self.release(next, log);
    }

    pub(super) fn awaits_new_effort(&self) -> bool {
        self.calm_frames_due > 0
    }

    pub(super) fn reads_opening(&self) -> bool {
        self.newest.is_some_and(|decision| decision.intent == Intent::Open)
    }

    pub(super) fn is_unfamiliar(&self) -> bool {
        self.newest.is_some_and(|decision| decision.unfamiliar)
    }

    pub(super) fn set_sensitivity(&mut self, sensitivity: Sensitivity, log: &Log) {
        self.sensitivity = sensitivity;
        self.running.iter_mut().for_each(|(_, decoder)| decoder.set_sensitivity(sensitivity));
        log.event(EventKind::Sensitivity, sensitivity.level());
    }

    pub(super) fn view(&self) -> Option<DecisionView> {
        self.newest.map(|decision| DecisionView {
            intent: decision.intent,
            hand: decision.hand,
            probabilities: decision.probabilities.map(|value| if value.is_finite() { value } else { 0.0 }),
            turned_pods: self.is_turned.then_some(decision.rotation_pods),
            unfamiliar: decision.unfamiliar,
        })
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use regrasp_devices::{Armband, ArmbandEvent, Replay};
    use regrasp_learn::{Classifier, Recipe, Unwatched, personalise};
    use regrasp_signal::{Cue, Format, LabelledFrames, Recording, Sample, Stream};
    use regrasp_store::{Entry, SessionPlan, Source, Stamp, StoredModel};
    use tokio::sync::mpsc::unbounded_channel;

    use super::*;
    use crate::live::feed::Feed;
    use crate::{Clinic, Verification};

    const TICK: Duration = Duration::from_millis(70);

    /// Loses two deliveries in every 23, which shifts the envelope's frames against the sample clock.
    struct Lossy(Replay, u32);

    impl Armband for Lossy {
        fn format(&self) -> Format {
            self.0.format()
        }

        fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
            self.1 += 1;
            self.0.poll(now).into_iter().filter(|_| self.1 % 23 > 1).collect()
        }
    }

    /// Rounds of cues of 2 s, each intent on pods of its own.
    fn rounds(format: Format, count: u64) -> Recording {
        let round = [Intent::Relax, Intent::Open, Intent::Relax, Intent::Close];
        let labels: Vec<_> =
            (0..count * format.samples(8.0)).map(|n| round[(n / format.samples(2.0)) as usize % 4]).collect();
        let sample = |(index, intent): (usize, &Intent)| -> Sample {
            let strength = |pod: usize| if pod / 3 + 1 == intent.index() { 40.0 } else { 4.0 };
            std::array::from_fn(|pod| strength(pod) * (1.0 + 0.5 * ((index * index * (pod + 3)) as f32).sin()))
        };
        let samples = labels.iter().enumerate().map(sample).collect();
        Recording::evenly_timed(format, samples, Cue::from_labels(labels.into_iter().map(Some)))
    }

    fn install(number: u32, model: &Model, log: &Log) {
        let (hash, file) = (model.hash(), model.to_bytes());
        log.write(Entry::Model(StoredModel { number, hash, trained_on: Vec::new(), synthetic_s: 0.0, file }));
        log.event(EventKind::Personalisation, "");
    }

    /// Half a minute with every kind of interference, which ends in a crash that loses the newest samples.
    fn sitting(format: Format, models: &[Arc<Model>; 2], from: Stamp, mut installed: u32) -> Vec<(Stamp, Entry)> {
        let (writer, mut written) = unbounded_channel();
        let (mut log, mut recognition) = (Log::new(writer, from), Recognition::default());
        let band = Lossy(Replay::new(format, rounds(format, 5).samples), 0);
        let mut feed = Feed::new(Box::new(band), from.sample, false);
        if installed > 0 {
            log.event(EventKind::Resumed, "");
        }
        for tick in 0..450 {
            log.now.time += TICK;
            for arrival in feed.poll(log.now.time, u64::MAX, &mut log) {
                for frame in &arrival.frames {
                    let is_open =
                        recognition.push(arrival.index, frame, &mut log).is_some_and(|made| made.hand == Hand::Open);
                    if is_open && (140..180).contains(&tick) {
                        recognition.release(arrival.index + 1, &log);
                    }
                }
            }
            let mut swap = |model: &Arc<Model>, recognition: &mut Recognition| {
                installed += 1;
                install(installed, model, &log);
                recognition.follow(Some(model));
            };
            match tick {
                3 if from.sample > 0 => recognition.follow(Some(&models[1])),
                20 | 330 => swap(&models[0], &mut recognition),
                200 | 448 => swap(&models[1], &mut recognition),
                50 => recognition.release(log.now.sample + 30, &log),
                280 => recognition.release(log.now.sample - 30, &log),
                90 => recognition.set_sensitivity(Sensitivity::new(5).unwrap(), &log),
                240 => recognition.set_sensitivity(Sensitivity::new(1).unwrap(), &log),
                310 => recognition.follow(None),
                _ => {}
            }
            if tick < 440 {
                log.flush_if_due();
            }
        }
        std::iter::from_fn(|| written.try_recv().ok()).collect()
    }

    /// Stores a session that was resumed after a crash, less the events of one kind, and verifies it.
    async fn verified(format: Format, left_out: Option<EventKind>) -> Verification {
        let model = |classifier| {
            let recipe = Recipe { classifier, ..Recipe::default() };
            Arc::new(personalise(&LabelledFrames::from(&rounds(format, 2)), recipe, &Unwatched).unwrap())
        };
        let (models, folder) = ([Classifier::Lda, Classifier::Forest].map(model), tempfile::tempdir().unwrap());
        let clinic = Clinic::open(Some(&folder.path().join("store.db"))).await.unwrap();
        let [protocol, protocol_toml, armband, side, orthosis] = Default::default();
        let recipe = serde_json::to_string(&Recipe::default()).unwrap();
        let source = Source::Armband;
        let plan = SessionPlan {
            protocol,
            protocol_toml,
            protocol_file: None,
            armband,
            side,
            orthosis,
            source,
            format,
            recipe,
        };
        let (_, journal) = clinic.store.begin_session(&"P1".parse().unwrap(), &plan).await.unwrap();
        for _ in 0..2 {
            let history = clinic.store.history(journal.session()).await.unwrap();
            let mut entries = sitting(format, &models, history.end, history.model.map_or(0, |model| model.number));
            assert!(entries.iter().any(|(_, entry)| matches!(entry, Entry::Gap(_))));
            entries.retain(|(_, entry)| !matches!(entry, Entry::Event(kind, _) if Some(*kind) == left_out));
            journal.append(&entries).await.unwrap();
        }
        clinic.verify(journal.session(), Arc::new(Unwatched)).await.unwrap()
    }

    #[tokio::test]
    async fn decisions_are_made_again_exactly_across_gaps_releases_sensitivities_swaps_and_a_crash() {
        for format in [Format::MYO_RAW, Format { stream: Stream::Envelope, rate_hz: 20.0 }] {
            let Verification { decisions, identical, first_difference_s } = verified(format, None).await;
            assert!(decisions > 2000);
            assert_eq!((identical, first_difference_s), (decisions, None), "{format:?}");
        }
    }

    #[tokio::test]
    async fn each_kind_of_event_is_needed_to_make_them_again() {
        for kind in [EventKind::HandReset, EventKind::Sensitivity, EventKind::Resumed, EventKind::Personalisation] {
            assert!(verified(Format::MYO_RAW, Some(kind)).await.first_difference_s.is_some(), "{kind}");
        }
    }
}
