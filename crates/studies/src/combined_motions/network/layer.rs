//! A strided convolution or its transpose, with its gradients.
//!
//! A signal is a matrix with a row for each example and position, and a column for each feature map. A convolution is
//! a matrix product, after the positions under each kernel have been gathered into one row (im2col).

use std::ops::Range;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, ArrayViewMut2};
use rand::Rng;

use crate::Random;
use crate::matrix::{add_to, flat, flat_mut, from_flat, product};

/// Which positions of a fine grid lie under the kernel at each position of a coarser one.
#[derive(Clone)]
pub(super) struct Connectivity {
    /// The number of positions in each grid.
    fine: usize,
    coarse: usize,
    kernel: usize,
    /// Fine positions: `kernel` of them for each coarse position.
    taps: Vec<usize>,
}

impl Connectivity {
    /// Strides along one axis of a grid of samples by channels, and leaves `grid` as the coarser one.
    ///
    /// The kernel wraps round, as the pods do round the arm and as time does for a Fourier transform.
    pub(super) fn along(axis: usize, kernel: usize, stride: usize, grid: &mut [usize; 2]) -> Self {
        let fine = *grid;
        let length = fine[axis];
        let padding = (kernel - stride) / 2;
        let kernel = kernel.min(length);
        grid[axis] = length.div_ceil(stride);
        let coarse = *grid;

        // Going on by this much is going back by the padding, as the axis wraps round.
        let back = padding * (length - 1);
        let mut taps = Vec::new();
        for sample in 0..coarse[0] {
            for channel in 0..coarse[1] {
                for offset in 0..kernel {
                    let mut position = [sample, channel];
                    position[axis] = (position[axis] * stride + offset + back) % length;
                    taps.push(position[0] * fine[1] + position[1]);
                }
            }
        }
        Self { fine: fine[0] * fine[1], coarse: coarse[0] * coarse[1], kernel, taps }
    }

    /// One position, which makes a layer fully connected.
    pub(super) fn dense() -> Self {
        Self { fine: 1, coarse: 1, kernel: 1, taps: vec![0] }
    }

    /// Sets the values under each coarse position's kernel side by side in one row.
    fn gather(&self, fine: &Array2<f32>) -> Array2<f32> {
        let depth = fine.ncols();
        let examples = fine.nrows() / self.fine;
        let mut all = Vec::with_capacity(examples * self.taps.len() * depth);
        for example in flat(fine).chunks_exact(self.fine * depth) {
            if depth == 1 {
                all.extend(self.taps.iter().map(|&tap| example[tap]));
            } else {
                for tap in &self.taps {
                    all.extend_from_slice(&example[tap * depth..][..depth]);
                }
            }
        }
        from_flat(all, self.kernel * depth)
    }

    /// The transpose of [`Self::gather`].
    fn scatter(&self, coarse: &Array2<f32>) -> Array2<f32> {
        let depth = coarse.ncols() / self.kernel;
        let examples = coarse.nrows() / self.coarse;
        let mut all = vec![0.0; examples * self.fine * depth];
        let sources = flat(coarse).chunks_exact(self.taps.len() * depth);
        for (example, source) in all.chunks_exact_mut(self.fine * depth).zip(sources) {
            if depth == 1 {
                for (&tap, value) in self.taps.iter().zip(source) {
                    example[tap] += value;
                }
            } else {
                for (tap, values) in self.taps.iter().zip(source.chunks_exact(depth)) {
                    add_to(&mut example[tap * depth..][..depth], values);
                }
            }
        }
        from_flat(all, depth)
    }
}

/// A layer's connectivity, and its place among the network's parameters: its weights, and then a bias for each output.
pub(super) struct Layer {
    connectivity: Connectivity,
    is_transposed: bool,
    /// Of the matrix of weights.
    shape: (usize, usize),
    pub(super) span: Range<usize>,
}

impl Layer {
    pub(super) fn new(
        connectivity: Connectivity,
        is_transposed: bool,
        [inputs, outputs]: [usize; 2],
        start: usize,
    ) -> Self {
        let shape = if is_transposed {
            (inputs, connectivity.kernel * outputs)
        } else {
            (connectivity.kernel * inputs, outputs)
        };
        Self { connectivity, is_transposed, shape, span: start..start + shape.0 * shape.1 + outputs }
    }

    /// For one example.
    pub(super) fn multiplications(&self) -> usize {
        self.connectivity.coarse * self.weight_count()
    }

    fn weight_count(&self) -> usize {
        self.shape.0 * self.shape.1
    }

    /// Glorot's uniform weights.
    pub(super) fn initialise(&self, parameters: &mut [f32], random: &mut Random) {
        let (rows, columns) = self.shape;
        let kernel = self.connectivity.kernel;
        let fans = if self.is_transposed { kernel * rows + columns } else { rows + kernel * columns };
        let bound = (6.0 / fans as f32).sqrt();
        parameters[self.span.start..][..self.weight_count()].fill_with(|| random.random_range(-bound..bound));
    }

    fn parts<'a>(&self, parameters: &'a [f32]) -> (ArrayView2<'a, f32>, &'a [f32]) {
        let (weights, biases) = parameters[self.span.clone()].split_at(self.weight_count());
        (ArrayView2::from_shape(self.shape, weights).expect("the span holds the weights"), biases)
    }

    /// The output, and the operand that the weights multiplied, which [`Self::backward`] needs.
    pub(super) fn forward(&self, parameters: &[f32], input: Array2<f32>) -> (Array2<f32>, Array2<f32>) {
        let (weights, biases) = self.parts(parameters);
        let operand = if self.is_transposed { input } else { self.connectivity.gather(&input) };
        let product = product(operand.view(), weights);
        let mut output = if self.is_transposed { self.connectivity.scatter(&product) } else { product };
        for row in flat_mut(&mut output).chunks_exact_mut(biases.len()) {
            add_to(row, biases);
        }
        (output, operand)
    }

    /// Adds this layer's part to the `gradient` of all parameters, and gives the gradient of the input if it is wanted.
    pub(super) fn backward(
        &self,
        parameters: &[f32],
        operand: &Array2<f32>,
        output_gradient: Array2<f32>,
        gradient: &mut [f32],
        wants_input: bool,
    ) -> Option<Array2<f32>> {
        let (weight_gradient, bias_gradient) = gradient[self.span.clone()].split_at_mut(self.weight_count());
        for row in flat(&output_gradient).chunks_exact(bias_gradient.len()) {
            add_to(bias_gradient, row);
        }
        let product_gradient =
            if self.is_transposed { self.connectivity.gather(&output_gradient) } else { output_gradient };
        let mut weight_gradient =
            ArrayViewMut2::from_shape(self.shape, weight_gradient).expect("the span holds the weights");
        general_mat_mul(1.0, &operand.t(), &product_gradient, 1.0, &mut weight_gradient);
        let operand_gradient = wants_input.then(|| product(product_gradient.view(), self.parts(parameters).0.t()))?;
        Some(if self.is_transposed { operand_gradient } else { self.connectivity.scatter(&operand_gradient) })
    }
}
