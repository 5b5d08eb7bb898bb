//! The computer's sound device.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use rodio::buffer::SamplesBuffer;
use rodio::cpal::traits::{DeviceTrait, HostTrait};
use rodio::cpal::{self, Device, ErrorKind};
use rodio::{DeviceSinkBuilder, MixerDeviceSink, Source};

/// Where sound comes out. No method may take long but `open`.
pub(super) trait Speaker {
    /// Tries to get a device, and says whether it has one.
    fn open(&mut self) -> bool;

    /// Whether it has a device, which has not failed since.
    fn is_open(&self) -> bool;

    /// Mixes `samples` into whatever is playing, after `delay`.
    fn play(&mut self, samples: SamplesBuffer, delay: Duration);
}

/// The system's default output, or else the first that works.
#[derive(Default)]
pub(super) struct SystemSpeaker {
    stream: Option<Stream>,
    last_device: Option<Device>,
}

struct Stream {
    sink: MixerDeviceSink,
    has_failed: Arc<AtomicBool>,
}

impl Stream {
    fn open(device: &Device) -> Option<Self> {
        let has_failed = Arc::new(AtomicBool::new(false));
        let failed = Arc::clone(&has_failed);
        let on_error = move |error: cpal::Error| {
            // After these three the stream plays on.
            if !matches!(error.kind(), ErrorKind::Xrun | ErrorKind::DeviceChanged | ErrorKind::RealtimeDenied) {
                failed.store(true, Ordering::Relaxed);
            }
        };
        let builder = DeviceSinkBuilder::from_device(device.clone()).ok()?.with_error_callback(on_error);
        let mut sink = builder.open_sink_or_fallback().ok()?;
        sink.log_on_drop(false);
        Some(Self { sink, has_failed })
    }
}

impl Speaker for SystemSpeaker {
    fn open(&mut self) -> bool {
        // Without a card, ALSA would fill the terminal with complaints that `SoundProblem` says better.
        #[cfg(target_os = "linux")]
        let _complaints = alsa::Output::local_error_handler();
        self.stream = None;
        let host = cpal::default_host();
        // Once a speaker has been lost, just any output would hide that: it may be a socket with nothing in it.
        let others = std::iter::once_with(|| match self.last_device.clone() {
            Some(device) => vec![device],
            None => host.output_devices().into_iter().flatten().filter(makes_sound).collect(),
        });
        let mut devices = host.default_output_device().into_iter().chain(others.flatten());
        if let Some((stream, device)) = devices.find_map(|device| Some((Stream::open(&device)?, device))) {
            (self.stream, self.last_device) = (Some(stream), Some(device));
        }
        self.is_open()
    }

    fn is_open(&self) -> bool {
        self.stream.as_ref().is_some_and(|stream| !stream.has_failed.load(Ordering::Relaxed))
    }

    fn play(&mut self, samples: SamplesBuffer, delay: Duration) {
        if let Some(stream) = &self.stream {
            stream.sink.mixer().add(samples.delay(delay));
        }
    }
}

fn makes_sound(device: &Device) -> bool {
    device.description().is_ok_and(|description| description.driver().is_some_and(|driver| driver != "null"))
}
