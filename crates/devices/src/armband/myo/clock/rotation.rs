//! Counts lost packets, and mends swapped ones, from the order in which the raw attributes take turns.

use std::time::Duration;

use super::super::gatt::{Packet, RAW_SLOTS};

/// A packet that fills the hole before the last one is its swapped twin if it comes this soon.
/// Had two more been lost instead, it would come 30 ms later.
const SWAP_WITHIN: Duration = Duration::from_millis(20);

/// A packet in its right order.
#[derive(Debug)]
pub(super) struct Ordered {
    pub arrived: Duration,
    /// Packets missing before it. A loss of four shows as none.
    pub lost_before: u8,
    pub packet: Packet,
}

#[derive(Debug, Default)]
pub(super) struct Rotation {
    expected: Option<u8>,
    /// Came one turn early, so the next packet decides between a loss and a swap.
    early: Option<(Duration, Packet)>,
}

impl Rotation {
    /// The packets whose place is now known.
    pub(super) fn push(&mut self, arrived: Duration, packet: Packet) -> Vec<Ordered> {
        let mut ordered = Vec::new();
        if let Some((early_at, early)) = self.early.take() {
            if self.skipped(&packet) == 0 && arrived.saturating_sub(early_at) < SWAP_WITHIN {
                return vec![self.accept(arrived, packet), self.accept(arrived, early)];
            }
            ordered.push(self.accept(early_at, early));
        }
        if self.skipped(&packet) == 1 {
            self.early = Some((arrived, packet));
        } else {
            ordered.push(self.accept(arrived, packet));
        }
        ordered
    }

    /// Gives up what is waiting. The next packet may have any slot.
    pub(super) fn finish(&mut self) -> Option<Ordered> {
        let last = self.early.take().map(|(arrived, packet)| self.accept(arrived, packet));
        self.expected = None;
        last
    }

    fn skipped(&self, packet: &Packet) -> u8 {
        packet.slot.zip(self.expected).map_or(0, |(slot, expected)| (slot + RAW_SLOTS - expected) % RAW_SLOTS)
    }

    fn accept(&mut self, arrived: Duration, packet: Packet) -> Ordered {
        let lost_before = self.skipped(&packet);
        self.expected = packet.slot.map(|slot| (slot + 1) % RAW_SLOTS);
        Ordered { arrived, lost_before, packet }
    }
}
