// The stretch of a session that is in view, and the ways to move it.

export type Span = [from: number, to: number];

const NARROWEST_S = 0.25;

/** A span of `width` that starts as near `from` as a session of this `length` allows. */
export function placed(from: number, width: number, length: number): Span {
  const shown = Math.min(length, Math.max(NARROWEST_S, width));
  const start = Math.max(0, Math.min(from, length - shown));
  return [start, start + shown];
}

/** Makes the view `factor` times as wide, and keeps the moment `fixed` where it is on the screen. */
export function zoomed([from, to]: Span, factor: number, fixed: number, length: number): Span {
  const width = Math.max(NARROWEST_S, (to - from) * factor);
  return placed(fixed - ((fixed - from) / (to - from)) * width, width, length);
}

/** The view, turned like a page if `time` has left it. */
export function following(view: Span, time: number, length: number): Span {
  const [from, to] = view;
  return time >= from && time <= to ? view : placed(time - 0.05 * (to - from), to - from, length);
}

export function shareOf(time: number, [from, to]: Span): number {
  return (time - from) / (to - from);
}
