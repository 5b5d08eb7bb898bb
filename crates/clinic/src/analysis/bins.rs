//! The least, the greatest and the mean of some signals, over equal steps of the sample clock.

use std::ops::Range;

#[derive(Debug, Clone, Copy)]
struct Extent {
    low: f32,
    high: f32,
    sum: f32,
}

impl Extent {
    const EMPTY: Self = Self { low: f32::INFINITY, high: f32::NEG_INFINITY, sum: 0.0 };

    fn widen(&mut self, other: Self) {
        *self = Self { low: self.low.min(other.low), high: self.high.max(other.high), sum: self.sum + other.sum };
    }
}

#[derive(Debug, Clone)]
pub(super) struct Bins {
    span: Range<u64>,
    /// Samples in a bin.
    step: u64,
    signals: usize,
    /// Bin after bin, with an extent for each signal.
    extents: Vec<Extent>,
    /// How many readings fell in each bin.
    counts: Vec<u32>,
}

impl Bins {
    pub(super) fn new(span: Range<u64>, step: u64, signals: usize) -> Self {
        let bins = (span.end - span.start).div_ceil(step) as usize;
        Self { span, step, signals, extents: vec![Extent::EMPTY; bins * signals], counts: vec![0; bins] }
    }

    pub(super) fn step(&self) -> u64 {
        self.step
    }

    /// Takes the reading of every signal at a sample within the span.
    pub(super) fn add(&mut self, sample: u64, values: &[f32]) {
        self.widen(sample, values.iter().map(|&value| Extent { low: value, high: value, sum: value }), 1);
    }

    /// Coarser bins over part of the span. Both `span.start` and `step` must lie on the edges of these.
    pub(super) fn coarser(&self, span: Range<u64>, step: u64) -> Self {
        let mut coarser = Self::new(span.clone(), step, self.signals);
        for sample in span.step_by(self.step as usize) {
            let bin = self.bin_of(sample);
            coarser.widen(sample, self.extents[bin * self.signals..].iter().copied(), self.counts[bin]);
        }
        coarser
    }

    /// The first sample of each bin.
    pub(super) fn starts(&self) -> impl Iterator<Item = u64> + use<> {
        self.span.clone().step_by(self.step as usize)
    }

    /// For each bin, whether any of its samples had no reading.
    pub(super) fn incomplete(&self) -> Vec<bool> {
        let is_short = |(start, &count): (u64, &u32)| u64::from(count) < self.step.min(self.span.end - start);
        self.starts().zip(&self.counts).map(is_short).collect()
    }

    pub(super) fn lows(&self) -> Vec<Vec<Option<f32>>> {
        self.lanes(|extent, _| extent.low)
    }

    pub(super) fn highs(&self) -> Vec<Vec<Option<f32>>> {
        self.lanes(|extent, _| extent.high)
    }

    pub(super) fn means(&self) -> Vec<Vec<Option<f32>>> {
        self.lanes(|extent, count| extent.sum / count as f32)
    }

    fn lanes(&self, value: impl Fn(&Extent, u32) -> f32) -> Vec<Vec<Option<f32>>> {
        let lane = |signal| {
            let bins = self.extents.iter().skip(signal).step_by(self.signals).zip(&self.counts);
            bins.map(|(extent, &count)| Some(value(extent, count)).filter(|value| value.is_finite())).collect()
        };
        (0..self.signals).map(lane).collect()
    }

    fn bin_of(&self, sample: u64) -> usize {
        ((sample - self.span.start) / self.step) as usize
    }

    fn widen(&mut self, sample: u64, by: impl Iterator<Item = Extent>, readings: u32) {
        let bin = self.bin_of(sample);
        self.counts[bin] = self.counts[bin].saturating_add(readings);
        let extents = &mut self.extents[bin * self.signals..][..self.signals];
        extents.iter_mut().zip(by).for_each(|(extent, other)| extent.widen(other));
    }
}
