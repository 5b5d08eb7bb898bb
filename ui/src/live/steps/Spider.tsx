import type { View } from "../../bindings";
import { INTENTS, INTENT_NAMES } from "../../words";
import { around, reach } from "./radial";

const RADIUS = 100;

/** The pattern of each intent in the support set, with the live signal over them. */
export function Spider({ view: { patterns, signal } }: { view: View }) {
  if (!patterns) return null;
  const full = 1.2 * Math.max(...patterns.flat());
  const outline = (levels: number[]) =>
    levels.map((level, pod) => around(pod, RADIUS * reach(level, full)).join(",")).join(" ");
  return (
    <figure className="spider">
      <svg
        className="radial"
        viewBox="-125 -125 250 250"
        role="img"
        aria-label="Each intent's activity round the arm, with the live signal"
      >
        {signal.levels.map((_, pod) => {
          const [x, y] = around(pod, RADIUS);
          return (
            <g key={pod}>
              <line className="web" x2={x} y2={y} />
              <text x={x * 1.14} y={y * 1.14}>
                {pod + 1}
              </text>
            </g>
          );
        })}
        <polygon className="shape now" points={outline(signal.levels)} />
        {INTENTS.map((intent, index) => (
          <polygon key={intent} className={`shape ${intent}`} points={outline(patterns[index] ?? [])} />
        ))}
      </svg>
      <figcaption>
        {([...INTENTS, "now"] as const).map((name) => (
          <span key={name}>
            <svg viewBox="0 0 26 12" aria-hidden>
              <path className={`shape ${name}`} d={name === "now" ? "M2 1h22v10H2z" : "M0 6h26"} />
            </svg>
            {name === "now" ? "Now" : INTENT_NAMES[name]}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
