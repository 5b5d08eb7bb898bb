//! Samples in: puts them on the session's sample clock, stores them, and watches their quality.

use std::collections::VecDeque;
use std::time::Duration;

use regrasp_devices::{Armband, ArmbandEvent};
use regrasp_session::{ArmMovement, Hazard, Moment};
use regrasp_signal::{
    CHANNELS, ChannelState, Contact, ContactMonitor, Envelope, Format, Frame, Intent, Sample, Stream,
};
use regrasp_store::{Entry, EventKind, ImuReading, Stamp};
use serde::Serialize;
use ts_rs::TS;

use super::log::Log;

/// Without samples for this long, the band counts as lost. The supervisor has stopped the motor well before.
const LOST_AFTER: Duration = Duration::from_secs(1);
/// Loss is shown over about this long.
const LOSS_WINDOW_S: f64 = 10.0;
/// Enough for the traces to survive a hiccup of the window.
const RECENT_S: f64 = 2.0;

/// The armband, as the therapist sees it.
#[derive(Debug, Clone, PartialEq, Serialize, TS)]
pub struct SignalView {
    /// The kind and rate of its samples.
    pub format: Format,
    /// The state of each pod.
    pub channels: [ChannelState; CHANNELS],
    /// The pods that the model does without.
    pub left_out: [bool; CHANNELS],
    /// The newest envelope.
    pub levels: Frame,
    /// The share of recent samples that were lost.
    pub lost_share: f64,
    /// Charge left, in percent.
    pub battery: Option<u8>,
    /// Why nothing can be recorded, with the remedy.
    pub problem: Option<String>,
    /// What the driver has to say of a poor link.
    pub warning: Option<String>,
}

/// One sample, with the frames that it completed.
pub(super) struct Arrival {
    pub(super) index: u64,
    pub(super) measured_at: Duration,
    pub(super) sample: Sample,
    pub(super) frames: Vec<Frame>,
}

pub(super) struct Feed {
    armband: Box<dyn Armband>,
    pub(super) format: Format,
    is_replay: bool,
    /// Where the armband's own clock starts on the session's, which a resumed session has already used.
    origin: u64,
    next: u64,
    newest_at: Option<Duration>,
    envelope: Envelope,
    monitor: ContactMonitor,
    contact: Option<Contact>,
    /// Pods whose contact does not matter, since no model reads them.
    pub(super) left_out: [bool; CHANNELS],
    levels: Frame,
    lost_share: f64,
    battery: Option<u8>,
    link_problem: Option<String>,
    warning: Option<String>,
    pub(super) recent: VecDeque<Sample>,
    pub(super) received: u64,
}

impl Feed {
    pub(super) fn new(armband: Box<dyn Armband>, origin: u64, is_replay: bool) -> Self {
        let format = armband.format();
        Self {
            armband,
            format,
            is_replay,
            origin,
            next: origin,
            newest_at: None,
            envelope: Envelope::new(format),
            monitor: ContactMonitor::new(format),
            contact: None,
            left_out: [false; CHANNELS],
            levels: Frame::default(),
            lost_share: 0.0,
            battery: None,
            link_problem: None,
            warning: None,
            recent: VecDeque::new(),
            received: 0,
        }
    }

    /// Everything that has arrived by `now`. A replay plays no further than `replay_limit`.
    pub(super) fn poll(&mut self, now: Duration, replay_limit: u64, log: &mut Log) -> Vec<Arrival> {
        self.armband.wait_at(Some(replay_limit));
        let mut arrivals = Vec::new();
        for event in self.armband.poll(now) {
            match event {
                ArmbandEvent::Samples { first, samples, age } => {
                    // The margin makes the supervisor cautious, and would only misplace cues.
                    let age = age.saturating_sub(self.armband.age_margin());
                    let count = samples.len() as u64;
                    for (offset, sample) in (0..).zip(samples) {
                        let older_by = Duration::from_secs_f64(self.format.seconds(count - 1 - offset));
                        let stamp =
                            Stamp { time: now.saturating_sub(age + older_by), sample: self.origin + first + offset };
                        arrivals.extend(self.accept(stamp, sample, log));
                    }
                }
                ArmbandEvent::Imu { sample, reading } => {
                    log.imu(ImuReading { sample: self.origin + sample, values: reading })
                }
                ArmbandEvent::Battery(percent) if self.battery.replace(percent) != Some(percent) => {
                    log.event(EventKind::Battery, percent);
                }
                ArmbandEvent::Warning(warning) => self.warning = Some(warning),
                ArmbandEvent::Lost(reason) => {
                    log.event(EventKind::ArmbandLost, &reason);
                    self.link_problem = Some(reason);
                }
                ArmbandEvent::Reconnected => {
                    log.event(EventKind::ArmbandBack, "");
                    (self.link_problem, self.warning) = (None, None);
                }
                ArmbandEvent::Battery(_) | ArmbandEvent::Ended => {}
            }
        }
        if !arrivals.is_empty() {
            self.contact = self.monitor.contact();
        }
        arrivals
    }

    fn accept(&mut self, stamp: Stamp, sample: Sample, log: &mut Log) -> Option<Arrival> {
        // A sample from before the newest would collide with a stored one.
        let lost = stamp.sample.checked_sub(self.next)?;
        if lost > 0 {
            log.write_at(self.next, Entry::Gap(lost));
        }
        let keep = 1.0 - 1.0 / (LOSS_WINDOW_S * self.format.rate_hz);
        self.lost_share = (1.0 - (1.0 - self.lost_share) * keep.powf(lost as f64)) * keep;
        log.sample(stamp, sample);
        (self.next, self.newest_at) = (stamp.sample + 1, Some(stamp.time));
        log.now.sample = self.next;

        self.monitor.push(&sample);
        if self.recent.len() as u64 >= self.format.samples(RECENT_S) {
            self.recent.pop_front();
        }
        self.recent.push_back(sample);
        self.received += 1;
        let frames: Vec<_> = self.envelope.push(&sample).collect();
        self.levels = frames.last().copied().unwrap_or(self.levels);
        let measured_at = stamp.time.saturating_sub(self.armband.age_margin());
        Some(Arrival { index: stamp.sample, measured_at, sample, frames })
    }

    pub(super) fn show_cue(&mut self, now: Duration, cue: Option<Intent>) {
        self.armband.show_cue(now, cue);
    }

    pub(super) fn expect_rehearsal(&mut self) {
        self.armband.expect_rehearsal();
    }

    pub(super) fn show_movement(&mut self, now: Duration, movement: Option<ArmMovement>) {
        self.armband.show_movement(now, movement);
    }

    pub(super) fn moment(&self, now: Duration) -> Moment {
        let behind = self.silent_for(now);
        Moment {
            time: now,
            received: self.next,
            measuring: self.next + (behind.as_secs_f64() * self.format.rate_hz) as u64,
        }
    }

    /// The state of the pods that are in use. The others count as good.
    pub(super) fn contact(&self) -> Contact {
        let Contact(pods) = self.contact.unwrap_or_default();
        Contact(std::array::from_fn(|pod| if self.left_out[pod] { ChannelState::Good } else { pods[pod] }))
    }

    /// How long a band that has been heard has sent nothing. A replay that waits is not silent.
    pub(super) fn silent_for(&self, now: Duration) -> Duration {
        self.newest_at.filter(|_| !self.is_replay).map_or(Duration::ZERO, |at| now.saturating_sub(at))
    }

    /// Whether a band has stopped sending. A replay that waits has not.
    pub(super) fn is_lost(&self, now: Duration) -> bool {
        !self.is_replay && self.newest_at.is_none_or(|at| now.saturating_sub(at) >= LOST_AFTER)
    }

    /// Why no recording should start now.
    pub(super) fn problem(&self, now: Duration) -> Option<String> {
        if self.is_replay {
            return None;
        }
        match self.contact.map(|_| self.contact()) {
            _ if self.link_problem.is_some() => self.link_problem.clone(),
            None => {
                Some("No EMG has come from the armband yet. Check that it is charged and near the computer.".into())
            }
            _ if self.is_lost(now) => Some(Hazard::StaleEmg.to_string()),
            Some(contact) if contact.is_railing() => Some(Hazard::Railing.to_string()),
            Some(contact) => contact.is_off_arm().then(|| Hazard::OffArm.to_string()),
        }
    }

    pub(super) fn view(&self, now: Duration) -> SignalView {
        // The rectified stream has no packet order to show its loss, so the driver's warning is all there is.
        let is_poor = self.lost_share > 0.02 || self.format.stream == Stream::Envelope;
        SignalView {
            format: self.format,
            channels: self.contact.unwrap_or_default().0,
            left_out: self.left_out,
            levels: self.levels,
            lost_share: self.lost_share,
            battery: self.battery,
            problem: self.problem(now),
            warning: self.warning.clone().filter(|_| is_poor),
        }
    }
}
