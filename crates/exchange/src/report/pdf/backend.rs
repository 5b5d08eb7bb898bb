//! Lets plotters draw into a part of a page, as vectors.

use std::convert::Infallible;

use plotters_backend::text_anchor::{HPos, VPos};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind};

use super::canvas::{Canvas, Colour, Pen, Point};
use super::fonts::Weight;

/// Plotters counts whole pixels, so these are made too small to see.
pub(in crate::report) const PIXELS_PER_POINT: i32 = 10;
/// The height of a digit, in ems.
const DIGIT_HEIGHT: f32 = 0.73;

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

pub(in crate::report) struct Backend<'a> {
    pub canvas: &'a mut Canvas,
    pub corner: Point,
    pub size: Point,
}

fn points(pixels: f32) -> f32 {
    pixels / PIXELS_PER_POINT as f32
}

/// The colour as it looks on white paper.
fn opaque(BackendColor { alpha, rgb }: BackendColor) -> Colour {
    <[u8; 3]>::from(rgb).map(|part| (255.0 - alpha * f64::from(255 - part)) as u8).into()
}

impl Backend<'_> {
    fn place(&self, (x, y): BackendCoord) -> Point {
        (self.corner.0 + points(x as f32), self.corner.1 + points(y as f32))
    }
}

impl DrawingBackend for Backend<'_> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        [self.size.0, self.size.1].map(|length| (length * PIXELS_PER_POINT as f32) as u32).into()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + 1, y + 1), &colour, true)
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S, fill: bool) -> Drawn {
        if !fill {
            return self.draw_path([from, (to.0, from.1), to, (from.0, to.1), from], style);
        }
        self.canvas.fill(self.place(from), self.place(to), opaque(style.color()));
        Ok(())
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        let path: Vec<Point> = path.into_iter().map(|pixel| self.place(pixel)).collect();
        if style.color().alpha > 0.0 {
            self.canvas.line(path, points(style.stroke_width() as f32), opaque(style.color()));
        }
        Ok(())
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let pen = Pen { size: points(style.size() as f32), weight: Weight::Regular, colour: opaque(style.color()) };
        let ((x, y), anchor) = (self.place(at), style.anchor());
        let share_left = match anchor.h_pos {
            HPos::Left => 0.0,
            HPos::Center => 0.5,
            HPos::Right => 1.0,
        };
        let share_below = match anchor.v_pos {
            VPos::Top => 1.0,
            VPos::Center => 0.5,
            VPos::Bottom => 0.0,
        };
        let start = (x - share_left * self.canvas.width(text, pen), y + share_below * DIGIT_HEIGHT * pen.size);
        self.canvas.text(text, start, pen);
        Ok(())
    }
}
