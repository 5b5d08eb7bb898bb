//! The recorded words: Regrasp's own English ones, or a protocol's.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::time::Duration;

use regrasp_session::{ArmMovement, CueTexts, Protocol};
use regrasp_signal::Intent;
use rodio::Source;
use rodio::buffer::SamplesBuffer;

use crate::error::ClinicError;

const LONGEST_CLIP: Duration = Duration::from_secs(10);
const LARGEST_CLIP_BYTES: u64 = 16 << 20;

/// Something to say.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Phrase {
    Cue(Intent),
    /// "Leave the hand as it is."
    LeaveHand,
    Movement(ArmMovement),
}

impl Phrase {
    fn english(self) -> &'static [u8] {
        macro_rules! clip {
            ($name:literal) => {
                include_bytes!(concat!("../../../../assets/voice/", $name, ".wav"))
            };
        }
        match self {
            Self::Cue(Intent::Relax) => clip!("relax"),
            Self::Cue(Intent::Open) => clip!("open"),
            Self::Cue(Intent::Close) => clip!("close"),
            Self::LeaveHand => clip!("leave_hand"),
            Self::Movement(ArmMovement::Reach) => clip!("reach"),
            Self::Movement(ArmMovement::Lift) => clip!("lift"),
            Self::Movement(ArmMovement::TurnPalm) => clip!("turn_palm"),
            Self::Movement(ArmMovement::BendWrist) => clip!("bend_wrist"),
            Self::Movement(ArmMovement::Carry) => clip!("carry"),
        }
    }
}

/// Where a session's words come from.
#[derive(Clone)]
pub(crate) enum Clips {
    English,
    /// The protocol's clip for each intent. It has none for the arm.
    Own(Vec<SamplesBuffer>),
    /// The protocol has its own words and no clips, and English would confuse.
    None,
}

impl Clips {
    /// The protocol's own clips, which lie beside its `file`, or else the built-in ones.
    pub(crate) fn of(protocol: &Protocol, file: Option<&Path>) -> Result<Self, ClinicError> {
        let Some(names) = &protocol.clips else {
            return Ok(if protocol.words == CueTexts::english() { Self::English } else { Self::None });
        };
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
        let load = |intent| {
            let path = folder.join(names.of(intent));
            read(&path).map_err(|problem| ClinicError::Clip { path, problem: problem.to_string() })
        };
        Intent::ALL.into_iter().map(load).collect::<Result<_, _>>().map(Self::Own)
    }

    pub(super) fn get(&self, phrase: Phrase) -> Option<SamplesBuffer> {
        match (self, phrase) {
            (Self::English, _) => decode(phrase.english().to_vec()).ok(),
            (Self::Own(clips), Phrase::Cue(intent)) => clips.get(intent.index()).cloned(),
            _ => None,
        }
    }
}

#[derive(Debug, thiserror::Error)]
enum ClipError {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error("it is not a WAV file")]
    NotWav,
    #[error("it is too long")]
    TooLong,
}

fn read(path: &Path) -> Result<SamplesBuffer, ClipError> {
    let mut wav = Vec::new();
    File::open(path)?.take(LARGEST_CLIP_BYTES).read_to_end(&mut wav)?;
    decode(wav)
}

fn decode(wav: Vec<u8>) -> Result<SamplesBuffer, ClipError> {
    let decoder = rodio::Decoder::new_wav(Cursor::new(wav)).map_err(|_| ClipError::NotWav)?;
    if decoder.total_duration().is_none_or(|length| length > LONGEST_CLIP) {
        return Err(ClipError::TooLong);
    }
    Ok(SamplesBuffer::new(decoder.channels(), decoder.sample_rate(), decoder.collect::<Vec<_>>()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_starts_at_once(phrase: Phrase, longest_ms: u128) {
        let clip = Clips::English.get(phrase).unwrap();
        let per_ms = clip.sample_rate().get() as usize / 1000;
        assert!((250..longest_ms).contains(&clip.total_duration().unwrap().as_millis()), "{phrase:?}");
        assert!(clip.take(30 * per_ms).any(|sample| sample.abs() > 0.01), "{phrase:?}");
    }

    #[test]
    fn each_built_in_clip_is_a_short_word_that_starts_at_once() {
        Intent::ALL.into_iter().for_each(|intent| assert_starts_at_once(Phrase::Cue(intent), 1000));
    }

    #[test]
    fn each_movement_has_a_short_phrase_of_its_own() {
        let phrases: Vec<_> = ArmMovement::ALL.into_iter().map(Phrase::Movement).chain([Phrase::LeaveHand]).collect();
        for (index, &phrase) in phrases.iter().enumerate() {
            assert_starts_at_once(phrase, 2000);
            assert!(phrases[..index].iter().all(|earlier| earlier.english() != phrase.english()));
        }
    }
}
