//! Speaks the cues and sounds the alerts, on a thread of its own so that nothing ever waits for a sound device.

mod clips;
mod player;
mod speaker;
mod tones;

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use regrasp_session::ArmMovement;
use regrasp_signal::Intent;
use tokio::sync::watch;

pub(crate) use self::clips::{Clips, Phrase};
use self::player::Player;
pub(crate) use self::player::{Sound, SoundProblem};
use self::speaker::{Speaker, SystemSpeaker};
pub(crate) use self::tones::Alert;

/// How soon a lost speaker is noticed.
const LOOK_EVERY: Duration = Duration::from_millis(100);
/// What a sound device may still hold when it has taken the last sample.
const DEVICE_LATENCY: Duration = Duration::from_millis(150);
/// The longest that an ending session waits for its last alert.
const LONGEST_FAREWELL: Duration = Duration::from_millis(1500);

/// Whether a sound device can be opened.
pub(crate) fn check_speaker() -> Result<(), SoundProblem> {
    SystemSpeaker::default().open().then_some(()).ok_or(SoundProblem::NoSpeaker)
}

/// The voice of one session. No method waits, but dropping it lets an alert ring out.
#[derive(Debug)]
pub(crate) struct Voice {
    sounds: Option<Sender<Sound>>,
    problem: watch::Receiver<Option<SoundProblem>>,
    thread: Option<JoinHandle<()>>,
}

impl Voice {
    /// A voice that says nothing, and has no complaint.
    pub(crate) fn silent() -> Self {
        Self { sounds: None, problem: watch::channel(None).1, thread: None }
    }

    /// A voice that hands a test whatever it is asked to play.
    #[cfg(test)]
    pub(crate) fn recording() -> (Self, Receiver<Sound>) {
        let (sounds, asked) = mpsc::channel();
        (Self { sounds: Some(sounds), problem: watch::channel(None).1, thread: None }, asked)
    }

    pub(crate) fn start(clips: Clips) -> Self {
        Self::start_on(clips, SystemSpeaker::default)
    }

    /// The speaker is made on the voice's thread, which some platforms will not let it leave.
    fn start_on<S: Speaker>(clips: Clips, speaker: impl FnOnce() -> S + Send + 'static) -> Self {
        let (sounds, asked) = mpsc::channel();
        let (report, problem) = watch::channel(None);
        let thread = thread::spawn(move || play_until_dropped(Player::new(speaker(), clips), &asked, &report));
        Self { sounds: Some(sounds), problem, thread: Some(thread) }
    }

    pub(crate) fn say(&self, intent: Intent) {
        self.play(Sound::Phrase(Phrase::Cue(intent)));
    }

    /// Names a movement. The first of a run comes after "Leave the hand as it is."
    pub(crate) fn say_movement(&self, movement: ArmMovement, is_first: bool) {
        if is_first {
            self.play(Sound::Phrase(Phrase::LeaveHand));
        }
        self.play(Sound::Phrase(Phrase::Movement(movement)));
    }

    /// Sounds an alert once. Each lasts less than a second.
    pub(crate) fn sound(&self, alert: Alert) {
        self.play(Sound::Alert(alert));
    }

    /// Why something cannot be heard just now, with the remedy.
    pub(crate) fn problem(&self) -> Option<&'static str> {
        self.problem.borrow().map(Into::into)
    }

    fn play(&self, sound: Sound) {
        // Without a device nobody listens, and `problem` says so.
        let _ = self.sounds.as_ref().map(|sounds| sounds.send(sound));
    }
}

impl Drop for Voice {
    /// A fault may end the program, which must not cut off the fault's own sound.
    fn drop(&mut self) {
        self.sounds = None;
        let deadline = Instant::now() + LONGEST_FAREWELL;
        while self.thread.as_ref().is_some_and(|thread| !thread.is_finished()) && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(5));
        }
    }
}

fn play_until_dropped(
    mut player: Player<impl Speaker>,
    asked: &Receiver<Sound>,
    report: &watch::Sender<Option<SoundProblem>>,
) {
    let started = Instant::now();
    loop {
        let opening_began = started.elapsed();
        if player.keep_speaker(opening_began) && started.elapsed() - opening_began > LOOK_EVERY {
            // Cues shown while the device was opening are past. An alert is better late than never.
            let alerts = asked.try_iter().filter(|sound| matches!(sound, Sound::Alert(_)));
            alerts.for_each(|alert| player.play(started.elapsed(), alert));
        }
        report.send_replace(player.problem());
        match asked.recv_timeout(LOOK_EVERY) {
            Ok(sound) => player.play(started.elapsed(), sound),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
    }
    if let Some(left) = player.alerts_until.checked_sub(started.elapsed()) {
        thread::sleep(left + DEVICE_LATENCY);
    }
}

#[cfg(test)]
mod tests {
    use rodio::Source;
    use rodio::buffer::SamplesBuffer;

    use super::*;

    /// Tells when it was given something to play, and when it was closed.
    struct TimedSpeaker(Sender<Instant>);

    impl Speaker for TimedSpeaker {
        fn open(&mut self) -> bool {
            true
        }

        fn is_open(&self) -> bool {
            true
        }

        fn play(&mut self, _samples: SamplesBuffer, _delay: Duration) {
            self.0.send(Instant::now()).unwrap();
        }
    }

    impl Drop for TimedSpeaker {
        fn drop(&mut self) {
            self.0.send(Instant::now()).unwrap();
        }
    }

    #[test]
    fn the_alert_that_ends_a_session_rings_out() {
        let (tell, times) = mpsc::channel();
        let voice = Voice::start_on(Clips::English, || TimedSpeaker(tell));
        voice.sound(Alert::Fault);
        drop(voice);
        let [played, closed] = times.iter().collect::<Vec<_>>()[..] else { panic!() };
        assert!(closed - played >= Alert::Fault.samples().total_duration().unwrap());
    }

    #[test]
    fn a_recording_voice_keeps_what_it_was_asked_in_order() {
        let (voice, asked) = Voice::recording();
        voice.say_movement(ArmMovement::Lift, true);
        voice.sound(Alert::Warning);
        let phrases = [Phrase::LeaveHand, Phrase::Movement(ArmMovement::Lift)].map(Sound::Phrase);
        assert_eq!(asked.try_iter().collect::<Vec<_>>(), [phrases[0], phrases[1], Sound::Alert(Alert::Warning)]);
    }
}
