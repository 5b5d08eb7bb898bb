import type { CueStatus, CueTexts } from "../bindings";
import { Bar } from "../parts/Bar";
import { CuePicture } from "../parts/pictures";

/** A cue as picture, word and countdown. The voice comes from Rust. */
export function CueCard({ cue, words }: { cue: CueStatus; words: CueTexts }) {
  return (
    <div className={`cue ${cue.intent}`} data-cue={cue.intent}>
      <CuePicture intent={cue.intent} />
      <h1 aria-live="assertive">{words[cue.intent]}</h1>
      <div className="countdown">
        <Bar label="Time left in this cue" className={cue.intent} share={cue.left_s / (cue.left_s + cue.shown_s)} />
        <span>{Math.ceil(cue.left_s)}</span>
      </div>
    </div>
  );
}
