import { useEffect } from "react";
import { commands, type View } from "../../bindings";
import { useCall } from "../../calls/useCall";
import { INTENTS, INTENT_NAMES } from "../../words";

const LANE = 12;

/** A stretch of each intent as recorded, beside one that was made from it. */
export function SyntheticEmg({ view }: { view: View }) {
  const { run, value: preview } = useCall(commands.preview);
  const { has_preview } = view.learning;
  useEffect(() => run(), [run, has_preview]);
  if (!preview || !has_preview) return null;
  const full = Math.max(...preview.real.flat(2), ...preview.synthetic.flat(2));

  const lanes = (frames: number[][], intent: string, label: string) => (
    <svg
      className={intent}
      viewBox={`0 0 ${frames.length - 1} ${8 * LANE}`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      {frames[0]?.map((_, pod) => {
        const floor = LANE * (pod + 1);
        const top = frames.map((frame, x) => `${x},${floor - LANE * Math.sqrt((frame[pod] ?? 0) / full)}`);
        return <polygon key={pod} points={`0,${floor} ${top.join(" ")} ${frames.length - 1},${floor}`} />;
      })}
    </svg>
  );
  return (
    <figure className="synthetic">
      {INTENTS.map((intent, index) => (
        <div key={intent}>
          <strong>{INTENT_NAMES[intent]}</strong>
          {lanes(preview.real[index] ?? [], intent, `Real EMG of ${intent}`)}
          {lanes(preview.synthetic[index] ?? [], intent, `Synthetic EMG of ${intent}`)}
          <small>{view.source === "simulated" ? "Recorded" : "Real"}</small>
          <small>Synthetic</small>
        </div>
      ))}
    </figure>
  );
}
