//! The Myo's attributes, commands and packets.

use regrasp_signal::{CHANNELS, Sample, Stream};
use uuid::Uuid;

use crate::Imu;

/// The one service that a Myo advertises. Its name is no guide, since anyone can change that.
pub(super) const ADVERTISED_SERVICE: Uuid = vendor_uuid(0x0001);
/// Raw packets take turns over this many attributes.
pub(super) const RAW_SLOTS: u8 = 4;

const fn vendor_uuid(short: u16) -> Uuid {
    Uuid::from_u128(0xd506_0000_a904_deb9_4748_2c7f_4a12_4842 | (short as u128) << 96)
}

/// A characteristic that the driver uses.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Attribute {
    Battery,
    Firmware,
    Command,
    Imu,
    Rectified,
    Raw(u8),
}

impl Attribute {
    fn all() -> impl Iterator<Item = Self> {
        let others = [Self::Battery, Self::Firmware, Self::Command, Self::Imu];
        others.into_iter().chain(Self::carrying(Stream::Envelope)).chain(Self::carrying(Stream::Raw))
    }

    /// The attributes on which `stream` arrives.
    pub(super) fn carrying(stream: Stream) -> Vec<Self> {
        match stream {
            Stream::Raw => (0..RAW_SLOTS).map(Self::Raw).collect(),
            Stream::Envelope => vec![Self::Rectified],
        }
    }

    pub(super) fn uuid(self) -> Uuid {
        match self {
            Self::Battery => btleplug::api::bleuuid::uuid_from_u16(0x2a19),
            Self::Firmware => vendor_uuid(0x0201),
            Self::Command => vendor_uuid(0x0401),
            Self::Imu => vendor_uuid(0x0402),
            Self::Rectified => vendor_uuid(0x0104),
            Self::Raw(slot) => vendor_uuid(0x0105 + 0x0100 * u16::from(slot)),
        }
    }

    /// The handle of its value. Notifications are switched on at the next one.
    pub(super) fn handle(self) -> u16 {
        match self {
            Self::Battery => 0x11,
            Self::Firmware => 0x17,
            Self::Command => 0x19,
            Self::Imu => 0x1c,
            Self::Rectified => 0x27,
            Self::Raw(slot) => 0x2b + 3 * u16::from(slot),
        }
    }

    pub(super) fn with_uuid(uuid: Uuid) -> Option<Self> {
        Self::all().find(|attribute| attribute.uuid() == uuid)
    }

    pub(super) fn with_handle(handle: u16) -> Option<Self> {
        Self::all().find(|attribute| attribute.handle() == handle)
    }
}

/// Every command that is ever sent. Others can put the band to sleep until it meets a cable, or alter it for good.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Command {
    /// This EMG stream with motion data, and the band's own classifier off.
    Start(Stream),
    Stop,
    NeverSleep,
    SleepNormally,
    Vibrate,
}

impl Command {
    pub(super) fn bytes(self) -> &'static [u8] {
        match self {
            Self::Start(Stream::Raw) => &[0x01, 3, 2, 1, 0],
            Self::Start(Stream::Envelope) => &[0x01, 3, 1, 1, 0],
            Self::Stop => &[0x01, 3, 0, 0, 0],
            Self::NeverSleep => &[0x09, 1, 1],
            Self::SleepNormally => &[0x09, 1, 0],
            Self::Vibrate => &[0x03, 1, 2],
        }
    }
}

/// The samples of one notification.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Packet {
    /// Its place in the raw stream's rotation. The rectified stream has none.
    pub slot: Option<u8>,
    pub samples: Vec<Sample>,
}

/// What an attribute's value means.
#[derive(Debug, Clone, PartialEq)]
pub(super) enum Value {
    Emg(Packet),
    Imu(Imu),
    Battery(u8),
    /// Major, minor and patch.
    Firmware([u16; 3]),
}

impl Value {
    /// Nothing, if the bytes cannot be a value of this attribute.
    pub(super) fn decode(attribute: Attribute, bytes: &[u8]) -> Option<Self> {
        let word = |index: usize| [bytes[2 * index], bytes[2 * index + 1]];
        Some(match (attribute, bytes.len()) {
            (Attribute::Raw(slot), 16) => {
                let samples = bytes.as_chunks::<CHANNELS>().0.iter();
                let samples = samples.map(|sample| sample.map(|byte| byte.cast_signed().into())).collect();
                Self::Emg(Packet { slot: Some(slot), samples })
            }
            (Attribute::Rectified, 16 | 17) => {
                let sample = std::array::from_fn(|pod| u16::from_le_bytes(word(pod)).into());
                Self::Emg(Packet { slot: None, samples: vec![sample] })
            }
            (Attribute::Imu, 20) => Self::Imu(std::array::from_fn(|index| i16::from_le_bytes(word(index)))),
            (Attribute::Battery, 1) if bytes[0] <= 100 => Self::Battery(bytes[0]),
            (Attribute::Firmware, 8) => Self::Firmware(std::array::from_fn(|index| u16::from_le_bytes(word(index)))),
            _ => return None,
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::seeded;

    #[test]
    fn raw_bytes_are_two_signed_samples_and_rectified_bytes_one_little_endian_sample() {
        let bytes = [[0x80, 0x01].repeat(4), [0xff, 0x02].repeat(4)].concat();
        let pairs = |even: f32, odd: f32| std::array::from_fn(|pod| [even, odd][pod % 2]);
        let raw = Packet { slot: Some(2), samples: vec![pairs(-128.0, 1.0), pairs(-1.0, 2.0)] };
        assert_eq!(Value::decode(Attribute::Raw(2), &bytes), Some(Value::Emg(raw)));

        let rectified = Packet { slot: None, samples: vec![[384., 384., 384., 384., 767., 767., 767., 767.]] };
        assert_eq!(Value::decode(Attribute::Rectified, &[bytes, vec![9]].concat()), Some(Value::Emg(rectified)));
    }

    proptest! {
        #![proptest_config(seeded())]

        #[test]
        fn any_bytes_are_decoded_only_at_the_right_length(bytes in prop::collection::vec(any::<u8>(), 0..24)) {
            let decoded = Attribute::all().filter_map(|attribute| Value::decode(attribute, &bytes)).count();
            let expected = match bytes.len() {
                1 => usize::from(bytes[0] <= 100),
                8 | 17 | 20 => 1,
                16 => 5,
                _ => 0,
            };
            prop_assert_eq!(decoded, expected);
        }
    }
}
