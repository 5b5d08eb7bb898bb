//! The axes and lettering that every plot shares.

use std::convert::Infallible;
use std::ops::Range;

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::backend::{Backend, PIXELS_PER_POINT as POINT};
use super::flow::SMALL;

pub(in crate::report) type Plotted = Result<(), DrawingAreaErrorKind<Infallible>>;
pub(in crate::report) type Chart<'a, 'b> = ChartContext<'a, Backend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub(in crate::report) const X_LABELS: usize = 13;
pub(in crate::report) const GREY: RGBColor = RGBColor(SMALL.colour.0, SMALL.colour.1, SMALL.colour.2);

pub(in crate::report) fn lettering(horizontal: HPos, vertical: VPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", SMALL.size * POINT as f32))
        .with_color(GREY)
        .into_text_style(&(1, 1))
        .pos(Pos::new(horizontal, vertical))
}

/// Lets `fill` draw, and adds the axes. `x_label` words each number along the bottom.
pub(in crate::report) fn chart(
    backend: Backend,
    (x, y): (Range<f64>, Range<f64>),
    x_label: impl Fn(f64) -> String,
    [x_labels, y_labels]: [usize; 2],
    fill: impl FnOnce(&mut Chart) -> Plotted,
) -> Plotted {
    let area = backend.into_drawing_area();
    let mut chart = ChartBuilder::on(&area)
        .margin_top(8 * POINT)
        .margin_right(10 * POINT)
        .x_label_area_size(14 * POINT)
        .y_label_area_size(48 * POINT)
        .build_cartesian_2d(x, y)?;
    fill(&mut chart)?;
    let number = |value: f64| (value * 1000.0).round() / 1000.0;
    chart
        .configure_mesh()
        .disable_mesh()
        .axis_style(GREY.stroke_width(5))
        .set_all_tick_mark_size(2 * POINT)
        .label_style(lettering(HPos::Left, VPos::Top))
        .x_labels(x_labels)
        .y_labels(y_labels)
        .x_label_formatter(&|&value| x_label(number(value)))
        .y_label_formatter(&|&value| number(value).to_string())
        .draw()
}
