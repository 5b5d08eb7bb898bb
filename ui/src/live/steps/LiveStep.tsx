import { Flag } from "lucide-react";
import type { ReactNode } from "react";
import type { Step } from "../../bindings";
import { Choice } from "../../parts/Choice";
import { Notice } from "../../parts/Notice";
import { CuePicture, OrthosisPicture, TaskPicture } from "../../parts/pictures/pictures";
import { TASK_NAMES, clock } from "../../words";
import type { StepProps } from "../controls";
import { Feedback } from "../Feedback";
import { CheckResult } from "./CheckResult";
import { Guide } from "./Guide";
import { LastTake } from "./RecordStep";
import { Spider } from "./Spider";
import { TaskTimer } from "./TaskTimer";

const LEVELS = [
  ["1", "1 Careful"],
  ["2", "2"],
  ["3", "3"],
  ["4", "4"],
  ["5", "5 Quick"],
] as const;

const INSTRUCTIONS = {
  free: [
    "Once armed, trying to open pulls the hand open, and trying to close lets it go.",
    "Tell the participant, and keep Stop or the Escape key within reach.",
  ],
  pick_and_place: [
    "Set out light, unbreakable objects to pick up and put down.",
    "Time attempts with the motor armed, and without it to compare.",
  ],
  box_and_block: [
    "Test the unaffected hand first: 15 seconds of warm-up, then 60 seconds that count.",
    "Then the affected hand, without the motor and with it.",
  ],
};

export function PracticeStep({ view, act }: StepProps) {
  if (view.phase === "ready") {
    return (
      <Guide
        title="Practise with feedback"
        picture={<CuePicture intent="open" />}
        instructions={[
          "The motor stays off. The bars show what Regrasp reads from the arm.",
          "Ask the participant to fill each bar in turn, and to notice what effort does it.",
        ]}
      />
    );
  }
  return (
    <Listening title="Practice" view={view} act={act}>
      <Spider view={view} />
    </Listening>
  );
}

export function LiveStep({ step: { task }, view, act }: StepProps & { step: Extract<Step, { kind: "live" }> }) {
  const title = task ? TASK_NAMES[task] : "Live control";
  if (view.phase === "ready") {
    return (
      <Guide
        title={title}
        picture={task ? <TaskPicture /> : <OrthosisPicture />}
        instructions={INSTRUCTIONS[task ?? "free"]}
      >
        {view.last_take?.is_good === false && <LastTake view={view} />}
        {(!task || !view.learning.check?.is_good || view.check_doubt) && <CheckResult view={view} />}
      </Guide>
    );
  }
  const canMove = view.allowed.includes("move_hand");
  return (
    <Listening
      title={title}
      view={view}
      act={act}
      buttons={
        <>
          <button disabled={!canMove} onClick={() => act({ type: "move_hand", hand: "open" })}>
            Open the hand
          </button>
          <button disabled={!canMove} onClick={() => act({ type: "move_hand", hand: "closed" })}>
            Release
          </button>
        </>
      }
    >
      {task ? <TaskTimer task={task} view={view} act={act} /> : <Spider view={view} />}
    </Listening>
  );
}

function Listening({
  title,
  view,
  act,
  buttons,
  children,
}: StepProps & { title: string; buttons?: ReactNode; children: ReactNode }) {
  return (
    <section className="card step listening" tabIndex={0} aria-label={title}>
      <div className="row">
        <h1>{title}</h1>
        {view.cue && <span className="badge">The file’s cue: {view.words[view.cue.intent]}</span>}
        <span className="spacer" />
        <strong className="time">{view.phase === "paused" ? "Paused" : `${clock(view.left_s ?? 0)} left`}</strong>
      </div>
      <div className="beside">
        {view.decision && <Feedback decision={view.decision} words={view.words} />}
        {children}
      </div>
      {/* Always in the layout, so that buttons do not jump when it comes and goes. */}
      <div className="hold">
        {view.held_open ? (
          <Notice tone="info">You are holding the hand open. Press Release to give control back.</Notice>
        ) : (
          view.decision?.unfamiliar && (
            <Notice tone="info">
              This signal is unlike anything learned, so the hand will not open. Check the band.
            </Notice>
          )
        )}
      </div>
      <div className="row bottom">
        {buttons}
        <button aria-keyshortcuts="W" onClick={() => act({ type: "mark_wrong" })}>
          <Flag aria-hidden /> That was wrong {view.marked_wrong > 0 && `(${view.marked_wrong})`}{" "}
          <kbd aria-hidden>W</kbd>
        </button>
        <span className="spacer" />
        <Choice
          label="Sensitivity"
          value={String(view.sensitivity)}
          options={LEVELS}
          onChange={(level) => act({ type: "set_sensitivity", level: Number(level) })}
        />
      </div>
    </section>
  );
}
