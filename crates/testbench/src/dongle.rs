//! A BLED112 with bands in range.

use std::time::Duration;

use crate::{FakeBand, Peer};

const ADVERTISE_EVERY: Duration = Duration::from_millis(50);
const WRONG_STATE: [u8; 2] = [0x81, 0x01];
const NOT_CONNECTED: [u8; 2] = [0x86, 0x01];
const OK: [u8; 2] = [0, 0];
/// Not zero, so that a driver which assumes the number fails.
const CONNECTION: u8 = 1;
const MYO_SERVICE_FIELD: [u8; 18] =
    [0x11, 0x06, 0x42, 0x48, 0x12, 0x4a, 0x7f, 0x2c, 0x48, 0x47, 0xb9, 0xde, 0x04, 0xa9, 0x01, 0x00, 0x06, 0xd5];

/// A dongle with room for one link. Its scan also hears a device that is named Myo and is none.
pub struct FakeDongle {
    bands: Vec<FakeBand>,
    linked: Option<FakeBand>,
    next_adverts: Option<Duration>,
    intervals: Vec<[u16; 2]>,
    unread: Vec<u8>,
    unsent: Vec<u8>,
}

impl FakeDongle {
    /// A dongle that can hear these bands, the first the loudest.
    pub fn new(bands: &[FakeBand]) -> Self {
        Self {
            bands: bands.to_vec(),
            linked: None,
            next_adverts: None,
            intervals: vec![],
            unread: vec![],
            unsent: vec![],
        }
    }

    /// The least and greatest connection interval asked for at each connect, in units of 1.25 ms.
    pub fn intervals(&self) -> Vec<[u16; 2]> {
        self.intervals.clone()
    }

    fn send(&mut self, kind: u8, class_and_id: [u8; 2], parts: &[&[u8]]) {
        let payload = parts.concat();
        self.unsent.extend([&[kind, payload.len() as u8], &class_and_id[..], &payload].concat());
    }

    fn advertise(&mut self, rssi: i8, address: &[u8], service: &[u8]) {
        let data = [&[2, 1, 6, 4, 9, b'M', b'y', b'o'], service].concat();
        self.send(0x80, [6, 0], &[&[rssi as u8, 0], address, &[0, 0xff, data.len() as u8], &data]);
    }

    fn run(&mut self, now: Duration) {
        let advertising = self.next_adverts.take_if(|due| *due <= now).is_some();
        if advertising {
            self.next_adverts = Some(now + ADVERTISE_EVERY);
            self.advertise(-30, &[9; 6], &[]);
        }
        for (rssi, band) in (0..).map(|place| -50 - 10 * place).zip(self.bands.clone()) {
            let notifications = band.band().run(now);
            for (handle, data) in notifications {
                self.send(0x80, [4, 5], &[&[CONNECTION], &handle.to_le_bytes(), &[1, data.len() as u8], &data]);
            }
            if advertising && band.band().is_advertising() {
                self.advertise(rssi, &address_of(&band), &MYO_SERVICE_FIELD);
            }
        }
        if self.linked.take_if(|band| !band.is_connected()).is_some() {
            self.send(0x80, [3, 4], &[&[CONNECTION, 0x08, 0x02]]);
        }
    }

    fn obey(&mut self, now: Duration, command: [u8; 2], payload: &[u8]) {
        let linked = self.linked.clone().filter(|_| payload.first() == Some(&CONNECTION));
        match (command, payload, linked) {
            ([6, 4], [], _) => {
                let result = self.next_adverts.take().map_or(WRONG_STATE, |_| OK);
                self.send(0, command, &[&result]);
            }
            ([6, 2], [1], _) => {
                let result = self.next_adverts.replace(now).map_or(OK, |_| WRONG_STATE);
                self.send(0, command, &[&result]);
            }
            ([6, 3], _, _) if self.next_adverts.is_some() || self.linked.is_some() => {
                self.send(0, command, &[&WRONG_STATE, &[0]]);
            }
            ([6, 3], [address @ .., 0, least, 0, greatest, 0, _, _, _, _], _) => {
                self.intervals.push([(*least).into(), (*greatest).into()]);
                self.send(0, command, &[&OK, &[CONNECTION]]);
                self.linked = self.bands.iter().find(|band| address_of(band) == address).cloned();
                self.linked.take_if(|band| !band.band().connect(now));
                if self.linked.is_some() {
                    self.send(0x80, [3, 0], &[&[CONNECTION, 5], address, &[0, *greatest, 0, 64, 0, 0, 0, 0xff]]);
                }
            }
            ([3, 0] | [4, 4] | [4, 5], [connection, ..], None) => {
                self.send(0, command, &[&[*connection], &NOT_CONNECTED])
            }
            ([3, 0], [_], Some(band)) => {
                band.drop_link();
                self.send(0, command, &[&[CONNECTION], &OK]);
                self.run(now);
            }
            ([4, 4], &[_, low, high], Some(band)) => {
                self.send(0, command, &[&[CONNECTION], &OK]);
                match band.band().read(u16::from_le_bytes([low, high])) {
                    Some(data) => self.send(0x80, [4, 5], &[&[CONNECTION, low, high, 0, data.len() as u8], &data]),
                    None => self.send(0x80, [4, 1], &[&[CONNECTION, 0x02, 0x04, low, high]]),
                }
            }
            ([4, 5], &[_, low, high, length, ref data @ ..], Some(band)) if usize::from(length) == data.len() => {
                let taken = band.band().write(u16::from_le_bytes([low, high]), data, true);
                self.send(0, command, &[&[CONNECTION], &OK]);
                self.send(0x80, [4, 1], &[&[CONNECTION], &if taken { OK } else { [0x03, 0x04] }, &[low, high]]);
            }
            _ => panic!("the dongle knows no command {command:02x?} with {payload:02x?}"),
        }
    }
}

fn address_of(band: &FakeBand) -> Vec<u8> {
    band.band().address.rsplit(':').map(|byte| u8::from_str_radix(byte, 16).expect("an address in hex")).collect()
}

impl Peer for FakeDongle {
    fn exchange(&mut self, now: Duration, bytes: &[u8]) -> Vec<u8> {
        self.run(now);
        self.unread.extend(bytes);
        while let [_, length, class, id, ref rest @ ..] = self.unread[..]
            && rest.len() >= length.into()
        {
            let payload: Vec<u8> = self.unread.drain(..4 + usize::from(length)).skip(4).collect();
            self.obey(now, [class, id], &payload);
        }
        std::mem::take(&mut self.unsent)
    }
}
