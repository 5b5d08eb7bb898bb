// A document's plots.

import type { ReactNode } from "react";
import type { Block } from "../bindings";

const [WIDTH, HEIGHT] = [760, 230];
const [LEFT, RIGHT, TOP, BOTTOM] = [52, 16, 8, 42];
const COLOURS = 6;
/** A curve with no more points than this shows each one. */
const MARKED_POINTS = 12;

interface Axis {
  at: (value: number) => number;
  ticks: [value: number, label: string][];
}

/** An axis over `values` that runs between two places, with round numbers as its ticks. */
function axis(values: number[], from: number, to: number): Axis {
  const low = values.reduce((least, value) => Math.min(least, value), values[0] ?? 0);
  const range = values.reduce((most, value) => Math.max(most, value - low), 0) || 1;
  const decade = 10 ** Math.floor(Math.log10(range / 6));
  const step = decade * ([1, 2, 5].find((times) => range / (decade * times) <= 6) ?? 10);
  const ticks = Array.from({ length: 7 }, (_, place) =>
    Number(((Math.ceil(low / step) + place) * step).toPrecision(6)),
  );
  return {
    at: (value) => from + ((value - low) / range) * (to - from),
    ticks: ticks.filter((tick) => tick <= low + range).map((tick) => [tick, String(tick)]),
  };
}

const colour = (place: number) => `colour-${place % COLOURS}`;

interface FigureProps {
  title: string;
  labels: [x: string, y: string];
  names: string[];
  x: Axis;
  y: Axis;
  children: ReactNode;
}

function Figure({ title, labels, names, x, y, children }: FigureProps) {
  return (
    <figure className="chart">
      <figcaption>
        <strong>{title}</strong>
        <small>{labels[1]}</small>
        {names.map((name, place) => (
          <small key={place}>
            <i className={colour(place)} /> {name}
          </small>
        ))}
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Plot: ${title}`}>
        {y.ticks.map(([tick, label]) => (
          <g key={tick} transform={`translate(0 ${y.at(tick)})`}>
            <line className="rule" x1={LEFT} x2={WIDTH - RIGHT} />
            <text x={LEFT - 6} textAnchor="end" dominantBaseline="central">
              {label}
            </text>
          </g>
        ))}
        {x.ticks.map(([tick, label]) => (
          <text key={tick} x={x.at(tick)} y={HEIGHT - BOTTOM + 18} textAnchor="middle">
            {label}
          </text>
        ))}
        <text x={(LEFT + WIDTH) / 2} y={HEIGHT - 6} textAnchor="middle">
          {labels[0]}
        </text>
        {children}
      </svg>
    </figure>
  );
}

export function LinesFigure({ title, x_label, y_label, lines }: Extract<Block, { kind: "lines" }>) {
  const along = (side: 0 | 1) => lines.flatMap(({ points }) => points.map((point) => point[side]));
  const [x, y] = [axis(along(0), LEFT, WIDTH - RIGHT), axis(along(1), HEIGHT - BOTTOM, TOP)];
  return (
    <Figure title={title} labels={[x_label, y_label]} names={lines.map(({ name }) => name)} x={x} y={y}>
      {lines.map(({ points }, place) => (
        <g key={place} className={colour(place)}>
          <polyline points={points.map(([across, up]) => `${x.at(across)},${y.at(up)}`).join(" ")} />
          {points.length <= MARKED_POINTS &&
            points.map(([across, up], point) => <circle key={point} cx={x.at(across)} cy={y.at(up)} r={3.5} />)}
        </g>
      ))}
    </Figure>
  );
}

export function BarsFigure({ title, y_label, groups, series }: Extract<Block, { kind: "bars" }>) {
  const heights = series.flatMap(({ values, intervals }) => [...values, ...intervals.flat()]);
  const y = axis([0, ...heights], HEIGHT - BOTTOM, TOP);
  const x: Axis = {
    at: axis([-0.5, groups.length - 0.5], LEFT, WIDTH - RIGHT).at,
    ticks: groups.map((name, place) => [place, name]),
  };
  const width = (0.8 * (x.at(1) - x.at(0))) / series.length;
  return (
    <Figure title={title} labels={["", y_label]} names={series.map(({ name }) => name)} x={x} y={y}>
      {series.flatMap(({ values, intervals }, place) =>
        values.map((value, group) => {
          const [left, interval] = [x.at(group - 0.4) + place * width, intervals[group]];
          return (
            <g key={`${place} ${group}`} className={colour(place)}>
              <path d={`M${left} ${y.at(0)}V${y.at(value)}h${0.92 * width}V${y.at(0)}z`} />
              {interval && (
                <path className="whisker" d={`M${left + 0.46 * width} ${y.at(interval[0])}V${y.at(interval[1])}`} />
              )}
            </g>
          );
        }),
      )}
    </Figure>
  );
}
