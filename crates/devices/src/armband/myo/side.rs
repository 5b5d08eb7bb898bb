//! Which arm wears the band.

use regrasp_signal::Sample;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr};
use ts_rs::TS;

/// The arm that wears the band. The band cannot tell, so the operator says.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, TS)]
#[derive(Display, EnumString, IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Side {
    /// The left arm.
    Left,
    /// The right arm.
    #[default]
    Right,
}

impl Side {
    /// The sample as the same muscles would give it on a right arm, for comparing one person with another.
    pub(super) fn as_right_arm(self, sample: Sample) -> Sample {
        match self {
            // A mirror through the logo pod and the one opposite, not a plain reversal.
            Self::Left => [6, 5, 4, 3, 2, 1, 0, 7].map(|pod| sample[pod]),
            Self::Right => sample,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_left_arm_is_mirrored_about_the_logo_pod_and_nothing_is_lost() {
        let sample = [0., 1., 2., 3., 4., 5., 6., 7.];
        let mirrored = Side::Left.as_right_arm(sample);
        assert!((0..8).all(|step| mirrored[(3 + step) % 8] == sample[(11 - step) % 8]));
        assert_eq!(Side::Left.as_right_arm(mirrored), Side::Right.as_right_arm(sample));
    }
}
