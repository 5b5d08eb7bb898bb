import { ArrowUp, Check } from "lucide-react";
import type { CueStatus, View } from "../bindings";
import { Bar } from "../parts/Bar";
import { MovementPicture } from "../parts/pictures/MovementPicture";
import { CuePicture } from "../parts/pictures/pictures";

/** Effort runs from 0 to this, and 1 is enough. */
const FULL_EFFORT = 2;

/** A cue as picture, word and countdown. The voice comes from Rust. */
export function CueCard({ cue, view: { words, movement_words, effort } }: { cue: CueStatus; view: View }) {
  const { intent, movement } = cue;
  const tint = movement ? "moving" : intent;
  return (
    <div className={`cue ${tint}`} data-cue={intent} data-movement={movement ?? undefined}>
      <div className="shown">
        {movement ? <MovementPicture movement={movement} /> : <CuePicture intent={intent} />}
        {effort !== null && intent !== "relax" && <EffortGauge effort={effort} />}
      </div>
      <h1 aria-live="assertive">{movement ? movement_words[movement] : words[intent]}</h1>
      {movement && <p className="hold-word">{movement_words.hold}</p>}
      <div className="countdown">
        <Bar label="Time left in this cue" className={tint} share={cue.left_s / (cue.left_s + cue.shown_s)} />
        <span>{Math.ceil(cue.left_s)}</span>
      </div>
    </div>
  );
}

/** A column to fill past its line. It has no words, and stands upright so that it is not taken for the countdown. */
function EffortGauge({ effort }: { effort: number }) {
  const isEnough = effort >= 1;
  const filled = Math.round(100 * Math.min(1, effort / FULL_EFFORT));
  return (
    <div
      className={isEnough ? "effort enough" : "effort"}
      role="meter"
      aria-label="Effort"
      aria-valuenow={filled}
      aria-valuetext={isEnough ? "Enough" : "Not enough yet"}
    >
      {isEnough ? <Check aria-hidden /> : <ArrowUp aria-hidden />}
      <div className="column">
        <div style={{ height: `${filled}%` }} />
        <i style={{ bottom: `${100 / FULL_EFFORT}%` }} />
      </div>
    </div>
  );
}
