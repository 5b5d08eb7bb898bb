import { useCallback, useState } from "react";
import { commands, type Likeness, type SessionSummary } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { Awaited } from "../parts/Page";
import { INTENT_NAMES } from "../words";
import { Legend, Plot } from "./Plot";

const LANE = 28;
const DB_PER_TICK = 20;

/** The generator's continuations of this session's EMG, beside what really followed. */
export function LikenessPanel({ session }: { session: SessionSummary }) {
  const [seed, setSeed] = useState(0);
  const { value: intents, problem } = useAnswer(
    useCallback(() => commands.likeness(session.id, seed), [session.id, seed]),
  );
  if (!intents) return <Awaited what="Making synthetic EMG" problem={problem} />;

  const names = [session.simulated ? "Simulated" : "Real", "Synthetic"] as const;
  const frames = intents.flatMap(({ prompt, real, synthetic }) => [...prompt, ...real, ...synthetic]);
  const peaks = frames[0]?.map((_, pod) => Math.max(1, ...frames.map((frame) => frame[pod] ?? 0))) ?? [];
  const levels = intents.flatMap((one) => [...one.real_db, ...one.synthetic_db]).map((db) => db / DB_PER_TICK);
  const [low, high] = [Math.floor(Math.min(...levels)), Math.ceil(Math.max(...levels))];
  const ticks = Array.from({ length: high - low + 1 }, (_, tick) => (low + tick) * DB_PER_TICK);
  return (
    <section className="card panel">
      <div className="row">
        <p className="spacer">
          The generator is given 1.5 s of the support set's envelope (shaded) and continues it. Good synthetic EMG is no
          copy, but keeps each pod's level and the spectrum.
        </p>
        <button onClick={() => setSeed(seed + 1)}>Generate again</button>
      </div>
      <div className="charts scroll" tabIndex={0} role="group" aria-label="Traces and spectra">
        {intents.map((one) => (
          <figure key={one.intent} className="chart">
            <figcaption>
              <strong>{INTENT_NAMES[one.intent]}, pods 1 to 8</strong>
              <Legend names={[...names]} />
            </figcaption>
            <Continuations {...one} peaks={peaks} />
          </figure>
        ))}
        {intents.map(({ intent, frequencies_hz, real_db, synthetic_db, pairs }) => (
          <Plot
            key={intent}
            title={`Spectrum of ${pairs} pieces, dB`}
            height={170}
            x={{ range: [0, 25], ticks: [0, 5, 10, 15, 20, 25].map((hz) => [hz, `${hz} Hz`]) }}
            y={{ range: [low * DB_PER_TICK, high * DB_PER_TICK], ticks }}
            series={[real_db, synthetic_db].map((spectrum, index) => ({
              name: names[index] ?? "",
              points: spectrum.map((y, bin) => ({ x: frequencies_hz[bin] ?? 0, y })),
            }))}
          />
        ))}
      </div>
    </section>
  );
}

function Continuations({ intent, prompt, real, synthetic, peaks }: Likeness & { peaks: number[] }) {
  const [width, height] = [400, 8 * LANE];
  const across = (frame: number) => 20 + (frame / (prompt.length + real.length - 1)) * (width - 20);
  // Each pod has one scale for all three intents, so that they can be compared.
  const line = (frames: number[][], pod: number, first: number) =>
    frames
      .map((frame, step) => `${across(first + step)},${LANE * (pod + 1 - (frame[pod] ?? 0) / (peaks[pod] ?? 1))}`)
      .join(" ");
  return (
    <svg
      className="thin"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={`Real and synthetic EMG of ${intent}`}
    >
      <rect x={across(0)} width={across(prompt.length - 1) - across(0)} height={height} />
      {prompt[0]?.map((_, pod) => (
        <g key={pod}>
          <text y={LANE * (pod + 0.75)}>{pod + 1}</text>
          <polyline className="series-0" points={line([...prompt, ...real], pod, 0)} />
          <polyline className="series-1" points={line([...prompt.slice(-1), ...synthetic], pod, prompt.length - 1)} />
        </g>
      ))}
    </svg>
  );
}
