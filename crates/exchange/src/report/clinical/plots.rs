//! The report's plots. Each fills the backend that it is given.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, VPos};
use regrasp_record::{ArmedSpan, RecordingRecord, SessionRecord};
use regrasp_signal::{CHANNELS, Intent, Patterns, Stream};

use crate::report::pdf::backend::{Backend, PIXELS_PER_POINT as POINT};
use crate::report::pdf::chart::{GREY, Plotted, X_LABELS, chart, lettering};
use crate::report::pdf::flow::{BODY, Flow, LINE, SMALL, WIDTH};

pub(super) const MOST_CHANNELS: usize = 16;
pub(super) const BARS_HEIGHT: f32 = 80.0;
const MOST_BINS: u64 = 600;
/// The envelope's own window.
const SHORTEST_BIN_S: f64 = 0.1;
/// The share of levels that fit a lane, in thousandths, so that one spike does not flatten everything else.
const FITTING_PER_MILLE: usize = 995;
/// In points. A narrower cue has no room for its name.
const NAMED_CUE_WIDTH: f64 = 22.0;
const LONGEST_CHANNEL_NAME: usize = 10;
const HEADROOM: f64 = 1.15;
const INK: RGBColor = RGBColor(BODY.colour.0, BODY.colour.1, BODY.colour.2);
const OPEN: RGBColor = RGBColor(0, 114, 178);
const CLOSE: RGBColor = RGBColor(213, 94, 0);

/// Draws a plot across the page, over its caption, if there is room.
pub(super) fn plot(flow: &mut Flow, height: f32, caption: &str, draw: impl FnOnce(Backend) -> Plotted) -> Plotted {
    let Some(corner) = flow.take(height, height + LINE) else { return Ok(()) };
    draw(Backend { canvas: &mut flow.canvas, corner, size: (WIDTH, height) })?;
    flow.paragraph(caption, SMALL, 1);
    Ok(())
}

fn colour(intent: Intent) -> RGBColor {
    match intent {
        Intent::Relax => GREY,
        Intent::Open => OPEN,
        Intent::Close => CLOSE,
    }
}

/// The level of each channel over the first `length` samples of a recording, under its cues.
pub(super) fn activity(backend: Backend, record: &SessionRecord, recording: &RecordingRecord, length: u64) -> Plotted {
    let bin = length.div_ceil(MOST_BINS).max(record.format.samples(SHORTEST_BIN_S)).max(1);
    let traces = levels(record, recording, length, bin);
    let mut all: Vec<f64> = traces.iter().flatten().flatten().copied().collect();
    all.sort_by(f64::total_cmp);
    let full = all.get(all.len() * FITTING_PER_MILLE / 1000).copied().filter(|&level| level > 0.0).unwrap_or(1.0);
    let (lanes, length_s) = (traces.len() as f64, record.format.seconds(length));
    let (top, plot_width) = (lanes + 0.8, f64::from(backend.size.0));

    chart(
        backend,
        (0.0..length_s, 0.0..top),
        |time| format!("{time} s"),
        [X_LABELS, 0],
        |chart| {
            for cue in recording.own_cues().iter().filter(|cue| cue.start < length) {
                let [start_s, end_s] = [cue.start, cue.end.min(length)].map(|sample| record.format.seconds(sample));
                let shade = colour(cue.intent).mix(if cue.intent == Intent::Relax { 0.05 } else { 0.2 });
                chart.plotting_area().draw(&Rectangle::new([(start_s, top), (end_s, 0.0)], shade.filled()))?;
                if (end_s - start_s) / length_s * plot_width > NAMED_CUE_WIDTH {
                    let middle = (f64::midpoint(start_s, end_s), lanes + 0.4);
                    let name = Text::new(cue.intent.to_string(), middle, lettering(HPos::Center, VPos::Center));
                    chart.plotting_area().draw(&name)?;
                }
            }
            for ((trace, channel), lane) in traces.iter().zip(&record.channels).zip(1..) {
                let floor = lanes - f64::from(lane);
                let name: String =
                    channel.name.chars().filter(|letter| !letter.is_control()).take(LONGEST_CHANNEL_NAME).collect();
                let name = Text::new(name, (-3 * POINT, 0), lettering(HPos::Right, VPos::Center));
                chart.plotting_area().draw(&(EmptyElement::at((0.0, floor + 0.3)) + name))?;
                let points = (0..).zip(trace).map(|(number, level)| {
                    let time_s = record.format.seconds(number * bin + bin / 2).min(length_s);
                    level.map(|level| (time_s, floor + 0.05 + 0.9 * (level / full).min(1.0)))
                });
                for unbroken in points.collect::<Vec<_>>().split(Option::is_none) {
                    chart.draw_series(LineSeries::new(unbroken.iter().flatten().copied(), INK.stroke_width(5)))?;
                }
            }
            Ok(())
        },
    )
}

/// For each channel, the mean size of its values in each bin that has any. Raw values count from their mean.
fn levels(record: &SessionRecord, recording: &RecordingRecord, length: u64, bin: u64) -> Vec<Vec<Option<f64>>> {
    let rows = || recording.rows(record.channels.len()).take_while(|&(index, _)| index < length);
    let trace = |channel: usize| {
        let values = || rows().map(|(index, row)| (index, f64::from(row[channel])));
        let zero = match record.format.stream {
            Stream::Raw => values().map(|(_, value)| value).sum::<f64>() / rows().count() as f64,
            Stream::Envelope => 0.0,
        };
        let mut sums = vec![(0.0, 0.0); length.div_ceil(bin) as usize];
        for (index, value) in values() {
            let (sum, count) = &mut sums[(index / bin) as usize];
            (*sum, *count) = (*sum + (value - zero).abs(), *count + 1.0);
        }
        sums.into_iter().map(|(sum, count)| (count > 0.0).then(|| sum / count)).collect()
    };
    (0..record.channels.len().min(MOST_CHANNELS)).map(trace).collect()
}

/// The typical level of each pod while each intent was cued.
pub(super) fn patterns(backend: Backend, patterns: &Patterns) -> Plotted {
    const BAR: f64 = 0.22;
    let levels = Intent::ALL.map(|intent| patterns.level(intent).map(f64::from));
    let top = levels.as_flattened().iter().copied().fold(1.0, f64::max) * HEADROOM;
    let pods = CHANNELS as f64;
    // The margin after the last pod holds the key.
    let pod_name = |place: f64| if place < pods { format!("emg{}", place.abs()) } else { String::new() };
    chart(backend, (-0.5..pods + 0.4, 0.0..top), pod_name, [X_LABELS, 4], |chart| {
        for (intent, levels) in Intent::ALL.into_iter().zip(levels) {
            let (place, fill) = (intent.index() as f64, colour(intent).filled());
            let bar = |(pod, level): (u8, f64)| {
                let left = f64::from(pod) + (place - 1.5) * BAR;
                Rectangle::new([(left, level), (left + BAR, 0.0)], fill)
            };
            chart.draw_series((0..).zip(levels).map(bar))?;
            let key = EmptyElement::at((pods - 0.35, top * (0.9 - 0.2 * place)))
                + Rectangle::new([(0, -3 * POINT), (6 * POINT, 3 * POINT)], fill)
                + Text::new(intent.to_string(), (9 * POINT, 0), lettering(HPos::Left, VPos::Center));
            chart.plotting_area().draw(&key)?;
        }
        Ok(())
    })
}

/// How many of `times_s` fall in each minute, over the shaded stretches in which the motor was armed.
pub(super) fn openings(backend: Backend, times_s: &[f64], armed: &[ArmedSpan], duration_s: f64) -> Plotted {
    let minutes = (duration_s / 60.0).ceil().max(1.0);
    let bars: Vec<(f64, f64)> = times_s
        .chunk_by(|one, other| (one / 60.0).floor() == (other / 60.0).floor())
        .map(|same| ((same[0] / 60.0).floor(), same.len() as f64))
        .collect();
    let top = bars.iter().map(|&(_, count)| count).fold(4.0, f64::max) * HEADROOM;
    chart(
        backend,
        (0.0..minutes, 0.0..top),
        |time| format!("{time} min"),
        [X_LABELS, 4],
        |chart| {
            let shade = |span: &ArmedSpan| {
                Rectangle::new([(span.start_s / 60.0, top), (span.end_s / 60.0, 0.0)], GREY.mix(0.12).filled())
            };
            chart.draw_series(armed.iter().map(shade))?;
            let bar = |&(minute, count): &(f64, f64)| {
                Rectangle::new([(minute + 0.1, count), (minute + 0.9, 0.0)], OPEN.filled())
            };
            chart.draw_series(bars.iter().map(bar)).map(drop)
        },
    )
}
