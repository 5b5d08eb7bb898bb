//! Fits a two-class support vector machine by sequential minimal optimisation (Fan, Chen and Lin, 2005).
//!
//! linfa-svm gives the same answers and would do for a session, but it takes no ready kernel matrix. It builds one for
//! each pair of classes, a feature at a time. On a study's 2,400 rows of 496 features that takes 8 s, and this 0.2 s.

use ndarray::Array2;

/// The most weight that a row can have: the C of the literature.
const COST: f64 = 1.0;
/// libsvm's stopping tolerance.
const TOLERANCE: f64 = 1e-3;
/// A fit takes about one step for each row.
const MAX_STEPS_PER_ROW: usize = 100;
/// Stands in for the curvature between two equal rows.
const MIN_CURVATURE: f64 = 1e-12;

/// The dual variable of one row.
struct Multiplier {
    row: usize,
    /// The literature's `y * alpha`: from 0 to the cost on the positive side, and from minus the cost to 0 on the
    /// other.
    weight: f64,
    min_weight: f64,
    max_weight: f64,
    /// The dual objective's derivative with respect to the weight. It is also the offset that would put the row exactly
    /// on its side's margin.
    gradient: f64,
}

/// The pair of gradients that is furthest from the conditions for an optimum.
struct Violation {
    /// The multiplier with the highest gradient among those whose weight can rise.
    rising: usize,
    highest: f64,
    /// The lowest gradient among those whose weight can fall.
    lowest: f64,
}

/// The row and the signed weight of each support vector, and the offset. The kernel's diagonal must be 1.
pub(super) fn solve(kernel: &Array2<f32>, positive: &[usize], negative: &[usize]) -> (Vec<(usize, f32)>, f32) {
    let mut multipliers = Vec::new();
    for (rows, side) in [(positive, 1.0_f64), (negative, -1.0)] {
        let min_weight = COST * side.min(0.0);
        let max_weight = COST * side.max(0.0);
        multipliers.extend(rows.iter().map(|&row| Multiplier {
            row,
            weight: 0.0,
            min_weight,
            max_weight,
            gradient: side,
        }));
    }
    for _ in 0..MAX_STEPS_PER_ROW * multipliers.len() {
        let Violation { rising, highest, lowest } = worst_violation(&multipliers);
        if highest - lowest < TOLERANCE {
            break;
        }
        optimise_pair(&mut multipliers, rising, kernel);
    }
    let Violation { highest, lowest, .. } = worst_violation(&multipliers);
    let support = multipliers.iter().filter(|multiplier| multiplier.weight != 0.0);
    (support.map(|multiplier| (multiplier.row, multiplier.weight as f32)).collect(), highest.midpoint(lowest) as f32)
}

fn worst_violation(multipliers: &[Multiplier]) -> Violation {
    let mut worst = Violation { rising: 0, highest: f64::MIN, lowest: f64::MAX };
    for (index, multiplier) in multipliers.iter().enumerate() {
        if multiplier.gradient > worst.highest && multiplier.weight < multiplier.max_weight {
            worst.rising = index;
            worst.highest = multiplier.gradient;
        }
        if multiplier.gradient < worst.lowest && multiplier.weight > multiplier.min_weight {
            worst.lowest = multiplier.gradient;
        }
    }
    worst
}

/// Moves weight to `rising` from the multiplier for which that raises the objective most.
fn optimise_pair(multipliers: &mut [Multiplier], rising: usize, kernel: &Array2<f32>) {
    let rising_kernel = kernel.row(multipliers[rising].row);
    let mut falling = rising;
    let mut best_gain = 0.0;
    let mut step = 0.0;
    for (index, multiplier) in multipliers.iter().enumerate() {
        let difference = multipliers[rising].gradient - multiplier.gradient;
        let curvature = (2.0 - 2.0 * f64::from(rising_kernel[multiplier.row])).max(MIN_CURVATURE);
        if difference * difference.abs() > best_gain * curvature && multiplier.weight > multiplier.min_weight {
            falling = index;
            best_gain = difference * difference / curvature;
            step = difference / curvature;
        }
    }
    let room_to_rise = multipliers[rising].max_weight - multipliers[rising].weight;
    let room_to_fall = multipliers[falling].weight - multipliers[falling].min_weight;
    let step = step.min(room_to_rise).min(room_to_fall);
    multipliers[rising].weight += step;
    multipliers[falling].weight -= step;
    let falling_kernel = kernel.row(multipliers[falling].row);
    for multiplier in multipliers {
        multiplier.gradient -= step * f64::from(rising_kernel[multiplier.row] - falling_kernel[multiplier.row]);
    }
}
