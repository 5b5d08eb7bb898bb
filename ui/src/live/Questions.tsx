import { commands, type Action, type Field } from "../bindings";
import { Dialog, ReasonDialog } from "../parts/Dialog";
import { Notice } from "../parts/Notice";
import type { Question, StepProps } from "./controls";

const CAN_RESUME = "Everything recorded so far is kept, and you can resume from the list of sessions.";
const CANNOT_RESUME = "Everything recorded so far is kept.";

interface Props extends StepProps {
  question?: Question | "close" | "lapsed";
  /** What the closing form still lacks. */
  blanks: Field[];
  onDone: () => void;
}

/** The question being put to the therapist, if there is one. */
export function Questions({ view, question, blanks, act, onDone }: Props) {
  const offer = (label: string, action: Action, className?: string) => (
    <button
      className={className}
      disabled={!view.allowed.includes(action.type)}
      onClick={() => {
        onDone();
        act(action);
      }}
    >
      {label}
    </button>
  );
  const withReason = (title: string, explanation: string, confirm: string, action: (reason: string) => Action) => (
    <ReasonDialog
      key={title}
      {...{ title, explanation, confirm }}
      onCancel={onDone}
      onConfirm={(reason) => {
        onDone();
        act(action(reason));
      }}
    />
  );
  const leaving = (title: string, confirm: string, stay: () => void, leave: () => Promise<null>) => (
    <Dialog key={title} title={title}>
      {view.store_problem ? (
        <Notice tone="danger">{view.store_problem} What is not saved is lost if Regrasp is closed first.</Notice>
      ) : (
        <p>{view.source === "replay" ? CANNOT_RESUME : CAN_RESUME}</p>
      )}
      <div className="row end">
        <button onClick={stay}>Stay in the session</button>
        {question === "end" &&
          view.allowed.includes("go_to_doffing") &&
          offer("Check skin and pain first", { type: "go_to_doffing" })}
        <button className="primary" onClick={() => void leave()}>
          {confirm}
        </button>
      </div>
    </Dialog>
  );

  switch (question) {
    case "skip":
      return withReason("Skip this step?", "The session goes on without it.", "Skip the step", (reason) => ({
        type: "skip",
        reason,
      }));
    case "poor_check":
      return withReason(
        "The check was poor",
        `${view.check_doubt ?? ""} The hand may open or let go when the participant does not mean it to. Adding a round often helps.`,
        "Arm anyway",
        (reason) => ({ type: "arm", reason }),
      );
    case "screening":
      return withReason("Use the motor despite screening?", view.cannot_arm ?? "", "Allow the motor", (value) => ({
        type: "set_field",
        key: "screening_reason",
        value,
      }));
    case "finish":
      return (
        <Dialog key="finish" title="Finish with questions unanswered?">
          <p>Not answered: {blanks.map(({ label }) => label.toLowerCase()).join(", ")}.</p>
          <p>They can also be answered later, under Notes in the session's review.</p>
          <div className="row end">
            <button className="primary" onClick={onDone}>
              Go back to the form
            </button>
            {offer("Finish anyway", { type: "proceed" })}
          </div>
        </Dialog>
      );
    case "band":
      return (
        <Dialog key="band" title="Has the band moved?">
          <p>A check holds only for the way that the band was worn at the time.</p>
          <div className="offers">
            {offer("The band was taken off", { type: "band_taken_off" })}
            <span>Or moved, or swapped. The motor stays off until a new check.</span>
            {offer("Learn and check afresh", { type: "recalibrate" })}
            <span>Records this person's signals anew. Use it whenever control has got worse.</span>
            {offer("Only check again", { type: "check_again" })}
            <span>Keeps the model, and tests it on the band as it sits now.</span>
          </div>
          <div className="row end">
            <button data-autofocus onClick={onDone}>
              Go back
            </button>
          </div>
        </Dialog>
      );
    case "end":
      return leaving("End the session early?", "End the session", onDone, commands.end);
    case "close":
      return leaving(
        "The motor is stopped. Close Regrasp?",
        "Close Regrasp",
        () => void commands.answerClose(false),
        () => commands.answerClose(true),
      );
    case "lapsed":
      return (
        <Dialog key="lapsed" title="That step has ended">
          <p>Its time ran out, so your answer is no longer needed. The motor is disarmed.</p>
          <div className="row end">
            <button onClick={onDone}>Close</button>
          </div>
        </Dialog>
      );
    case "forms":
    case undefined:
      return null;
  }
}
