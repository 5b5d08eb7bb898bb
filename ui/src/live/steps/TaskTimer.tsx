import { useState } from "react";
import type { Task, TestedHand } from "../../bindings";
import { Choice } from "../../parts/Choice";
import { clock } from "../../words";
import type { StepProps } from "../controls";

const HANDS = [
  ["unaffected", "Unaffected"],
  ["affected", "Affected"],
] as const;
const SCORES_SHOWN = 3;

const assistance = (assisted: boolean) => (assisted ? "assisted" : "not assisted");

export function TaskTimer({ task, view: { trial, scores, allowed }, act }: StepProps & { task: Task }) {
  const isBlocks = task === "box_and_block";
  const [hand, setHand] = useState<TestedHand>(isBlocks ? "unaffected" : "affected");
  const [count, setCount] = useState("");
  const things = isBlocks ? "blocks" : "objects";

  if (trial?.awaits_count) {
    return (
      <form
        className="timer"
        onSubmit={(event) => {
          event.preventDefault();
          act({ type: "score_trial", count: Number(count) });
          setCount("");
        }}
      >
        <label className="field">
          <span>
            How many {things} in {clock(trial.elapsed_s)}, {assistance(trial.assisted)}?
          </span>
          <input autoFocus inputMode="numeric" value={count} onChange={(event) => setCount(event.target.value)} />
        </label>
        <div className="row">
          <button className="primary" disabled={!/^\d{1,3}$/.test(count.trim())}>
            Save the count
          </button>
          <button type="button" onClick={() => act({ type: "score_trial", count: null })}>
            Do not score
          </button>
        </div>
      </form>
    );
  }
  if (trial) {
    return (
      <div className="timer">
        <strong className="digits" role="timer">
          {clock(trial.left_s ?? trial.elapsed_s)}
        </strong>
        <button aria-keyshortcuts={isBlocks ? undefined : "Space"} onClick={() => act({ type: "stop_trial" })}>
          Stop the timer {!isBlocks && <kbd aria-hidden>Space</kbd>}
        </button>
      </div>
    );
  }
  const start = (warm_up: boolean) => act({ type: "start_trial", hand, warm_up });
  const canStart = allowed.includes("start_trial");
  return (
    <div className="timer">
      <Choice label="Hand" value={hand} options={HANDS} onChange={setHand} />
      <div className="row">
        {isBlocks && (
          <button disabled={!canStart} onClick={() => start(true)}>
            Warm up
          </button>
        )}
        <button disabled={!canStart} aria-keyshortcuts="Space" onClick={() => start(false)}>
          Start the timer <kbd aria-hidden>Space</kbd>
        </button>
      </div>
      <ul aria-label="Latest scores">
        {scores
          .filter((score) => score.task === task)
          .slice(-SCORES_SHOWN)
          .map((score, index) => (
            <li key={index}>
              <strong>
                {score.count} {things}
              </strong>{" "}
              in {clock(score.duration_s)}, {score.hand}, {assistance(score.assisted)}
            </li>
          ))}
      </ul>
    </div>
  );
}
