//! What the voice's thread does: plays what it is asked to, and keeps trying to have a speaker.

use std::time::Duration;

use rodio::Source;

use super::clips::{Clips, Phrase};
use super::speaker::Speaker;
use super::tones::Alert;

const REOPEN_EVERY: Duration = Duration::from_secs(2);
const PAUSE_BETWEEN_PHRASES: Duration = Duration::from_millis(200);

/// Something to play.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sound {
    Phrase(Phrase),
    Alert(Alert),
}

/// Why something cannot be heard, with the remedy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::IntoStaticStr)]
pub(crate) enum SoundProblem {
    #[strum(to_string = "No sound device was found. Plug in a speaker, or say each cue aloud.")]
    NoSpeaker,
    #[strum(to_string = "The speaker has stopped, so cues and alarms make no sound. Plug it in again.")]
    SpeakerLost,
    #[strum(to_string = "This protocol has its own words and no clips. Say each cue aloud.")]
    NoClips,
    #[strum(to_string = "This protocol has no clips for the arm's movements. Say each one aloud.")]
    NoMovementClips,
}

/// Time is an argument, counted from any moment.
pub(super) struct Player<S> {
    speaker: S,
    clips: Clips,
    has_had_speaker: bool,
    next_opening: Duration,
    missing_clips: Option<SoundProblem>,
    speaks_until: Duration,
    /// When the last alert will have been heard to its end.
    pub(super) alerts_until: Duration,
}

impl<S: Speaker> Player<S> {
    pub(super) fn new(speaker: S, clips: Clips) -> Self {
        Self {
            speaker,
            missing_clips: matches!(clips, Clips::None).then_some(SoundProblem::NoClips),
            clips,
            has_had_speaker: false,
            next_opening: Duration::ZERO,
            speaks_until: Duration::ZERO,
            alerts_until: Duration::ZERO,
        }
    }

    /// Opens the speaker if there is none and a try is due. Says whether it tried, which may have taken a while.
    pub(super) fn keep_speaker(&mut self, now: Duration) -> bool {
        let is_due = !self.speaker.is_open() && now >= self.next_opening;
        if is_due {
            self.has_had_speaker |= self.speaker.open();
            self.next_opening = now + REOPEN_EVERY;
        }
        is_due
    }

    pub(super) fn play(&mut self, now: Duration, sound: Sound) {
        match sound {
            Sound::Phrase(phrase) => self.say(now, phrase),
            Sound::Alert(alert) if self.speaker.is_open() => {
                let samples = alert.samples();
                self.alerts_until = self.alerts_until.max(now + samples.total_duration().unwrap_or_default());
                self.speaker.play(samples, Duration::ZERO);
            }
            Sound::Alert(_) => {}
        }
    }

    fn say(&mut self, now: Duration, phrase: Phrase) {
        let clip = self.clips.get(phrase);
        if matches!(self.clips, Clips::Own(_)) {
            self.missing_clips = clip.is_none().then_some(SoundProblem::NoMovementClips);
        }
        let Some(clip) = clip.filter(|_| self.speaker.is_open()) else { return };
        // A cue marks a moment in the recording, so it never waits. Words about the arm wait their turn.
        let start = if matches!(phrase, Phrase::Cue(_)) { now } else { now.max(self.speaks_until) };
        self.speaks_until = start + clip.total_duration().unwrap_or_default() + PAUSE_BETWEEN_PHRASES;
        self.speaker.play(clip, start - now);
    }

    pub(super) fn problem(&self) -> Option<SoundProblem> {
        match (self.speaker.is_open(), self.has_had_speaker) {
            (true, _) => self.missing_clips,
            (false, true) => Some(SoundProblem::SpeakerLost),
            (false, false) => Some(SoundProblem::NoSpeaker),
        }
    }
}

#[cfg(test)]
mod tests {
    use regrasp_session::ArmMovement;
    use regrasp_signal::Intent;
    use rodio::buffer::SamplesBuffer;

    use super::*;

    const OPEN: Sound = Sound::Phrase(Phrase::Cue(Intent::Open));
    const REACH: Sound = Sound::Phrase(Phrase::Movement(ArmMovement::Reach));

    #[derive(Default)]
    struct FakeSpeaker {
        is_unplugged: bool,
        is_open: bool,
        /// The length and the delay of each sound.
        played: Vec<(Duration, Duration)>,
    }

    impl Speaker for FakeSpeaker {
        fn open(&mut self) -> bool {
            self.is_open = !self.is_unplugged;
            self.is_open
        }

        fn is_open(&self) -> bool {
            self.is_open
        }

        fn play(&mut self, samples: SamplesBuffer, delay: Duration) {
            self.played.push((samples.total_duration().unwrap(), delay));
        }
    }

    fn opened(clips: Clips) -> Player<FakeSpeaker> {
        let mut player = Player::new(FakeSpeaker::default(), clips);
        player.keep_speaker(Duration::ZERO);
        player
    }

    #[test]
    fn an_unplugged_speaker_is_a_problem_until_it_is_back_and_then_plays_again() {
        let (mut player, at) = (opened(Clips::English), Duration::from_secs);
        assert_eq!(player.problem(), None);
        (player.speaker.is_unplugged, player.speaker.is_open) = (true, false);
        player.keep_speaker(at(10));
        player.play(at(10), OPEN);
        assert_eq!(player.problem(), Some(SoundProblem::SpeakerLost));

        player.speaker.is_unplugged = false;
        player.keep_speaker(at(12));
        player.play(at(12), OPEN);
        assert_eq!((player.problem(), player.speaker.played.len()), (None, 1));
    }

    #[test]
    fn a_speaker_that_is_plugged_in_late_is_found() {
        let mut player = Player::new(FakeSpeaker { is_unplugged: true, ..Default::default() }, Clips::English);
        player.keep_speaker(Duration::ZERO);
        assert_eq!(player.problem(), Some(SoundProblem::NoSpeaker));
        player.speaker.is_unplugged = false;
        player.keep_speaker(REOPEN_EVERY);
        assert_eq!(player.problem(), None);
    }

    #[test]
    fn alerts_sound_when_a_protocol_has_its_own_words_and_no_clips() {
        let mut player = opened(Clips::None);
        [OPEN, REACH, Sound::Alert(Alert::Fault)].into_iter().for_each(|sound| player.play(Duration::ZERO, sound));
        assert_eq!(player.speaker.played, [(Alert::Fault.samples().total_duration().unwrap(), Duration::ZERO)]);
        assert_eq!(player.problem(), Some(SoundProblem::NoClips));
    }

    #[test]
    fn a_protocols_own_clips_are_not_mixed_with_english() {
        let mut player = opened(Clips::Own(vec![Alert::Warning.samples(); 3]));
        player.play(Duration::ZERO, REACH);
        assert_eq!((player.problem(), player.speaker.played.len()), (Some(SoundProblem::NoMovementClips), 0));
        player.play(Duration::ZERO, OPEN);
        assert_eq!((player.problem(), player.speaker.played.len()), (None, 1));
    }

    #[test]
    fn a_movement_waits_for_the_phrase_before_it_and_a_cue_never_waits() {
        let mut player = opened(Clips::English);
        [Sound::Phrase(Phrase::LeaveHand), REACH, OPEN]
            .into_iter()
            .for_each(|sound| player.play(Duration::ZERO, sound));
        let [(first_length, _), (_, movement_delay), (_, cue_delay)] = player.speaker.played[..] else { panic!() };
        assert_eq!((movement_delay, cue_delay), (first_length + PAUSE_BETWEEN_PHRASES, Duration::ZERO));
    }
}
