import { Pause, Play, ZoomIn, ZoomOut } from "lucide-react";
import { memo, useCallback, useEffect, useMemo, useState } from "react";
import type { Review } from "../../bindings";
import type { Proposal } from "../AmendDialog";
import { moment, stretchName } from "../wording";
import { GUTTER } from "./draw";
import { Lanes } from "./Lanes";
import { marksOf, type Mark } from "./marks";
import { Readout } from "./Readout";
import { following, placed, zoomed, type Span } from "./span";

const SPEEDS = [1, 4, 16];
/** How much is shown around a mark that is only a moment. */
const AROUND_MOMENT_S = 20;

interface Props {
  review: Review;
  isShown: boolean;
  onAmend: (proposal: Proposal) => void;
}

export function TimelinePanel(props: Props) {
  if (props.review.length_s > 0) return <Timeline {...props} />;
  return (
    <section className="card empty" hidden={!props.isShown}>
      <h2>No samples</h2>
      <p>This session ended before any EMG arrived. Its forms and the cause of its end are under Notes.</p>
    </section>
  );
}

function Timeline({ review, isShown, onAmend }: Props) {
  // As it was on opening: a running session grows, and its summary does not.
  const [length] = useState(review.length_s);
  const marks = useMemo(() => marksOf(review), [review]);
  const [{ time, view }, setPlace] = useState<{ time: number; view: Span }>({ time: 0, view: [0, length] });
  const [selection, setSelection] = useState<Span>();
  const [speed, setSpeed] = useState(1);
  const [wantsToPlay, setPlaying] = useState(false);
  const isPlaying = wantsToPlay && isShown && time < length;

  useEffect(() => {
    if (!isPlaying) return;
    let before = performance.now();
    const timer = setInterval(() => {
      const passed = (speed * (performance.now() - before)) / 1000;
      before = performance.now();
      setPlace((place) => at(place.time + passed, place.view, length));
    }, 33);
    return () => clearInterval(timer);
  }, [isPlaying, speed, length]);

  const setView = (next: Span) => setPlace((place) => ({ ...place, view: next }));
  const zoom = (factor: number) =>
    setView(zoomed(view, factor, time >= view[0] && time <= view[1] ? time : (view[0] + view[1]) / 2, length));
  const cueAt = (when: number) =>
    review.recordings.flatMap(({ cues }) => cues).find(({ start_s, end_s }) => start_s <= when && when < end_s);
  const cue = cueAt(selection ? (selection[0] + selection[1]) / 2 : time);
  const stretch: Span = selection ?? (cue ? [cue.start_s, cue.end_s] : [time, Math.min(length, time + 1)]);
  const goTo = useCallback(
    ([start, end]: Span) => {
      const width = end > start ? 1.1 * (end - start) : AROUND_MOMENT_S;
      setPlace({ time: start, view: placed((start + end - width) / 2, width, length) });
      setSelection(undefined);
    },
    [length],
  );
  const seek = (when: number) => {
    setPlace(at(when, view, length));
    setSelection(undefined);
  };

  return (
    <div className="panel with-aside timeline" hidden={!isShown}>
      <section className="card">
        <div className="row">
          <button
            className="primary small"
            onClick={() => {
              if (time >= length) seek(0);
              setPlaying(!isPlaying);
            }}
          >
            {isPlaying ? <Pause aria-hidden /> : <Play aria-hidden />} {isPlaying ? "Pause" : "Play"}
          </button>
          <div className="tabs" role="group" aria-label="Speed">
            {SPEEDS.map((times) => (
              <button key={times} className="small" aria-current={times === speed} onClick={() => setSpeed(times)}>
                {times}×
              </button>
            ))}
          </div>
          <small className="spacer">Scroll to zoom, drag to pan, Shift and drag to select.</small>
          <button className="small" aria-label="Zoom in" title="Zoom in" onClick={() => zoom(1 / 3)}>
            <ZoomIn aria-hidden />
          </button>
          <button className="small" aria-label="Zoom out" title="Zoom out" onClick={() => zoom(3)}>
            <ZoomOut aria-hidden />
          </button>
          <button className="small" onClick={() => setView([0, length])}>
            Whole session
          </button>
        </div>
        <Lanes {...{ review, marks, view, time, selection }} onView={setView} onPoint={seek} onSelect={setSelection} />
        <label className="scrubber" style={{ gridTemplateColumns: `${GUTTER}px 1fr` }}>
          <small>Playhead</small>
          <span>
            <i style={{ left: `${(100 * view[0]) / length}%`, width: `${(100 * (view[1] - view[0])) / length}%` }} />
            <input
              type="range"
              max={length}
              step="any"
              value={time}
              aria-valuetext={moment(time)}
              onChange={(event) => seek(event.target.valueAsNumber)}
              onKeyDown={(event) => {
                const share = { ArrowLeft: -0.02, ArrowRight: 0.02, PageUp: -1, PageDown: 1 }[event.key];
                if (share === undefined) return;
                // Steps are of the view, not of the session, so that the keyboard reaches any moment.
                event.preventDefault();
                seek(time + share * (view[1] - view[0]));
              }}
            />
          </span>
        </label>
      </section>
      <aside className="card">
        <Readout review={review} time={time} />
        <small>{selection ? `Selected: ${stretchName(selection)}` : "Amend the session here:"}</small>
        <div className="row amending">
          <button
            className="small"
            onClick={() => onAmend({ change: { kind: "note" }, span_s: selection ?? [time, time] })}
          >
            Annotate
          </button>
          <button className="small" onClick={() => onAmend({ change: { kind: "exclusion" }, span_s: stretch })}>
            Exclude
          </button>
          <button
            className="small"
            onClick={() => onAmend({ change: { kind: "cue", intent: cue?.intent ?? "relax" }, span_s: stretch })}
          >
            Correct cue
          </button>
        </div>
        <h2>Go to</h2>
        <MarkList marks={marks} onGoTo={goTo} />
      </aside>
    </div>
  );
}

function at(time: number, view: Span, length: number) {
  const within = Math.min(length, Math.max(0, time));
  return { time: within, view: following(view, within, length) };
}

const MarkList = memo(function MarkList({ marks, onGoTo }: { marks: Mark[]; onGoTo: (span: Span) => void }) {
  if (marks.length === 0) return <p className="muted">This session has no recordings, faults or notes.</p>;
  return (
    <ol className="marks scroll">
      {marks.map(({ kind, span, name, text }, index) => (
        <li key={index}>
          <button className={kind === "fault" ? "fault" : undefined} title={text} onClick={() => onGoTo(span)}>
            <span>{name}</span> <small>{moment(span[0], 0)}</small>
            {text && <small>{text}</small>}
          </button>
        </li>
      ))}
    </ol>
  );
});
