//! A Myo, as its GATT table shows it.

use std::collections::{BTreeSet, VecDeque};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

use regrasp_session::ArmMovement;
use regrasp_signal::Intent;

use crate::numbered_sample;
use crate::source::{SAMPLE_PERIOD, Source};
use crate::threads::lock;

const BATTERY: u16 = 0x11;
const FIRMWARE: u16 = 0x17;
const COMMAND: u16 = 0x19;
const IMU: u16 = 0x1c;
const RECTIFIED: u16 = 0x27;
const RAW: [u16; 4] = [0x2b, 0x2e, 0x31, 0x34];

/// A band that sends only what its mode and subscriptions allow, forgets both at a disconnect, and falls asleep
/// unless it is told not to with an acknowledged write. Clones are handles to the same band.
#[derive(Clone)]
pub struct FakeBand(Arc<Mutex<Band>>);

pub(crate) struct Band {
    pub address: String,
    source: Source,
    in_range: bool,
    silent: bool,
    flat_pod: Option<usize>,
    sleeps_after: Duration,
    keeps: Box<dyn FnMut(u32) -> bool + Send>,
    /// The band's own clock, in raw packets of two samples. It runs whether or not anyone listens.
    packet: u32,
    recent: VecDeque<[i8; 8]>,
    link: Option<Link>,
    connections: u32,
    commands: Vec<Vec<u8>>,
    sent: Vec<u8>,
}

/// What the band knows only while it is connected.
#[derive(Default)]
struct Link {
    since: Duration,
    subscribed: BTreeSet<u16>,
    emg_mode: u8,
    imu_mode: u8,
    never_sleeps: bool,
    frozen: bool,
}

impl FakeBand {
    /// The address of a band that has not been given another.
    pub const ADDRESS: &str = "D0:11:22:33:44:55";
    /// The charge that it reports.
    pub const BATTERY_PERCENT: u8 = 87;
    /// Its motion reading: upright and still.
    pub const IMU: [i16; 10] = [16384, 0, 0, 0, 0, 0, -2048, 0, 0, 0];

    /// A band whose raw sample number `n` is `samples(n)`.
    pub fn new(samples: impl FnMut(u32) -> [i8; 8] + Send + 'static) -> Self {
        Self::over(Source::Function(Box::new(samples)))
    }

    /// A band that sends [`numbered_sample`]s.
    pub fn numbered() -> Self {
        Self::new(numbered_sample)
    }

    /// A band on the simulated wearer with this seed.
    pub fn worn(seed: u64) -> Self {
        Self::over(Source::wearer(seed))
    }

    fn over(source: Source) -> Self {
        Self(Arc::new(Mutex::new(Band {
            address: Self::ADDRESS.into(),
            source,
            in_range: true,
            silent: false,
            flat_pod: None,
            sleeps_after: Duration::from_secs(30),
            keeps: Box::new(|_| true),
            packet: 0,
            recent: VecDeque::new(),
            link: None,
            connections: 0,
            commands: Vec::new(),
            sent: Vec::new(),
        })))
    }

    /// Gives it another address.
    pub fn at(self, address: &str) -> Self {
        self.band().address = address.into();
        self
    }

    /// Makes it fall asleep after this long instead of 30 s.
    pub fn sleeping_after(self, duration: Duration) -> Self {
        self.band().sleeps_after = duration;
        self
    }

    /// Shows its wearer a cue.
    pub fn show_cue(&self, cue: Option<Intent>) {
        let mut band = self.band();
        let number = 2 * band.packet;
        band.source.show_cue(number, cue);
    }

    /// Shows its wearer a movement of the arm.
    pub fn show_movement(&self, movement: Option<ArmMovement>) {
        let mut band = self.band();
        let number = 2 * band.packet;
        band.source.show_movement(number, movement);
    }

    /// Makes one pod, counted from 0, send zeros. `None` mends it.
    pub fn set_flat_pod(&self, pod: Option<usize>) {
        self.band().flat_pod = pod;
    }

    /// Stops or resumes all notifications with no event. It still connects and takes commands.
    pub fn set_silent(&self, silent: bool) {
        self.band().silent = silent;
    }

    /// Stops all notifications with no event, until the next connection.
    pub fn freeze_link(&self) {
        self.band().link.iter_mut().for_each(|link| link.frozen = true);
    }

    /// Disconnects, and advertises again.
    pub fn drop_link(&self) {
        self.band().disconnect();
    }

    /// Takes it out of range, which drops the link, or brings it back.
    pub fn set_in_range(&self, in_range: bool) {
        let mut band = self.band();
        band.in_range = in_range;
        band.link.take_if(|_| !in_range);
    }

    /// From now on, sends only the EMG of those 10 ms periods whose number `keeps` accepts.
    pub fn keep_packets(&self, keeps: impl FnMut(u32) -> bool + Send + 'static) {
        self.band().keeps = Box::new(keeps);
    }

    /// Whether a host is connected.
    pub fn is_connected(&self) -> bool {
        self.band().is_connected()
    }

    /// How often a host has connected.
    pub(crate) fn connections(&self) -> u32 {
        self.band().connections
    }

    /// Every command that it has been sent.
    pub fn commands(&self) -> Vec<Vec<u8>> {
        self.band().commands.clone()
    }

    /// Every raw sample that it has sent, a byte for each pod.
    pub fn sent(&self) -> Vec<u8> {
        self.band().sent.clone()
    }

    pub(crate) fn band(&self) -> MutexGuard<'_, Band> {
        lock(&self.0)
    }
}

impl Band {
    pub(crate) fn is_connected(&self) -> bool {
        self.link.is_some()
    }

    pub(crate) fn is_advertising(&self) -> bool {
        self.in_range && !self.is_connected()
    }

    pub(crate) fn connect(&mut self, now: Duration) -> bool {
        let accepts = self.is_advertising();
        if accepts {
            (self.link, self.connections) = (Some(Link { since: now, ..Link::default() }), self.connections + 1);
        }
        accepts
    }

    pub(crate) fn disconnect(&mut self) {
        self.link = None;
    }

    pub(crate) fn read(&self, handle: u16) -> Option<Vec<u8>> {
        match handle {
            BATTERY if self.is_connected() => Some(vec![FakeBand::BATTERY_PERCENT]),
            FIRMWARE if self.is_connected() => Some([1, 5, 1970, 2].map(u16::to_le_bytes).concat()),
            _ => None,
        }
    }

    /// Whether the write was taken.
    pub(crate) fn write(&mut self, handle: u16, bytes: &[u8], acknowledged: bool) -> bool {
        let Some(link) = &mut self.link else { return false };
        let notifies = |handle| [BATTERY, IMU, RECTIFIED].contains(&handle) || RAW.contains(&handle);
        match (handle, bytes) {
            (COMMAND, &[0x01, 3, emg, imu, _]) => (link.emg_mode, link.imu_mode) = (emg, imu),
            (COMMAND, &[0x09, 1, mode]) => link.never_sleeps = mode == 1 && acknowledged,
            (COMMAND, [0x03, 1, 1..=3]) => {}
            (COMMAND, other) => panic!("the command {other:02x?} could harm a real band"),
            (_, [1, 0]) if notifies(handle - 1) => drop(link.subscribed.insert(handle - 1)),
            _ => return false,
        }
        self.commands.extend((handle == COMMAND).then(|| bytes.to_vec()));
        true
    }

    /// Runs until `now`, and gives the notifications that were due, each with its handle.
    pub(crate) fn run(&mut self, now: Duration) -> Vec<(u16, Vec<u8>)> {
        self.link.take_if(|link| !link.never_sleeps && now.saturating_sub(link.since) >= self.sleeps_after);
        let mut due = Vec::new();
        while SAMPLE_PERIOD * 2 * (self.packet + 1) <= now {
            let packet = self.packet;
            self.packet += 1;
            let mut samples = [0, 1].map(|place| self.source.sample(2 * packet + place));
            if let Some(pod) = self.flat_pod {
                samples.iter_mut().for_each(|sample| sample[pod] = 0);
            }
            self.recent.extend(samples);
            self.recent.drain(..self.recent.len().saturating_sub(20));

            let Some(link) = self.link.as_ref().filter(|link| !link.frozen && !self.silent) else { continue };
            let (is_kept, at_50_hz) = ((self.keeps)(packet), packet % 2 == 1);
            let emg = match link.emg_mode {
                1 if is_kept && at_50_hz => Some((RECTIFIED, self.rectified())),
                2 | 3 if is_kept => {
                    Some((RAW[packet as usize % 4], samples.concat().iter().map(|&it| it as u8).collect()))
                }
                _ => None,
            };
            let imu = (link.imu_mode == 1 && at_50_hz).then(|| (IMU, FakeBand::IMU.map(i16::to_le_bytes).concat()));
            due.extend(emg.into_iter().chain(imu).filter(|(handle, _)| link.subscribed.contains(handle)));
        }
        self.sent.extend(due.iter().filter(|(handle, _)| RAW.contains(handle)).flat_map(|(_, bytes)| bytes));
        due
    }

    fn rectified(&self) -> Vec<u8> {
        let level = |pod: usize| self.recent.iter().map(|sample| u16::from(sample[pod].unsigned_abs())).sum::<u16>();
        (0..8).flat_map(|pod| (level(pod) * 21 / 20).to_le_bytes()).chain([0]).collect()
    }
}
