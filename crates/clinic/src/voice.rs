//! Speaks the cues, on a thread of its own so that nothing ever waits for a sound device.

use std::fs::File;
use std::io::{Cursor, Read};
use std::path::Path;
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::Duration;

use regrasp_session::{CueTexts, Protocol};
use regrasp_signal::Intent;
use rodio::buffer::SamplesBuffer;
use rodio::{DeviceSinkBuilder, MixerDeviceSink, Source};

use crate::ClinicError;

const BUILT_IN: [&[u8]; 3] = [
    include_bytes!("../../../assets/voice/relax.wav"),
    include_bytes!("../../../assets/voice/open.wav"),
    include_bytes!("../../../assets/voice/close.wav"),
];
const LONGEST_CLIP: Duration = Duration::from_secs(10);
const LARGEST_CLIP_BYTES: u64 = 16 << 20;

/// The sound of each intent. Empty when the protocol has its own words and no clips, since English would confuse.
#[derive(Clone)]
pub(crate) struct Clips(Vec<SamplesBuffer>);

impl Clips {
    /// The protocol's own clips, which lie beside its `file`, or else the built-in ones.
    pub(crate) fn of(protocol: &Protocol, file: Option<&Path>) -> Result<Self, ClinicError> {
        let folder = file.and_then(Path::parent).unwrap_or(Path::new(""));
        let load = |intent: Intent| {
            let (path, bytes) = match &protocol.clips {
                Some(clips) => {
                    let path = folder.join(clips.of(intent));
                    let mut bytes = Vec::new();
                    let read = File::open(&path).and_then(|file| file.take(LARGEST_CLIP_BYTES).read_to_end(&mut bytes));
                    (path, read.map(|_| bytes).map_err(|error| error.to_string()))
                }
                None => (intent.to_string().into(), Ok(BUILT_IN[intent.index()].to_vec())),
            };
            bytes.and_then(decode).map_err(|problem| ClinicError::Clip { path, problem })
        };
        if protocol.clips.is_none() && protocol.words != CueTexts::english() {
            return Ok(Self(Vec::new()));
        }
        Intent::ALL.into_iter().map(load).collect::<Result<_, _>>().map(Self)
    }
}

fn decode(wav: Vec<u8>) -> Result<SamplesBuffer, String> {
    let decoder = rodio::Decoder::new_wav(Cursor::new(wav)).map_err(|_| "it is not a WAV file")?;
    if decoder.total_duration().is_none_or(|length| length > LONGEST_CLIP) {
        return Err("it is too long".into());
    }
    Ok(SamplesBuffer::new(decoder.channels(), decoder.sample_rate(), decoder.collect::<Vec<_>>()))
}

/// Opens the default sound device.
pub(crate) fn open_speaker() -> Result<MixerDeviceSink, String> {
    // Without a card, ALSA would fill the terminal with complaints that the message below says better.
    #[cfg(target_os = "linux")]
    let _complaints = alsa::Output::local_error_handler();
    let mut speaker = DeviceSinkBuilder::open_default_sink()
        .map_err(|_| "No sound device was found. Plug in a speaker, or say each cue aloud.")?;
    speaker.log_on_drop(false);
    Ok(speaker)
}

/// The voice of one session.
#[derive(Debug)]
pub(crate) struct Voice {
    cues: mpsc::Sender<Intent>,
    problem: Arc<OnceLock<String>>,
}

impl Voice {
    /// A voice that says nothing, and has no complaint.
    pub(crate) fn silent() -> Self {
        Self { cues: mpsc::channel().0, problem: Arc::default() }
    }

    pub(crate) fn start(Clips(clips): Clips) -> Self {
        let (cues, to_say) = mpsc::channel::<Intent>();
        let problem = Arc::new(OnceLock::new());
        let found = Arc::clone(&problem);
        thread::spawn(move || {
            if clips.is_empty() {
                return found.set("This protocol has its own words and no clips. Say each cue aloud.".into());
            }
            let speaker = match open_speaker() {
                Ok(speaker) => speaker,
                Err(problem) => return found.set(problem),
            };
            // Cues shown while the device was opening are past.
            to_say.try_iter().for_each(drop);
            to_say.iter().for_each(|intent| speaker.mixer().add(clips[intent.index()].clone()));
            Ok(())
        });
        Self { cues, problem }
    }

    pub(crate) fn say(&self, intent: Intent) {
        // Without a device nobody listens, and `problem` says so.
        let _ = self.cues.send(intent);
    }

    /// Why cues are not spoken, if they are not.
    pub(crate) fn problem(&self) -> Option<&str> {
        self.problem.get().map(String::as_str)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_built_in_clip_is_a_short_word_that_starts_at_once() {
        for wav in BUILT_IN {
            let clip = decode(wav.to_vec()).unwrap();
            let per_ms = clip.sample_rate().get() as usize / 1000;
            assert!((250..1000).contains(&clip.total_duration().unwrap().as_millis()));
            assert!(clip.take(30 * per_ms).any(|sample| sample.abs() > 0.01));
        }
    }
}
