//! Cutting sequences into windows and adding windows up again: the halves of a convolution and of its transpose.

use std::ops::Range;

use super::{Matrix, Value, add_to, cells, cells_mut, from_cells};

/// Windows of `kernel` rows, one every `stride` rows, centred on sequences of `length` rows with zeros around them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Taps {
    pub(crate) length: usize,
    pub(crate) kernel: usize,
    pub(crate) stride: usize,
}

impl Taps {
    /// For each window, where its cells start among those of all windows, and which cells of the sequences they are.
    fn overlaps(self, sequences: usize, width: usize) -> impl Iterator<Item = (usize, Range<usize>)> {
        let Self { length, kernel, stride } = self;
        let (windows, padding) = (length / stride, (kernel - stride) / 2);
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
        let ((rows, width), source) = (sequences.dim(), cells(sequences));
        let mut windows = vec![0.0; rows / self.stride * self.kernel * width];
        for (tap, range) in self.overlaps(rows / self.length, width) {
            windows[tap..tap + range.len()].copy_from_slice(&source[range]);
        }
        from_cells(windows, self.kernel * width)
    }

    fn add_up(self, windows: &Matrix) -> Matrix {
        let (rows, width, source) = (windows.nrows() * self.stride, windows.ncols() / self.kernel, cells(windows));
        let mut sequences = vec![0.0; rows * width];
        for (tap, range) in self.overlaps(rows / self.length, width) {
            add_to(&mut sequences[range], &source[tap..]);
        }
        from_cells(sequences, width)
    }
}

impl Value<'_> {
    /// A row for each window.
    pub(crate) fn windows(&self, taps: Taps) -> Self {
        self.then(taps.cut(&self.matrix), move |slope| taps.add_up(&slope))
    }

    /// Each row of sequences of `length` rows, as a sum of itself and of its two neighbours at their own weight.
    /// A sequence's end is its own missing neighbour.
    pub(crate) fn blended(&self, length: usize, own: f32, neighbour: f32) -> Self {
        // The filter is symmetric, and so its own transpose.
        let blend = move |matrix: &Matrix| {
            let (width, mut blend) = (matrix.ncols(), matrix * own);
            let add = |sums: &mut [f32], terms: &[f32]| {
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += neighbour * term)
            };
            for (sums, sequence) in
                cells_mut(&mut blend).chunks_mut(length * width).zip(cells(matrix).chunks(length * width))
            {
                let last = sequence.len() - width;
                add(&mut sums[width..], sequence);
                add(&mut sums[..width], sequence);
                add(sums, &sequence[width..]);
                add(&mut sums[last..], &sequence[last..]);
            }
            blend
        };
        self.then(blend(&self.matrix), move |slope| blend(&slope))
    }

    /// The sequences that these windows add up to.
    pub(super) fn overlapped(&self, taps: Taps) -> Self {
        self.then(taps.add_up(&self.matrix), move |slope| taps.cut(&slope))
    }
}
