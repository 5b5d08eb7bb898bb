//! The record of a forward pass, and backpropagation through it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::matrix::Matrix;

/// From the gradient of an operation's result, gives the gradient of each operand that is marked as needed.
type Backward = Box<dyn Fn(Matrix, &[bool]) -> Vec<Option<Matrix>>>;

struct Operation {
    /// The indices of the operations that made them.
    operands: Vec<usize>,
    backward: Backward,
}

/// The operations of one forward pass, in order.
#[derive(Default)]
pub(crate) struct Tape {
    operations: RefCell<Vec<Operation>>,
}

/// A matrix that remembers how it was computed.
#[derive(Clone)]
pub(crate) struct Value<'t> {
    pub(super) tape: &'t Tape,
    /// Of the operation that made it.
    index: usize,
    pub(super) matrix: Rc<Matrix>,
}

impl Tape {
    /// A value that depends on no other.
    pub(crate) fn input(&self, matrix: Matrix) -> Value<'_> {
        self.record([], matrix, |_, _| [])
    }

    pub(super) fn record<const N: usize>(
        &self,
        operands: [&Value; N],
        result: impl Into<Rc<Matrix>>,
        backward: impl Fn(Matrix, &[bool]) -> [Option<Matrix>; N] + 'static,
    ) -> Value<'_> {
        let mut operations = self.operations.borrow_mut();
        operations.push(Operation {
            operands: operands.map(|operand| operand.index).into(),
            backward: Box::new(move |gradient, needed| backward(gradient, needed).into()),
        });
        Value { tape: self, index: operations.len() - 1, matrix: result.into() }
    }

    /// The gradient of a loss with respect to each of `inputs`.
    ///
    /// The loss itself is never computed. `loss` lists the values that it is made of, each with the loss's gradient.
    pub(super) fn gradients(&self, loss: Vec<(&Value, Matrix)>, inputs: &[&Value]) -> Vec<Matrix> {
        let operations = self.operations.borrow();
        // Only the inputs, and what was computed from them, need a gradient.
        let mut is_needed = vec![false; operations.len()];
        for input in inputs {
            is_needed[input.index] = true;
        }
        for (index, operation) in operations.iter().enumerate() {
            is_needed[index] |= operation.operands.iter().any(|&operand| is_needed[operand]);
        }

        let mut gradients = vec![None; operations.len()];
        for (value, gradient) in loss {
            accumulate(&mut gradients[value.index], gradient);
        }
        for (index, Operation { operands, backward }) in operations.iter().enumerate().rev() {
            let needed: Vec<bool> = operands.iter().map(|&operand| is_needed[operand]).collect();
            if !needed.contains(&true) {
                continue;
            }
            let Some(gradient) = gradients[index].take() else { continue };
            for (&operand, gradient) in operands.iter().zip(backward(gradient, &needed)) {
                if let Some(gradient) = gradient {
                    accumulate(&mut gradients[operand], gradient);
                }
            }
        }
        let of_input =
            |input: &&Value| gradients[input.index].take().unwrap_or_else(|| Matrix::zeros(input.matrix.dim()));
        inputs.iter().map(of_input).collect()
    }
}

impl Value<'_> {
    pub(crate) fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// Records an operation on this value alone.
    pub(super) fn unary(&self, result: impl Into<Rc<Matrix>>, backward: impl Fn(Matrix) -> Matrix + 'static) -> Self {
        self.tape.record([self], result, move |gradient, _| [Some(backward(gradient))])
    }
}

fn accumulate(sum: &mut Option<Matrix>, gradient: Matrix) {
    match sum {
        Some(sum) => *sum += &gradient,
        None => *sum = Some(gradient),
    }
}
