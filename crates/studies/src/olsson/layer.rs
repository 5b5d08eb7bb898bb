//! A strided convolution or its transpose, with its derivatives.
//!
//! Signals are matrices with a row for each example and position, and a column for each unit of depth.

use std::ops::Range;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use rand::Rng;

use crate::Random;

/// Which positions of a fine grid each position of a coarser one is wired to.
#[derive(Clone)]
pub(super) struct Wiring {
    fine: usize,
    coarse: usize,
    kernel: usize,
    /// A kernel's worth for each coarse position.
    taps: Vec<usize>,
}

impl Wiring {
    /// Strides along one axis of a grid of samples by channels, and leaves `grid` as the coarser one.
    ///
    /// The kernel wraps round, as the pods do round the arm and as time does for a Fourier transform.
    pub(super) fn along(axis: usize, kernel: usize, stride: usize, grid: &mut [usize; 2]) -> Self {
        let (fine, length, lead) = (*grid, grid[axis], (kernel - stride) / 2);
        let kernel = kernel.min(length);
        grid[axis] = length.div_ceil(stride);
        let tap = |index: usize| {
            let mut place = [index / kernel / grid[1], index / kernel % grid[1]];
            place[axis] = (place[axis] * stride + index % kernel + lead * (length - 1)) % length;
            place[0] * fine[1] + place[1]
        };
        let coarse = grid[0] * grid[1];
        Self { fine: fine[0] * fine[1], coarse, kernel, taps: (0..coarse * kernel).map(tap).collect() }
    }

    /// One position, which makes a layer fully connected.
    pub(super) fn dense() -> Self {
        Self { fine: 1, coarse: 1, kernel: 1, taps: vec![0] }
    }

    /// Sets each coarse position's taps side by side.
    fn gather(&self, fine: &Array2<f32>) -> Array2<f32> {
        let (depth, examples) = (fine.ncols(), fine.nrows() / self.fine);
        let mut all = Vec::with_capacity(examples * self.taps.len() * depth);
        for example in flat(fine).chunks_exact(self.fine * depth) {
            if depth == 1 {
                all.extend(self.taps.iter().map(|&tap| example[tap]));
            } else {
                self.taps.iter().for_each(|tap| all.extend_from_slice(&example[tap * depth..][..depth]));
            }
        }
        matrix(all, self.kernel * depth)
    }

    /// The transpose of [`Self::gather`].
    fn scatter(&self, coarse: &Array2<f32>) -> Array2<f32> {
        let (depth, examples) = (coarse.ncols() / self.kernel, coarse.nrows() / self.coarse);
        let mut all = vec![0.0; examples * self.fine * depth];
        let sources = flat(coarse).chunks_exact(self.taps.len() * depth);
        for (example, source) in all.chunks_exact_mut(self.fine * depth).zip(sources) {
            if depth == 1 {
                self.taps.iter().zip(source).for_each(|(&tap, value)| example[tap] += value);
            } else {
                let taps = self.taps.iter().zip(source.chunks_exact(depth));
                taps.for_each(|(tap, values)| add(&mut example[tap * depth..][..depth], values));
            }
        }
        matrix(all, depth)
    }
}

/// A layer's wiring, and its place among the network's parameters: its weights, and then a bias for each output.
pub(super) struct Layer {
    wiring: Wiring,
    is_transposed: bool,
    shape: (usize, usize),
    pub(super) span: Range<usize>,
}

impl Layer {
    pub(super) fn new(wiring: Wiring, is_transposed: bool, [inputs, outputs]: [usize; 2], start: usize) -> Self {
        let shape = if is_transposed { (inputs, wiring.kernel * outputs) } else { (wiring.kernel * inputs, outputs) };
        Self { wiring, is_transposed, shape, span: start..start + shape.0 * shape.1 + outputs }
    }

    /// For one example.
    pub(super) fn multiplications(&self) -> usize {
        self.wiring.coarse * self.weight_count()
    }

    fn weight_count(&self) -> usize {
        self.shape.0 * self.shape.1
    }

    /// Glorot's uniform weights.
    pub(super) fn initialise(&self, parameters: &mut [f32], random: &mut Random) {
        let (rows, columns) = self.shape;
        let kernel = self.wiring.kernel;
        let fans = if self.is_transposed { kernel * rows + columns } else { rows + kernel * columns };
        let bound = (6.0 / fans as f32).sqrt();
        parameters[self.span.start..][..self.weight_count()].fill_with(|| random.random_range(-bound..bound));
    }

    fn parts<'a>(&self, parameters: &'a [f32]) -> (ArrayView2<'a, f32>, &'a [f32]) {
        let (weights, biases) = parameters[self.span.clone()].split_at(self.weight_count());
        (ArrayView2::from_shape(self.shape, weights).expect("the span holds the weights"), biases)
    }

    /// The output, and what the weights multiplied, which [`Self::backward`] needs.
    pub(super) fn forward(&self, parameters: &[f32], input: Array2<f32>) -> (Array2<f32>, Array2<f32>) {
        let (weights, biases) = self.parts(parameters);
        let factor = if self.is_transposed { input } else { self.wiring.gather(&input) };
        let product = product(factor.view(), weights);
        let mut output = if self.is_transposed { self.wiring.scatter(&product) } else { product };
        flat_mut(&mut output).chunks_exact_mut(biases.len()).for_each(|row| add(row, biases));
        (output, factor)
    }

    /// Adds to `gradient` the loss's slope by this layer's parameters, and gives its slope by the input if that is
    /// wanted.
    pub(super) fn backward(
        &self,
        parameters: &[f32],
        factor: &Array2<f32>,
        by_output: Array2<f32>,
        gradient: &mut [f32],
        wants_input: bool,
    ) -> Option<Array2<f32>> {
        let (by_weights, by_biases) = gradient[self.span.clone()].split_at_mut(self.weight_count());
        flat(&by_output).chunks_exact(by_biases.len()).for_each(|row| add(by_biases, row));
        let by_product = if self.is_transposed { self.wiring.gather(&by_output) } else { by_output };
        let mut by_weights = ArrayViewMut2::from_shape(self.shape, by_weights).expect("the span holds the weights");
        general_mat_mul(1.0, &factor.t(), &by_product, 1.0, &mut by_weights);
        let by_factor = wants_input.then(|| product(by_product.view(), self.parts(parameters).0.t()))?;
        Some(if self.is_transposed { by_factor } else { self.wiring.scatter(&by_factor) })
    }
}

/// Unlike `dot`, always row after row in memory.
fn product(left: ArrayView2<f32>, right: ArrayView2<f32>) -> Array2<f32> {
    let mut product = Array2::zeros((left.nrows(), right.ncols()));
    general_mat_mul(1.0, &left, &right, 0.0, &mut product);
    product
}

pub(super) fn add(sums: &mut [f32], values: &[f32]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

pub(super) fn matrix(values: Vec<f32>, columns: usize) -> Array2<f32> {
    Array2::from_shape_vec((values.len() / columns, columns), values).expect("the rows are whole")
}

/// The same values in rows of another length.
pub(super) fn reshaped(values: Array2<f32>, columns: usize) -> Array2<f32> {
    let rows = values.len() / columns;
    values.into_shape_with_order((rows, columns)).expect("the rows are whole")
}

pub(super) fn flat(values: &Array2<f32>) -> &[f32] {
    values.as_slice().expect("signals lie row after row")
}

pub(super) fn flat_mut(values: &mut Array2<f32>) -> &mut [f32] {
    values.as_slice_mut().expect("signals lie row after row")
}
