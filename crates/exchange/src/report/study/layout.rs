//! Lays a document out on pages.

use std::io;

use super::document::{Block, Document};
use super::figures;
use crate::report::pdf;
use crate::report::pdf::backend::Backend;
use crate::report::pdf::chart::Plotted;
use crate::report::pdf::flow::{
    ALERT, BODY, BOTTOM, CELL_GAP, DESCENT, Flow, LEFT, LINE, QUIET, RULE, SMALL, STRONG, WIDTH,
};

const MOST_PAGES: usize = 200;
const MOST_LINES: usize = 60;
const PLOT_HEIGHT: f32 = 135.0;
const GAP: f32 = 6.0;
/// A table up to this long is kept on one page.
const ROWS_KEPT_TOGETHER: usize = 20;

impl Document {
    /// The document as a PDF file.
    pub fn to_pdf(&self) -> io::Result<Vec<u8>> {
        let mut flow = Flow::new(MOST_PAGES);
        flow.title(&self.title);
        flow.paragraph(self.warning.as_deref().unwrap_or_default(), ALERT, MOST_LINES);
        for (place, block) in self.blocks.iter().enumerate() {
            block.lay_out(&mut flow, self.blocks.get(place + 1)).map_err(io::Error::other)?;
        }
        let pages = flow.canvas.page_count();
        for page in 0..pages {
            flow.canvas.page = page;
            let foot = format!("{} · page {} of {pages}", self.title, page + 1);
            flow.canvas.text(&foot, (LEFT, BOTTOM + 46.0), SMALL);
        }
        pdf::file(flow.canvas, &self.title)
    }
}

impl Block {
    /// The room that it needs to start on a page.
    fn needs(&self) -> f32 {
        match self {
            Self::Heading { .. } | Self::Text { .. } => 3.0 * LINE,
            Self::Table { rows, .. } => (rows.len().min(ROWS_KEPT_TOGETHER) + 2) as f32 * LINE,
            Self::Lines { .. } | Self::Bars { .. } => PLOT_HEIGHT + 4.0 * LINE,
        }
    }

    fn lay_out(&self, flow: &mut Flow, next: Option<&Self>) -> Plotted {
        flow.take(0.0, self.needs());
        match self {
            Self::Heading { text } => flow.heading(text, next.map_or(0.0, Self::needs) + GAP),
            Self::Text { text } => flow.paragraph(text, BODY, MOST_LINES),
            Self::Table { columns, rows } => table(flow, columns, rows),
            Self::Lines { title, x_label, y_label, lines } => {
                let names = lines.iter().map(|line| &line.name);
                figure(flow, [title, y_label, x_label], names, |backend| figures::lines(backend, lines))?;
            }
            Self::Bars { title, y_label, groups, series } => {
                let names = series.iter().map(|bars| &bars.name);
                figure(flow, [title, y_label, ""], names, |backend| figures::bars(backend, groups, series))?;
            }
        }
        flow.take(GAP, 0.0);
        Ok(())
    }
}

fn table(flow: &mut Flow, columns: &[String], rows: &[Vec<String>]) {
    let lines = || std::iter::once((columns, QUIET)).chain(rows.iter().map(|row| (&row[..], BODY)));
    let mut widths = vec![0.0_f32; columns.len()];
    for (cells, pen) in lines() {
        for (width, cell) in widths.iter_mut().zip(cells) {
            *width = width.max(flow.canvas.width(cell, pen) + 2.0 * CELL_GAP);
        }
    }
    let limit = widest_column(&widths);
    widths.iter_mut().for_each(|width| *width = width.min(limit));
    for (number, (cells, pen)) in lines().enumerate() {
        let wrapped = |(cell, width): (&String, &f32)| flow.wrap(cell, pen, width - CELL_GAP, MOST_LINES);
        let cells: Vec<Vec<String>> = cells.iter().zip(&widths).map(wrapped).collect();
        let height = cells.iter().map(Vec::len).max().unwrap_or(0).max(1) as f32 * LINE;
        let Some((mut x, y)) = flow.take(height, height) else { return };
        for (cell, width) in cells.iter().zip(&widths) {
            for (line, text) in (1_u8..).zip(cell) {
                flow.canvas.text(text, (x, y + f32::from(line) * LINE - DESCENT), pen);
            }
            x += width;
        }
        flow.canvas.line([(LEFT, y + height), (x, y + height)], if number == 0 { 0.6 } else { 0.2 }, RULE);
    }
}

/// The limit under which columns of these widths fit the page, so that only the widest ones wrap.
fn widest_column(widths: &[f32]) -> f32 {
    let mut rising = widths.to_vec();
    rising.sort_by(f32::total_cmp);
    let mut left = WIDTH;
    for (placed, width) in rising.iter().enumerate() {
        let share = left / (rising.len() - placed) as f32;
        if *width > share {
            return share;
        }
        left -= width;
    }
    WIDTH
}

fn figure<'a>(
    flow: &mut Flow,
    [title, y_label, x_label]: [&str; 3],
    names: impl Iterator<Item = &'a String>,
    plot: impl FnOnce(Backend) -> Plotted,
) -> Plotted {
    flow.paragraph(title, STRONG, 2);
    let Some((mut x, y)) = flow.take(PLOT_HEIGHT + 2.0 * LINE, PLOT_HEIGHT + 2.0 * LINE) else { return Ok(()) };
    let (canvas, baseline) = (&mut flow.canvas, y + LINE - DESCENT);
    canvas.text(y_label, (x, baseline), SMALL);
    x += canvas.width(y_label, SMALL) + 3.0 * CELL_GAP;
    for (place, name) in names.enumerate() {
        let colour = figures::colour(place);
        canvas.fill((x, baseline - 5.5), (x + 6.0, baseline + 0.5), (colour.0, colour.1, colour.2));
        canvas.text(name, (x + 9.0, baseline), SMALL);
        x += canvas.width(name, SMALL) + 9.0 + CELL_GAP;
    }
    let centred = LEFT + (WIDTH - canvas.width(x_label, SMALL)) / 2.0;
    canvas.text(x_label, (centred, baseline + PLOT_HEIGHT + LINE - 2.0), SMALL);
    plot(Backend { canvas, corner: (LEFT, y + LINE), size: (WIDTH, PLOT_HEIGHT) })
}
