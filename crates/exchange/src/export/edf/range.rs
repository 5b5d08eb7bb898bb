//! How a channel's values fit into EDF's 16 bits.

/// The width of a number in the header.
const FIELD_WIDTH: usize = 8;

pub(super) struct Range {
    /// As written in the header, from which a reader takes them.
    pub physical: [String; 2],
    pub digital: [i16; 2],
    /// The physical size of one digital step, unless every value is kept exactly.
    pub step: Option<f64>,
}

impl Range {
    pub(super) fn of(values: impl Iterator<Item = f32>) -> Self {
        let (mut least, mut most) = (0.0f32, 0.0f32);
        let mut whole = true;
        for value in values {
            least = least.min(value);
            most = most.max(value);
            whole &= value.fract() == 0.0;
        }
        // The narrower range first, as viewers scale the trace to it.
        let fits = |[low, high]: &[i16; 2]| whole && f32::from(*low) <= least && most <= f32::from(*high);
        if let Some(digital) = [[-128, 127], [i16::MIN, i16::MAX]].into_iter().find(fits) {
            return Self { physical: digital.map(|bound| bound.to_string()), digital, step: None };
        }
        // Otherwise a range about zero, rounded up to two digits so that it fits the header.
        let size = f64::from(most.max(-least));
        let exponent = size.log10().floor() as i32 - 1;
        let scientific = format!("{}e{exponent}", (size / 10f64.powi(exponent)).floor() + 1.0);
        let bound: f64 = scientific.parse().unwrap_or(size);
        let text = Some(bound.to_string()).filter(|plain| plain.len() < FIELD_WIDTH).unwrap_or(scientific);
        let step = Some(bound / f64::from(i16::MAX));
        Self { physical: [format!("-{text}"), text], digital: [-i16::MAX, i16::MAX], step }
    }

    pub(super) fn digital(&self, value: f32) -> i16 {
        (f64::from(value) / self.step.unwrap_or(1.0)).round() as i16
    }
}
