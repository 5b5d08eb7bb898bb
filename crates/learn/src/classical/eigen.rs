//! Eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.
//!
//! It is not linfa-linalg's `eigh`, whose answers are wrong for some real windows of EMG: the covariance that is
//! rebuilt from them is off by up to 2%.

use ndarray::{Array1, Array2, ArrayViewMut2};

/// Far more than a finite matrix needs.
const MAX_SWEEPS: usize = 30;
/// An element off the diagonal counts as zero below this share of the matrix's norm.
const NEGLIGIBLE: f64 = 1e-14;

/// The eigenvalues in no order, and the eigenvector of each as a column.
pub(super) fn eigen(mut matrix: Array2<f64>) -> (Array1<f64>, Array2<f64>) {
    let size = matrix.nrows();
    let negligible = NEGLIGIBLE * matrix.pow2().sum().sqrt();
    let mut vectors = Array2::eye(size);
    for _ in 0..MAX_SWEEPS {
        let mut is_diagonal = true;
        for (first, second) in (0..size).flat_map(|second| (0..second).map(move |first| (first, second))) {
            let off_diagonal = matrix[(first, second)];
            if off_diagonal.abs() > negligible {
                is_diagonal = false;
                let angle = 0.5 * (2.0 * off_diagonal / (matrix[(second, second)] - matrix[(first, first)])).atan();
                let turn = angle.sin_cos();
                rotate_columns(matrix.view_mut(), first, second, turn);
                rotate_columns(matrix.view_mut().reversed_axes(), first, second, turn);
                rotate_columns(vectors.view_mut(), first, second, turn);
            }
        }
        if is_diagonal {
            break;
        }
    }
    (matrix.into_diag(), vectors)
}

fn rotate_columns(mut matrix: ArrayViewMut2<f64>, first: usize, second: usize, (sine, cosine): (f64, f64)) {
    for mut row in matrix.outer_iter_mut() {
        (row[first], row[second]) =
            (cosine * row[first] - sine * row[second], sine * row[first] + cosine * row[second]);
    }
}
