//! Gives each sample its index and its age. Packets carry neither a counter nor a time.
//!
//! Indices come from counting. The host's clock then says when index zero was measured: never later than the
//! promptest packet allows, and creeping forwards so that a slow band does not seem to fall behind. Packets that are
//! late by that reckoning are held for a moment. If the stream catches up, they were delayed. If it goes on at its
//! usual pace and stays behind, the difference was lost, and becomes a gap in front of them.

mod rate;
mod rotation;
#[cfg(test)]
mod tests;

use std::time::Duration;

use regrasp_signal::{Format, Sample};

use self::rate::RateMeter;
use self::rotation::{Ordered, Rotation};
use super::gatt::{Packet, RAW_SLOTS};
use crate::ArmbandEvent;

/// How much slower than its nominal rate a band may run. Public recordings are 0.15% to 0.6% slow.
const MAX_DRIFT: f64 = 0.01;
/// No more time than this counts towards drift at once, so that a long backlog cannot make old samples look young.
const LONGEST_CREEP_S: f64 = 0.25;
/// Less than the 40 ms of the smallest loss that the rotation cannot show.
const LATE_S: f64 = 0.03;
/// How long late packets are watched before they are judged.
const WATCH_S: f64 = 0.08;
/// Lateness that falls by this much while it is watched is a backlog draining. Bunching alone moves it by 10 ms.
const DRAINING_S: f64 = 0.012;
/// Packets closer together than this came in one bunch.
const BUNCH_S: f64 = 0.003;

/// A queue that keeps growing looks just like repeated loss, and would pass old samples off as fresh. So each loss
/// that only the clock vouches for adds to a doubt, which fades, and which counts as age once it is large.
const DOUBT_PER_LOSS_S: f64 = 0.1;
const DOUBT_FADES: f64 = 0.05;
const DOUBT_COUNTS_S: f64 = 0.2;
const MAX_DOUBT_S: f64 = 0.5;

#[derive(Debug)]
struct Counted {
    first: u64,
    samples: Vec<Sample>,
    arrived_s: f64,
}

impl Counted {
    fn end(&self) -> u64 {
        self.first + self.samples.len() as u64
    }
}

/// The sample clock of one band, through gaps and reconnects.
#[derive(Debug)]
pub(super) struct SampleClock {
    format: Format,
    rotation: Rotation,
    rate: RateMeter,
    /// When sample zero began, on the host's clock.
    origin_s: Option<f64>,
    last_arrival_s: f64,
    last_timely_s: f64,
    next: u64,
    interrupted: bool,
    doubt_s: f64,
    /// The doubt that was counted into the newest age.
    margin_s: f64,
    held: Vec<Counted>,
    /// Runs of samples whose place is settled, each with the time at which its newest was measured.
    placed: Vec<(Counted, f64)>,
    warning: Option<String>,
}

impl SampleClock {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            rotation: Rotation::default(),
            rate: RateMeter::default(),
            origin_s: None,
            last_arrival_s: 0.0,
            last_timely_s: 0.0,
            next: 0,
            interrupted: false,
            doubt_s: 0.0,
            margin_s: 0.0,
            held: Vec::new(),
            placed: Vec::new(),
            warning: None,
        }
    }

    /// The index that the next sample will have if none is lost.
    pub(super) fn next_index(&self) -> u64 {
        self.next
    }

    /// How much older than its best estimate the newest sample was said to be.
    pub(super) fn age_margin(&self) -> Duration {
        Duration::from_secs_f64(self.margin_s)
    }

    pub(super) fn handle_packet(&mut self, arrived: Duration, packet: Packet) {
        self.warning = self.rate.count(self.format, arrived, packet.samples.len()).or(self.warning.take());
        for ordered in self.rotation.push(arrived, packet) {
            self.count(ordered);
        }
    }

    /// The link is gone. Whatever comes next is placed by the host's clock alone.
    pub(super) fn handle_interruption(&mut self) {
        if let Some(last) = self.rotation.finish() {
            self.count(last);
        }
        self.place_held();
        (self.interrupted, self.doubt_s, self.rate) = (true, 0.0, RateMeter::default());
    }

    /// The samples placed since the last call, aged as of `now`, and any warning.
    pub(super) fn poll_events(&mut self, now: Duration) -> Vec<ArmbandEvent> {
        let runs = self.placed.drain(..).map(|(Counted { first, samples, .. }, measured_s)| {
            let age = Duration::try_from_secs_f64(now.as_secs_f64() - measured_s).unwrap_or_default();
            ArmbandEvent::Samples { first, samples, age }
        });
        runs.chain(self.warning.take().map(ArmbandEvent::Warning)).collect()
    }

    fn count(&mut self, Ordered { arrived, lost_before, packet }: Ordered) {
        let (arrived_s, length) = (arrived.as_secs_f64(), packet.samples.len() as u64);
        let elapsed_s = (arrived_s - std::mem::replace(&mut self.last_arrival_s, arrived_s)).max(0.0);
        self.doubt_s = (self.doubt_s - DOUBT_FADES * elapsed_s).max(0.0);
        if elapsed_s >= BUNCH_S {
            self.judge_held(length * packet.slot.map_or(1, |_| RAW_SLOTS.into()));
        }

        let began_s = arrived_s - self.format.seconds(length);
        let origin_s = *self.origin_s.get_or_insert(began_s);
        if std::mem::take(&mut self.interrupted) {
            self.next = self.next.max(self.format.samples(began_s - origin_s));
        }
        let counted =
            Counted { first: self.next + u64::from(lost_before) * length, samples: packet.samples, arrived_s };
        self.next = counted.end();

        let lateness_s = self.lateness_s(&counted);
        self.held.push(counted);
        if lateness_s < LATE_S {
            let since_s = arrived_s - std::mem::replace(&mut self.last_timely_s, arrived_s);
            self.origin_s = Some(origin_s + lateness_s.min(MAX_DRIFT * since_s.clamp(0.0, LONGEST_CREEP_S)));
            self.place_held();
        }
    }

    /// Decides between loss and delay, once the held packets have been watched for long enough.
    /// A loss that the rotation did not show is a whole number of `unit` samples.
    fn judge_held(&mut self, unit: u64) {
        let (Some(first), Some(last)) = (self.held.first(), self.held.last()) else { return };
        if last.arrived_s - first.arrived_s < WATCH_S {
            return;
        }
        let early_until_s = first.arrived_s + WATCH_S / 4.0;
        let (early, late) = self.held.split_at(self.held.partition_point(|held| held.arrived_s < early_until_s));
        let least_s = |part: &[Counted]| part.iter().map(|counted| self.lateness_s(counted)).fold(f64::MAX, f64::min);
        let (early_s, late_s) = (least_s(early), least_s(late));
        if late_s > early_s - DRAINING_S {
            let lost = unit * (late_s / self.format.seconds(unit)).round() as u64;
            // A packet that is less late than the loss is long cannot have come after it.
            let is_before =
                |counted: &Counted| self.lateness_s(counted) < self.format.seconds(lost - unit.min(lost) / 2);
            let after = early.iter().rposition(is_before).map_or(0, |last| last + 1);
            self.held[after..].iter_mut().for_each(|counted| counted.first += lost);
            self.next += lost;
            self.doubt_s = (self.doubt_s + self.format.seconds(lost).min(DOUBT_PER_LOSS_S)).min(MAX_DOUBT_S);
        }
        self.place_held();
    }

    fn measured_s(&self, counted: &Counted) -> f64 {
        self.origin_s.unwrap_or_default() + self.format.seconds(counted.end())
    }

    fn lateness_s(&self, counted: &Counted) -> f64 {
        counted.arrived_s - self.measured_s(counted)
    }

    fn place_held(&mut self) {
        for counted in std::mem::take(&mut self.held) {
            self.margin_s = if self.doubt_s >= DOUBT_COUNTS_S { self.doubt_s } else { 0.0 };
            let measured_s = self.measured_s(&counted).min(counted.arrived_s) - self.margin_s;
            match self.placed.last_mut() {
                Some((run, newest_s)) if run.end() == counted.first => {
                    run.samples.extend(counted.samples);
                    *newest_s = measured_s;
                }
                _ => self.placed.push((counted, measured_s)),
            }
        }
    }
}
