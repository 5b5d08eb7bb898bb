//! The parts of a convolution and of its transpose: cutting sequences into windows, and adding windows up again.

use std::ops::Range;

use super::tape::Value;
use crate::matrix::{Matrix, add_to, flat, flat_mut, from_flat};

pub(crate) const SMOOTHING: ThreeTapFilter = ThreeTapFilter { centre: 0.5, neighbour: 0.25 };
pub(crate) const SECOND_DIFFERENCE: ThreeTapFilter = ThreeTapFilter { centre: 2.0, neighbour: -1.0 };

/// A fixed, symmetric filter along time: the weight of a row itself, and that of each of its two neighbours.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ThreeTapFilter {
    centre: f32,
    neighbour: f32,
}

/// Windows of `kernel` rows, one every `stride` rows, centred on sequences of `length` rows with zeros around them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Taps {
    pub(crate) length: usize,
    pub(crate) kernel: usize,
    pub(crate) stride: usize,
}

impl Taps {
    /// For each window, where its values start among those of all windows, and which values of the sequences they are.
    fn overlaps(self, sequences: usize, width: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let Self { length, kernel, stride } = self;
        let windows = length / stride;
        let padding = (kernel - stride) / 2;
        (0..sequences).flat_map(move |sequence| {
            (0..windows).map(move |window| {
                let start = (window * stride).saturating_sub(padding);
                let end = (window * stride + kernel - padding).min(length);
                let tap = (sequence * windows + window) * kernel + start + padding - window * stride;
                (tap * width, (sequence * length + start) * width..(sequence * length + end) * width)
            })
        })
    }

    fn cut(self, sequences: &Matrix) -> Matrix {
        let (rows, width) = sequences.dim();
        let source = flat(sequences);
        let mut windows = vec![0.0; rows / self.stride * self.kernel * width];
        for (tap, range) in self.overlaps(rows / self.length, width) {
            windows[tap..tap + range.len()].copy_from_slice(&source[range]);
        }
        from_flat(windows, self.kernel * width)
    }

    fn add_up(self, windows: &Matrix) -> Matrix {
        let rows = windows.nrows() * self.stride;
        let width = windows.ncols() / self.kernel;
        let source = flat(windows);
        let mut sequences = vec![0.0; rows * width];
        for (tap, range) in self.overlaps(rows / self.length, width) {
            add_to(&mut sequences[range], &source[tap..]);
        }
        from_flat(sequences, width)
    }
}

impl Value<'_> {
    /// A row for each window.
    pub(crate) fn windows(&self, taps: Taps) -> Self {
        self.unary(taps.cut(&self.matrix), move |gradient| taps.add_up(&gradient))
    }

    /// Filters each of the sequences of `length` rows. A sequence's end stands in for its own missing neighbour.
    pub(crate) fn filtered(&self, length: usize, filter: ThreeTapFilter) -> Self {
        // The filter is symmetric, and so its own transpose.
        self.unary(filter.apply(&self.matrix, length), move |gradient| filter.apply(&gradient, length))
    }

    /// The sequences that these windows add up to.
    pub(super) fn overlap_add(&self, taps: Taps) -> Self {
        self.unary(taps.add_up(&self.matrix), move |gradient| taps.cut(&gradient))
    }
}

impl ThreeTapFilter {
    fn apply(self, matrix: &Matrix, length: usize) -> Matrix {
        let width = matrix.ncols();
        let add_neighbours = |sums: &mut [f32], neighbours: &[f32]| {
            for (sum, neighbour) in sums.iter_mut().zip(neighbours) {
                *sum += self.neighbour * neighbour;
            }
        };
        let mut result = matrix * self.centre;
        for (sums, sequence) in
            flat_mut(&mut result).chunks_mut(length * width).zip(flat(matrix).chunks(length * width))
        {
            let last_row = sequence.len() - width;
            // The row before, and then the row after.
            add_neighbours(&mut sums[width..], sequence);
            add_neighbours(&mut sums[..width], sequence);
            add_neighbours(sums, &sequence[width..]);
            add_neighbours(&mut sums[last_row..], &sequence[last_row..]);
        }
        result
    }
}
