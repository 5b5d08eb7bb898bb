//! Gradients of small sequence networks, on plain arrays.
//!
//! A study trains dozens of recurrent networks, whose steps are too small to repay burn's cost for each operation.
//! Here a whole recurrence is one operation. A matrix holds sequences of equal length one after another, with a row for
//! each moment and a column for each feature.

mod network;
mod operations;
mod optimiser;
mod recurrence;
#[cfg(test)]
mod tests;
mod windows;

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView2, Axis};

pub(super) use network::{Network, Weights};
pub(super) use optimiser::{Descent, Optimiser};
pub(super) use windows::Taps;

/// Always laid out row by row.
pub(super) type Matrix = Array2<f32>;

/// From the slope of a loss by an operation's result, gives the slope by each operand that is marked as needed.
type Rule = Box<dyn Fn(Matrix, &[bool]) -> Vec<Option<Matrix>>>;

struct Operation {
    operands: Vec<usize>,
    rule: Rule,
}

/// The operations of one forward pass, in order.
#[derive(Default)]
pub(super) struct Tape {
    operations: RefCell<Vec<Operation>>,
}

/// A matrix that remembers how it was computed.
#[derive(Clone)]
pub(super) struct Value<'t> {
    tape: &'t Tape,
    place: usize,
    matrix: Rc<Matrix>,
}

impl Tape {
    /// A value that depends on no other.
    pub(super) fn input(&self, matrix: Matrix) -> Value<'_> {
        self.record([], matrix, |_, _| [])
    }

    fn record<const N: usize>(
        &self,
        operands: [&Value; N],
        result: impl Into<Rc<Matrix>>,
        rule: impl Fn(Matrix, &[bool]) -> [Option<Matrix>; N] + 'static,
    ) -> Value<'_> {
        let mut operations = self.operations.borrow_mut();
        let operands = operands.map(|operand| operand.place).into();
        operations.push(Operation { operands, rule: Box::new(move |slope, needed| rule(slope, needed).into()) });
        Value { tape: self, place: operations.len() - 1, matrix: result.into() }
    }

    /// The slope of a loss by each of `inputs`, given its slope by each of the values that it is made of.
    fn slopes(&self, loss: Vec<(&Value, Matrix)>, inputs: &[&Value]) -> Vec<Matrix> {
        let operations = self.operations.borrow();
        let mut needed = vec![false; operations.len()];
        inputs.iter().for_each(|input| needed[input.place] = true);
        for (place, operation) in operations.iter().enumerate() {
            needed[place] |= operation.operands.iter().any(|&operand| needed[operand]);
        }
        let add = |sum: &mut Option<Matrix>, slope: Matrix| match sum {
            Some(sum) => *sum += &slope,
            None => *sum = Some(slope),
        };
        let mut slopes = vec![None; operations.len()];
        loss.into_iter().for_each(|(value, slope)| add(&mut slopes[value.place], slope));
        for (place, Operation { operands, rule }) in operations.iter().enumerate().rev() {
            let asked: Vec<bool> = operands.iter().map(|&operand| needed[operand]).collect();
            let Some(slope) = slopes[place].take_if(|_| asked.contains(&true)) else { continue };
            for (&operand, slope) in operands.iter().zip(rule(slope, &asked)) {
                slope.into_iter().for_each(|slope| add(&mut slopes[operand], slope));
            }
        }
        inputs.iter().map(|at| slopes[at.place].take().unwrap_or_else(|| Matrix::zeros(at.matrix.dim()))).collect()
    }
}

impl Value<'_> {
    pub(super) fn matrix(&self) -> &Matrix {
        &self.matrix
    }
}

pub(super) fn rows(matrix: &Matrix, range: Range<usize>) -> ArrayView2<'_, f32> {
    matrix.slice_axis(Axis(0), range.into())
}

fn cells(matrix: &Matrix) -> &[f32] {
    matrix.as_slice().expect("a matrix is laid out row by row")
}

fn cells_mut(matrix: &mut Matrix) -> &mut [f32] {
    matrix.as_slice_mut().expect("a matrix is laid out row by row")
}

fn from_cells(cells: Vec<f32>, columns: usize) -> Matrix {
    Matrix::from_shape_vec((cells.len() / columns, columns), cells).expect("the cells fill whole rows")
}

/// Unlike `dot`, it never answers column by column.
fn product(left: ArrayView2<f32>, right: ArrayView2<f32>) -> Matrix {
    let mut product = Matrix::zeros((left.nrows(), right.ncols()));
    general_mat_mul(1.0, &left, &right, 0.0, &mut product);
    product
}

fn add_to(sums: &mut [f32], terms: &[f32]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
}
