//! The widest soft margin between two sets of rows, by sequential minimal optimisation (Fan, Chen and Lin, 2005).
//!
//! linfa's solver takes no ready kernel matrix. It builds one for each pair of classes, a feature at a time, which
//! takes seconds on a study's rows.

use ndarray::Array2;

/// The most weight that a row can have: the C of the literature.
const COST: f64 = 1.0;
/// libsvm's stopping tolerance.
const TOLERANCE: f64 = 1e-3;
/// A fit takes about one step for each row.
const MOST_STEPS_PER_ROW: usize = 100;
/// Stands in for the curvature between two equal rows.
const LEAST_CURVATURE: f64 = 1e-12;

struct Member {
    row: usize,
    /// From 0 to the cost on the positive side, and from minus the cost to 0 on the negative.
    weight: f64,
    least_weight: f64,
    most_weight: f64,
    /// The offset that would put it exactly on its side's margin.
    wanted_offset: f64,
}

/// The signed weight of each row that supports the boundary, and the offset. The kernel's diagonal is 1.
pub(super) fn widest(kernel: &Array2<f32>, positive: &[usize], negative: &[usize]) -> (Vec<(usize, f32)>, f32) {
    let member = |row, side: f64| Member {
        row,
        weight: 0.0,
        least_weight: COST * side.min(0.0),
        most_weight: COST * side.max(0.0),
        wanted_offset: side,
    };
    let positive = positive.iter().map(|&row| member(row, 1.0));
    let mut members: Vec<_> = positive.chain(negative.iter().map(|&row| member(row, -1.0))).collect();
    for _ in 0..MOST_STEPS_PER_ROW * members.len() {
        let ((rising, highest), lowest) = extremes(&members);
        if highest - lowest < TOLERANCE {
            break;
        }
        shift_weight(&mut members, rising, kernel);
    }
    let ((_, highest), lowest) = extremes(&members);
    let supporting = members.iter().filter(|member| member.weight != 0.0);
    (supporting.map(|member| (member.row, member.weight as f32)).collect(), highest.midpoint(lowest) as f32)
}

/// Who wants the highest offset among those whose weight can rise, and the lowest wanted among those whose can fall.
fn extremes(members: &[Member]) -> ((usize, f64), f64) {
    let (mut highest, mut lowest) = ((0, f64::MIN), f64::MAX);
    for (at, member) in members.iter().enumerate() {
        if member.wanted_offset > highest.1 && member.weight < member.most_weight {
            highest = (at, member.wanted_offset);
        }
        if member.wanted_offset < lowest && member.weight > member.least_weight {
            lowest = member.wanted_offset;
        }
    }
    (highest, lowest)
}

/// Moves weight to `rising` from the member with whom that gains most.
fn shift_weight(members: &mut [Member], rising: usize, kernel: &Array2<f32>) {
    let like_rising = kernel.row(members[rising].row);
    let (mut falling, mut best_gain, mut step) = (rising, 0.0, 0.0);
    for (at, member) in members.iter().enumerate() {
        let slope = members[rising].wanted_offset - member.wanted_offset;
        let curvature = (2.0 - 2.0 * f64::from(like_rising[member.row])).max(LEAST_CURVATURE);
        if slope * slope.abs() > best_gain * curvature && member.weight > member.least_weight {
            (falling, best_gain, step) = (at, slope * slope / curvature, slope / curvature);
        }
    }
    let (up, down) = (&members[rising], &members[falling]);
    let step = step.min(up.most_weight - up.weight).min(down.weight - down.least_weight);
    let like_falling = kernel.row(down.row);
    members[rising].weight += step;
    members[falling].weight -= step;
    for member in members {
        member.wanted_offset -= step * f64::from(like_rising[member.row] - like_falling[member.row]);
    }
}
