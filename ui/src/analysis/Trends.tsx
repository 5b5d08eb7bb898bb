import type { Visit } from "../bindings";
import { Plot } from "./Plot";

const MOST_LABELS = 8;

/** The affected hand's best Box and Block score, of the trials that ran their whole minute. */
export function mostBlocks({ scores }: Visit, assisted: boolean): number | null {
  const trials = scores.filter(
    (one) =>
      one.task === "box_and_block" && one.hand === "affected" && one.assisted === assisted && one.duration_s >= 60,
  );
  return trials.length > 0 ? Math.max(...trials.map(({ count }) => count)) : null;
}

interface Trend {
  title: string;
  /** The top of the axis, which doubles until every value fits. */
  top: number;
  series: [name: string, value: (visit: Visit) => number | null | undefined][];
  interval?: (visit: Visit) => [number, number] | null | undefined;
}

const TRENDS: Trend[] = [
  {
    title: "Control, %",
    top: 100,
    series: [
      ["Accuracy", ({ quality }) => quality && 100 * quality.accuracy],
      [
        "Clean cues",
        ({ quality }) => (quality?.movement_cues ? (100 * quality.clean_cues) / quality.movement_cues : null),
      ],
    ],
    interval: ({ quality }) => quality?.interval && [100 * quality.interval[0], 100 * quality.interval[1]],
  },
  { title: "Wrong moves a minute", top: 1, series: [["Wrong moves", ({ quality }) => quality?.wrong_per_min]] },
  { title: "Delay from cue to movement, s", top: 2, series: [["Delay", ({ quality }) => quality?.delay_s]] },
  {
    title: "Arm function",
    top: 66,
    series: [
      ["Fugl-Meyer, of 66", (visit) => visit.fm_ue],
      ["ARAT, of 57", (visit) => visit.arat],
    ],
  },
  {
    title: "Box and Block, best",
    top: 10,
    series: [
      ["Assisted", (visit) => mostBlocks(visit, true)],
      ["Alone", (visit) => mostBlocks(visit, false)],
    ],
  },
  {
    title: "After the session, 0 to 10",
    top: 10,
    series: [
      ["Pain", (visit) => visit.pain],
      ["Fatigue", (visit) => visit.fatigue],
    ],
  },
];

/** Control quality and clinical scores across visits, which are numbered as in the table below them. */
export function Trends({ visits }: { visits: Visit[] }) {
  const every = Math.ceil(visits.length / MOST_LABELS);
  const ticks = visits
    .map((_, x): [number, string] => [x, x === 0 ? "Visit 1" : String(x + 1)])
    .filter(([x]) => x % every === 0);
  return (
    <div className="charts">
      {TRENDS.map(({ title, top, series, interval }) => {
        const lines = series.map(([name, value], line) => ({
          name,
          points: visits.flatMap((visit, x) => {
            const y = value(visit);
            return y === null || y === undefined ? [] : [{ x, y, interval: line === 0 ? interval?.(visit) : null }];
          }),
        }));
        const highest = Math.max(top, ...lines.flatMap(({ points }) => points.map(({ y }) => y)));
        const most = top * 2 ** Math.ceil(Math.log2(highest / top));
        return (
          <Plot
            key={title}
            title={title}
            height={150}
            x={{ range: [0, visits.length - 1], ticks }}
            y={{ range: [0, most], ticks: [0, most / 2, most] }}
            series={lines}
            hasMarkers
          />
        );
      })}
    </div>
  );
}
