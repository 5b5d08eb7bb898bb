//! Linear discriminant analysis on rows of any width.

use std::ops::Range;

use ndarray::{Array2, ArrayView1, Axis};

use super::linear::Linear;
use super::table::Table;
use crate::LearnError;

/// The share of the covariance that is replaced by a sphere of the same size.
const SHRINKAGE: f64 = 0.01;
/// Keeps the covariance invertible when no class varies at all.
const ADDED_VARIANCE: f64 = 1e-6;
/// The cost grows with the cube of this.
const MOST_FEATURES: usize = 4096;

/// The nearest mean after whitening, with the priors. What all classes share is dropped, which leaves it linear.
pub(super) fn fit(table: &Table) -> Result<Linear, LearnError> {
    let features = table.rows.ncols();
    if features > MOST_FEATURES {
        return Err(LearnError::Unfit(format!(
            "there are {features} features, and discriminant analysis takes {MOST_FEATURES}; use fewer channels"
        )));
    }
    let mut means = Array2::<f64>::zeros((table.classes, features));
    for (class, mut mean) in means.outer_iter_mut().enumerate() {
        let rows = table.rows_of(class);
        mean.assign(&(rows.sum_axis(Axis(0)) / rows.nrows() as f64));
    }
    let centred: Array2<f32> = &table.rows - means.mapv(|mean| mean as f32).select(Axis(0), &table.labels);
    let covariance: Array2<f64> = centred.t().dot(&centred).mapv(f64::from) / table.labels.len() as f64;
    let sphere: f64 = SHRINKAGE * covariance.diag().sum() / features as f64 + ADDED_VARIANCE;
    let whitening = whitening(covariance * (1.0 - SHRINKAGE) + Array2::<f64>::eye(features) * sphere);
    let centres = means.dot(&whitening.t());
    let offset = |class| (table.log_prior(class) - 0.5 * centres.row(class).pow2().sum()) as f32;
    Ok(Linear {
        weights: centres.dot(&whitening).mapv(|weight| weight as f32),
        offsets: (0..table.classes).map(offset).collect(),
    })
}

/// The lower-triangular `W` for which `W * covariance * W'` is the identity: the inverse of Cholesky's factor.
pub(crate) fn whitening(covariance: Array2<f64>) -> Array2<f64> {
    let mut factor = covariance;
    // Transposed, so that every sum runs along a row.
    let mut inverse = Array2::zeros(factor.dim());
    for row in 0..factor.nrows() {
        for column in 0..=row {
            let rest = factor[(row, column)] - part(&factor, row, 0..column).dot(&part(&factor, column, 0..column));
            factor[(row, column)] = if row == column { rest.sqrt() } else { rest / factor[(column, column)] };
        }
        for column in 0..=row {
            let known = part(&factor, row, column..row).dot(&part(&inverse, column, column..row));
            inverse[(column, row)] = (f64::from(row == column) - known) / factor[(row, row)];
        }
    }
    inverse.reversed_axes()
}

fn part(matrix: &Array2<f64>, row: usize, columns: Range<usize>) -> ArrayView1<'_, f64> {
    matrix.row(row).slice_axis_move(Axis(0), columns.into())
}
