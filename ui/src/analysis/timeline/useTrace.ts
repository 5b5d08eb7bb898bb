import { useCallback } from "react";
import { commands, type Review, type Trace } from "../../bindings";
import { useAnswer, type Answer } from "../../calls/useAnswer";
import type { Span } from "./span";

/** Columns are asked for in blocks, with one to spare on each side, so that most moves of the view need no new ones. */
const BLOCK_COLUMNS = 256;

/** The signals over `span`, in columns at least `columnS` long. Their lengths double, as the summary's do. */
export function useTrace({ session: { id }, format }: Review, [from, to]: Span, columnS: number): Answer<Trace> {
  const step = 2 ** Math.max(0, Math.ceil(Math.log2(columnS * format.rate_hz))) / format.rate_hz;
  const block = BLOCK_COLUMNS * step;
  const [start, end] = [Math.max(0, Math.floor(from / block) - 1) * block, (Math.ceil(to / block) + 1) * block];
  return useAnswer(useCallback(() => commands.trace(id, [start, end], step), [id, start, end, step]));
}

export function columnAt({ start_s, step_s }: Trace, time: number): number {
  return Math.floor((time - start_s) / step_s);
}
