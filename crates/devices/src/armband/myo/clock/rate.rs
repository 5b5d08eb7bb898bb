//! Notices a link that works but delivers too little.

use std::time::Duration;

use regrasp_signal::Format;

/// Long enough for a new connection to settle, and for bunching to average out.
const WINDOW: Duration = Duration::from_secs(5);
const POOR_SHARE: f64 = 0.9;
const GOOD_SHARE: f64 = 0.97;

/// Measures the delivered rate of one connection.
#[derive(Debug, Default)]
pub(super) struct RateMeter {
    window_start: Option<Duration>,
    samples: u64,
    has_warned: bool,
}

impl RateMeter {
    /// Counts samples that arrived. Gives a warning when the rate has become poor, and no more until it recovers.
    pub(super) fn count(&mut self, format: Format, arrived: Duration, samples: usize) -> Option<String> {
        let span = arrived.saturating_sub(*self.window_start.get_or_insert(arrived));
        self.samples += samples as u64;
        if span < WINDOW {
            return None;
        }
        let rate_hz = std::mem::take(&mut self.samples) as f64 / span.as_secs_f64();
        self.window_start = Some(arrived);
        self.has_warned &= rate_hz < GOOD_SHARE * format.rate_hz;
        let is_news = rate_hz < POOR_SHARE * format.rate_hz && !std::mem::replace(&mut self.has_warned, true);
        is_news.then(|| {
            format!(
                "The armband delivers only {rate_hz:.0} of its {:.0} samples a second. Bring it nearer, switch off \
                 other Bluetooth devices, or use the Myo's own dongle.",
                format.rate_hz
            )
        })
    }
}
