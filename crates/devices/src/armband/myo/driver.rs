//! Runs a connection over a radio on a thread of its own, and presents the result as an armband.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use regrasp_signal::Format;

use super::clock::SampleClock;
use super::connection::{Connection, Notice};
use super::gatt::Value;
use super::radio::{Advert, Radio};
use crate::{Armband, ArmbandEvent, DeviceError, TIMING};

/// How soon a time limit, a cancellation or a drop is noticed.
const TICK: Duration = Duration::from_millis(20);

#[derive(Debug, Default)]
struct Flags {
    closing: AtomicBool,
    /// Until the first poll, samples are dropped: nobody wants them, and they would pile up.
    polled: AtomicBool,
}

/// The thread that owns the radio. Dropping it closes the connection.
pub(super) struct Worker {
    epoch: Instant,
    notices: Receiver<(Duration, Notice)>,
    /// What came before the outcome, such as the battery's charge.
    early: Vec<(Duration, Notice)>,
    flags: Arc<Flags>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    /// Starts the connection and waits for its outcome.
    pub(super) fn start(
        radio: Box<dyn Radio>,
        connection: Connection,
        cancel: &AtomicBool,
    ) -> Result<(Self, Vec<Advert>), DeviceError> {
        let (epoch, flags, (sender, notices)) = (Instant::now(), Arc::new(Flags::default()), mpsc::channel());
        let (shared, span) = (flags.clone(), tracing::Span::current());
        let thread = thread::Builder::new()
            .name("myo".into())
            .spawn(move || span.in_scope(|| run(radio, connection, epoch, &shared, &sender)))
            .map_err(DeviceError::resources)?;
        let mut worker = Self { epoch, notices, early: Vec::new(), flags, thread: Some(thread) };
        while !cancel.load(Ordering::Relaxed) {
            match worker.notices.recv_timeout(TICK) {
                Ok((_, Notice::Outcome(outcome))) => return outcome.map(|bands| (worker, bands)),
                Ok(notice) => worker.early.push(notice),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(DeviceError::RadioSilent),
            }
        }
        Err(DeviceError::Cancelled)
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.flags.closing.store(true, Ordering::Relaxed);
        // The connection's own limits on closing bound this wait.
        if let Some(thread) = self.thread.take() {
            let _ = thread.join();
        }
    }
}

fn run(
    mut radio: Box<dyn Radio>,
    mut connection: Connection,
    epoch: Instant,
    flags: &Flags,
    notices: &Sender<(Duration, Notice)>,
) {
    let mut now = epoch.elapsed();
    loop {
        if flags.closing.load(Ordering::Relaxed) {
            connection.close();
        }
        if let Some(call) = connection.poll_call(now) {
            radio.begin(call);
        }
        while let Some(notice) = connection.poll_notice() {
            match &notice {
                Notice::Lost(cause) => tracing::info!("the armband was lost: {cause}"),
                Notice::Reconnected => tracing::info!("the armband is back"),
                _ => {}
            }
            let is_stream = matches!(notice, Notice::Value(Value::Emg(_) | Value::Imu(_)));
            if !is_stream || flags.polled.load(Ordering::Relaxed) {
                let _ = notices.send((now, notice));
            }
        }
        if connection.is_closed() {
            return;
        }
        // Time is that of the report in hand, so that this thread running late is not taken for a silent band.
        match radio.next(TICK) {
            Some((arrived, report)) => {
                now = now.max(arrived.saturating_duration_since(epoch));
                connection.handle_report(now, report);
            }
            None => now = epoch.elapsed(),
        }
    }
}

/// A Myo that is streaming.
pub(super) struct Myo {
    worker: Worker,
    format: Format,
    address: Option<String>,
    clock: SampleClock,
}

impl Myo {
    pub(super) fn new(worker: Worker, format: Format, address: Option<String>) -> Self {
        Self { worker, format, address, clock: SampleClock::new(format) }
    }
}

impl Armband for Myo {
    fn format(&self) -> Format {
        self.format
    }

    fn poll(&mut self, _now: Duration) -> Vec<ArmbandEvent> {
        let Worker { epoch, notices, early, flags, .. } = &mut self.worker;
        flags.polled.store(true, Ordering::Relaxed);
        let (now, mut events, mut newest) = (epoch.elapsed(), Vec::new(), None);
        for (arrived, notice) in early.drain(..).chain(notices.try_iter()) {
            match notice {
                Notice::Value(Value::Emg(packet)) => {
                    self.clock.handle_packet(arrived, packet);
                    newest = Some(arrived);
                }
                Notice::Value(Value::Imu(reading)) => {
                    events.push(ArmbandEvent::Imu { sample: self.clock.next_index(), reading });
                }
                Notice::Value(Value::Battery(percent)) => events.push(ArmbandEvent::Battery(percent)),
                Notice::Lost(cause) => {
                    self.clock.handle_interruption();
                    events.extend(self.clock.poll_events(now));
                    events.push(ArmbandEvent::Lost(cause.to_string()));
                }
                Notice::Reconnected => events.push(ArmbandEvent::Reconnected),
                Notice::Outcome(_) | Notice::Value(Value::Firmware(_)) => {}
            }
        }
        events.extend(self.clock.poll_events(now));
        tracing::trace!(target: TIMING, waited_us = newest.map(|at| epoch.elapsed().saturating_sub(at).as_micros()), "poll");
        events
    }

    fn age_margin(&self) -> Duration {
        self.clock.age_margin()
    }

    fn address(&self) -> Option<String> {
        self.address.clone()
    }
}
