//! A document's plots.

use std::ops::Range;

use plotters::prelude::*;

use super::document::{Bars, Line};
use crate::report::pdf::backend::{Backend, PIXELS_PER_POINT as POINT};
use crate::report::pdf::chart::{GREY, Plotted, X_LABELS, chart};

/// Okabe and Ito's, which readers with any colour vision tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(230, 159, 0),
];
const Y_LABELS: usize = 6;
/// A curve with no more points than this shows each one.
const MARKED_POINTS: usize = 12;

pub(super) fn colour(series: usize) -> RGBColor {
    COLOURS[series % COLOURS.len()]
}

/// The range of the finite values, widened at each end by `margin` of itself. It is never empty.
fn span(values: impl Iterator<Item = f64>, margin: f64) -> Range<f64> {
    let ends = values.filter(|value| value.is_finite()).map(|value| (value, value));
    let (low, high) = ends.reduce(|all, next| (all.0.min(next.0), all.1.max(next.1))).unwrap_or((0.0, 1.0));
    let least = 1e-6 * high.abs().max(1.0);
    let room = if high - low > least { margin * (high - low) } else { 1e5 * least };
    low - room..high + room
}

pub(super) fn lines(backend: Backend, lines: &[Line]) -> Plotted {
    let points = || lines.iter().flat_map(|line| &line.points);
    let ranges = (span(points().map(|point| point.0), 0.01), span(points().map(|point| point.1), 0.06));
    let number = |x: f64| (x + 0.0).to_string();
    chart(backend, ranges, number, [X_LABELS, Y_LABELS], |chart| {
        for (place, Line { points, .. }) in lines.iter().enumerate() {
            let finite = || points.iter().copied().filter(|(x, y)| x.is_finite() && y.is_finite());
            chart.draw_series(LineSeries::new(finite(), colour(place).stroke_width(8)))?;
            let corners = [(-3 * POINT / 2, -3 * POINT / 2), (3 * POINT / 2, 3 * POINT / 2)];
            for point in finite().filter(|_| points.len() <= MARKED_POINTS) {
                let marker = EmptyElement::at(point) + Rectangle::new(corners, colour(place).filled());
                chart.plotting_area().draw(&marker)?;
            }
        }
        Ok(())
    })
}

pub(super) fn bars(backend: Backend, groups: &[String], series: &[Bars]) -> Plotted {
    let ends = series.iter().flat_map(|bars| bars.intervals.iter().flat_map(|&(low, high)| [low, high]));
    let heights = span(series.iter().flat_map(|bars| bars.values.iter().copied()).chain(ends).chain([0.0]), 0.0);
    let ranges = (-0.5..groups.len().max(1) as f64 - 0.5, heights.start..heights.end * 1.06);
    let name = |at: f64| groups.get(at as usize).filter(|_| at.fract() == 0.0).cloned().unwrap_or_default();
    let width = 0.8 / series.len() as f64;
    chart(backend, ranges, name, [groups.len() + 1, Y_LABELS], |chart| {
        for (place, Bars { values, intervals, .. }) in series.iter().enumerate() {
            let left = |group: usize| group as f64 - 0.4 + place as f64 * width;
            let bar = |(group, &value): (usize, &f64)| {
                let corners = [(left(group), value), (left(group) + 0.92 * width, 0.0)];
                value.is_finite().then(|| Rectangle::new(corners, colour(place).filled()))
            };
            chart.draw_series(values.iter().enumerate().filter_map(bar))?;
            let whisker = |(group, &(low, high)): (usize, &(f64, f64))| {
                let x = left(group) + 0.46 * width;
                (low + high).is_finite().then(|| PathElement::new([(x, low), (x, high)], GREY.stroke_width(8)))
            };
            chart.draw_series(intervals.iter().enumerate().filter_map(whisker))?;
        }
        Ok(())
    })
}
