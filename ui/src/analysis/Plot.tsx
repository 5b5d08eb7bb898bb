const WIDTH = 400;
const [LEFT, RIGHT, TOP, BOTTOM] = [40, 28, 10, 24];

export interface Series {
  name: string;
  points: { x: number; y: number; interval?: [number, number] | null }[];
}

interface Props {
  title: string;
  height: number;
  /** The range of each axis, and the values to label. */
  x: { range: [number, number]; ticks: [number, string][] };
  y: { range: [number, number]; ticks: number[] };
  /** One or two, told apart by dash and by marker as well as by colour. */
  series: Series[];
  hasMarkers?: boolean;
}

export function Plot({ title, height, x, y, series, hasMarkers }: Props) {
  const share = (value: number, [low, high]: [number, number]) => (high > low ? (value - low) / (high - low) : 0.5);
  const across = (value: number) => LEFT + 12 + share(value, x.range) * (WIDTH - LEFT - RIGHT - 12);
  const up = (value: number) => height - BOTTOM - share(value, y.range) * (height - TOP - BOTTOM);
  const isEmpty = series.every(({ points }) => points.length === 0);
  return (
    <figure className="chart">
      <figcaption>
        <strong>{title}</strong>
        {series.length > 1 && <Legend names={series.map(({ name }) => name)} />}
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${height}`} role="img" aria-label={`Plot: ${title}`}>
        {y.ticks.map((tick) => (
          <g key={tick}>
            <line className="rule" x1={LEFT} x2={WIDTH} y1={up(tick)} y2={up(tick)} />
            <text x={LEFT - 6} y={up(tick)} textAnchor="end" dominantBaseline="central">
              {tick}
            </text>
          </g>
        ))}
        {x.ticks.map(([tick, label]) => (
          <text key={tick} x={across(tick)} y={height - 4} textAnchor="middle">
            {label}
          </text>
        ))}
        {isEmpty && (
          <text x={(WIDTH + LEFT) / 2} y={height * 0.3} textAnchor="middle">
            Not measured yet
          </text>
        )}
        {series.map(({ name, points }, index) => (
          <g key={name} className={`series-${index}`}>
            <polyline points={points.map((point) => `${across(point.x)},${up(point.y)}`).join(" ")} />
            {hasMarkers &&
              points.map((point) => (
                <g key={point.x} transform={`translate(${across(point.x)})`}>
                  {point.interval && <path d={`M-4 ${up(point.interval[0])}h8m-4 0V${up(point.interval[1])}m-4 0h8`} />}
                  <circle cy={up(point.y)} r={4} />
                </g>
              ))}
          </g>
        ))}
      </svg>
    </figure>
  );
}

export function Legend({ names }: { names: string[] }) {
  return names.map((name, index) => (
    <small key={name}>
      <svg className={`series-${index}`} width={24} height={8} aria-hidden>
        <polyline points="0,4 24,4" />
      </svg>{" "}
      {name}
    </small>
  ));
}
