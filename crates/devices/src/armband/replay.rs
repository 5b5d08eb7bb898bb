//! A recording played as if it were an armband.

use std::time::Duration;

use regrasp_signal::{Format, Sample};

use super::{Armband, ArmbandEvent, age_after, samples_within};

/// Delivers recorded samples at their own rate, paced by the caller's clock.
#[derive(Debug)]
pub struct Replay {
    format: Format,
    samples: Vec<Sample>,
    next: usize,
    /// When playing last began, and from which sample. A wait forgets it, so that no backlog builds up.
    playing_since: Option<(Duration, usize)>,
    wait_at: usize,
    ended: bool,
}

impl Replay {
    /// A replay that starts at the first poll.
    pub fn new(format: Format, samples: Vec<Sample>) -> Self {
        Self { format, samples, next: 0, playing_since: None, wait_at: usize::MAX, ended: false }
    }
}

impl Armband for Replay {
    fn format(&self) -> Format {
        self.format
    }

    fn poll(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let (since, from) = *self.playing_since.get_or_insert((now, self.next));
        let elapsed = now.saturating_sub(since);
        let due = from.saturating_add(samples_within(self.format, elapsed) as usize);
        let end = due.min(self.wait_at).min(self.samples.len());

        let mut events = Vec::new();
        if end > self.next {
            events.push(ArmbandEvent::Samples {
                first: self.next as u64,
                samples: self.samples[self.next..end].to_vec(),
                age: age_after(self.format, (end - from) as u64, elapsed),
            });
            self.next = end;
        }
        if self.next >= self.wait_at {
            self.playing_since = None;
        }
        if self.next == self.samples.len() && !std::mem::replace(&mut self.ended, true) {
            events.push(ArmbandEvent::Ended);
        }
        events
    }

    fn wait_at(&mut self, index: Option<u64>) {
        self.wait_at = index.map_or(usize::MAX, |index| index as usize);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::ms;

    fn numbered(numbers: std::ops::Range<u16>) -> Vec<Sample> {
        numbers.map(|number| [f32::from(number); 8]).collect()
    }

    fn delivery(numbers: std::ops::Range<u16>, age_ms: u64) -> ArmbandEvent {
        ArmbandEvent::Samples { first: numbers.start.into(), samples: numbered(numbers), age: ms(age_ms) }
    }

    #[test]
    fn samples_come_at_their_own_rate_from_the_first_poll_and_then_end_once() {
        let mut replay = Replay::new(Format::MYO_ENVELOPE, numbered(0..5));
        assert_eq!(replay.poll(ms(7000)), []);
        assert_eq!(replay.poll(ms(7050)), [delivery(0..2, 10)]);
        assert_eq!(replay.poll(ms(7400)), [delivery(2..5, 300), ArmbandEvent::Ended]);
        assert_eq!(replay.poll(ms(7500)), []);
    }

    #[test]
    fn after_a_wait_it_carries_on_with_no_burst_and_fresh_samples() {
        let mut replay = Replay::new(Format::MYO_RAW, numbered(0..1000));
        replay.wait_at(Some(3));
        replay.poll(ms(0));
        assert_eq!(replay.poll(ms(20)), [delivery(0..3, 5)]);
        assert_eq!(replay.poll(ms(1000)), []);
        replay.wait_at(None);
        assert_eq!(replay.poll(ms(3000)), []);
        assert_eq!(replay.poll(ms(3010)), [delivery(3..5, 0)]);
    }
}
