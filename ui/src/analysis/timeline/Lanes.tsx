import { useEffect, useMemo, useRef, useState, type PointerEvent, type WheelEvent } from "react";
import type { Review, Trace } from "../../bindings";
import { Notice } from "../../parts/Notice";
import { stretchName } from "../wording";
import { GUTTER, draw } from "./draw";
import type { Mark } from "./marks";
import { placed, shareOf, zoomed, type Span } from "./span";
import { useTrace } from "./useTrace";

const OVERVIEW_COLUMNS = 1024;
/** A pointer that moves less than this many pixels has clicked. */
const CLICK_SLACK = 4;

interface Props {
  review: Review;
  marks: Mark[];
  view: Span;
  time: number;
  selection: Span | undefined;
  onView: (view: Span) => void;
  onPoint: (time: number) => void;
  onSelect: (selection: Span) => void;
}

/** The signals, which the pointer pans, zooms and selects. */
export function Lanes({ review, marks, view, time, selection, onView, onPoint, onSelect }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ x: number; time: number; view: Span; hasMoved: boolean }>(undefined);
  const [surface, setSurface] = useState({ width: 0, height: 0 });
  const [length, shown] = [review.length_s, view[1] - view[0]];
  const signalWidth = Math.max(surface.width - GUTTER, 256);
  const overview = useTrace(review, [0, length], length / OVERVIEW_COLUMNS).value;
  const detail = useTrace(review, view, shown / signalWidth);
  const trace = detail.value && covers(detail.value, view) ? detail.value : overview;
  const ranges = useMemo(() => overview && rangesOf(overview), [overview]);

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    // A new object each time, so that a change of theme or of fonts draws again too.
    const measure = () =>
      element.clientWidth > 0 && setSurface({ width: element.clientWidth, height: element.clientHeight });
    const [resized, themed] = [new ResizeObserver(measure), new MutationObserver(measure)];
    resized.observe(element);
    themed.observe(document.documentElement, { attributeFilter: ["data-theme"] });
    return () => [resized, themed].forEach((observer) => observer.disconnect());
  }, []);

  useEffect(() => {
    const element = canvas.current;
    const context = element?.getContext("2d");
    if (!element || !context || !trace || !ranges || surface.width === 0) return;
    const [width, height] = [
      Math.round(surface.width * devicePixelRatio),
      Math.round(surface.height * devicePixelRatio),
    ];
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    draw(context, surface.width, surface.height, { review, marks, trace, ranges, view });
  }, [review, marks, trace, ranges, view, surface]);

  const timeAt = ({ clientX, currentTarget }: PointerEvent | WheelEvent) => {
    const share = (clientX - currentTarget.getBoundingClientRect().left - GUTTER) / signalWidth;
    return view[0] + Math.min(1, Math.max(0, share)) * shown;
  };
  const move = (event: PointerEvent) => {
    const start = drag.current;
    if (!start || (!start.hasMoved && Math.abs(event.clientX - start.x) < CLICK_SLACK)) return;
    start.hasMoved = true;
    if (event.shiftKey) onSelect([Math.min(start.time, timeAt(event)), Math.max(start.time, timeAt(event))]);
    else onView(placed(start.view[0] - ((event.clientX - start.x) / signalWidth) * shown, shown, length));
  };
  const turn = (event: WheelEvent) => {
    const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (isSideways) onView(placed(view[0] + (event.deltaX / signalWidth) * shown, shown, length));
    else onView(zoomed(view, 2 ** (event.deltaY / 200), timeAt(event), length));
  };
  const percent = (share: number) => `${100 * share}%`;

  return (
    <div className="lanes" data-drawn={detail.isCurrent && ranges !== undefined}>
      <canvas
        ref={canvas}
        role="img"
        aria-label={`EMG, cues, probabilities and motor from ${stretchName(view)}`}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          drag.current = { x: event.clientX, time: timeAt(event), view, hasMoved: false };
        }}
        onPointerMove={move}
        onPointerUp={() => {
          if (drag.current?.hasMoved === false) onPoint(drag.current.time);
          drag.current = undefined;
        }}
        onPointerCancel={() => (drag.current = undefined)}
        onWheel={turn}
      />
      <div className="over" style={{ left: GUTTER }}>
        {selection && (
          <i
            className="selection"
            style={{
              left: percent(shareOf(selection[0], view)),
              width: percent((selection[1] - selection[0]) / shown),
            }}
          />
        )}
        <i className="playhead" style={{ left: percent(shareOf(time, view)) }} />
      </div>
      {detail.problem && <Notice tone="danger">{detail.problem}</Notice>}
    </div>
  );
}

function covers({ start_s, step_s, lost }: Trace, [from, to]: Span): boolean {
  return start_s <= from && start_s + (lost.length + 1) * step_s >= to;
}

function rangesOf({ low, high }: Trace): [number, number][] {
  return low.map((lows, channel) => {
    const values = [...lows, ...(high[channel] ?? [])].filter((value) => value !== null);
    return values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 0];
  });
}
