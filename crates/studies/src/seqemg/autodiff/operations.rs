//! The operations that treat every row alike, or every run of rows.

use std::ops::Range;
use std::rc::Rc;

use ndarray::linalg::general_mat_mul;

use super::{Matrix, Value, add_to, cells, from_cells, product, rows};

/// The slope of the activation below zero.
const LEAK: f32 = 0.2;

impl Value<'_> {
    /// Multiplies by `weights`, whose last row is the bias.
    pub(super) fn affine(&self, weights: &Self) -> Self {
        let (input, layer) = (self.matrix.clone(), weights.matrix.clone());
        let mut result = from_cells(cells(&layer)[layer.len() - layer.ncols()..].repeat(input.nrows()), layer.ncols());
        general_mat_mul(1.0, &*input, &rows(&layer, 0..input.ncols()), 1.0, &mut result);
        self.tape.record([self, weights], result, move |slope, needed| {
            let by_weights = || {
                let (by_factors, by_bias) = (product(input.t(), slope.view()), summed(&slope, slope.nrows()));
                from_cells([cells(&by_factors), cells(&by_bias)].concat(), slope.ncols())
            };
            [needed[0].then(|| product(slope.view(), rows(&layer, 0..input.ncols()).t())), needed[1].then(by_weights)]
        })
    }

    pub(crate) fn leaky_relu(&self) -> Self {
        let result = Rc::new(self.matrix.mapv(|value| if value > 0.0 { value } else { LEAK * value }));
        self.then(result.clone(), move |mut slope| {
            slope.zip_mut_with(&*result, |slope, &value| *slope *= if value > 0.0 { 1.0 } else { LEAK });
            slope
        })
    }

    pub(crate) fn exp(&self) -> Self {
        let result = Rc::new(self.matrix.mapv(f32::exp));
        self.then(result.clone(), move |slope| slope * &*result)
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        self.tape.record([self, other], &*self.matrix + &*other.matrix, |slope, needed| {
            [needed[0].then(|| slope.clone()), needed[1].then_some(slope)]
        })
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        let (left, right) = (self.matrix.clone(), other.matrix.clone());
        self.tape.record([self, other], &*left * &*right, move |slope, needed| {
            [needed[0].then(|| &slope * &*right), needed[1].then(|| slope * &*left)]
        })
    }

    /// Its columns, and then the other's.
    pub(crate) fn beside(&self, other: &Self) -> Self {
        let (left, right) = (self.matrix.ncols(), other.matrix.ncols());
        let mut joined = Vec::with_capacity(self.matrix.len() + other.matrix.len());
        for (own, others) in cells(&self.matrix).chunks(left).zip(cells(&other.matrix).chunks(right)) {
            joined.extend_from_slice(own);
            joined.extend_from_slice(others);
        }
        self.tape.record([self, other], from_cells(joined, left + right), move |slope, needed| {
            [needed[0].then(|| columns(&slope, 0..left)), needed[1].then(|| columns(&slope, left..left + right))]
        })
    }

    /// The same cells in rows of another width.
    pub(crate) fn reshaped(&self, columns: usize) -> Self {
        let before = self.matrix.ncols();
        let result = from_cells(cells(&self.matrix).to_vec(), columns);
        self.then(result, move |slope| from_cells(slope.into_raw_vec_and_offset().0, before))
    }

    /// Each row so many times over.
    pub(crate) fn repeated(&self, times: usize) -> Self {
        self.then(repeated(&self.matrix, times), move |slope| summed(&slope, times))
    }

    /// The sum of each run of so many rows.
    pub(super) fn summed(&self, rows: usize) -> Self {
        self.then(summed(&self.matrix, rows), move |slope| repeated(&slope, rows))
    }

    /// The mean of each run of so many rows.
    pub(crate) fn averaged(&self, rows: usize) -> Self {
        let share = (rows as f32).recip();
        self.then(summed(&self.matrix, rows) * share, move |slope| repeated(&(slope * share), rows))
    }

    /// The result of an operation on this value alone.
    pub(super) fn then(&self, result: impl Into<Rc<Matrix>>, rule: impl Fn(Matrix) -> Matrix + 'static) -> Self {
        self.tape.record([self], result, move |slope, _| [Some(rule(slope))])
    }
}

fn columns(matrix: &Matrix, range: Range<usize>) -> Matrix {
    let mut kept = Vec::with_capacity(matrix.nrows() * range.len());
    cells(matrix).chunks(matrix.ncols()).for_each(|row| kept.extend_from_slice(&row[range.clone()]));
    from_cells(kept, range.len())
}

fn repeated(matrix: &Matrix, times: usize) -> Matrix {
    let mut copies = Vec::with_capacity(matrix.len() * times);
    for row in cells(matrix).chunks(matrix.ncols()) {
        (0..times).for_each(|_| copies.extend_from_slice(row));
    }
    from_cells(copies, matrix.ncols())
}

fn summed(matrix: &Matrix, rows: usize) -> Matrix {
    let (width, mut sums) = (matrix.ncols(), vec![0.0; matrix.len() / rows]);
    for (sum, run) in sums.chunks_mut(width).zip(cells(matrix).chunks(rows * width)) {
        run.chunks(width).for_each(|row| add_to(sum, row));
    }
    from_cells(sums, width)
}
