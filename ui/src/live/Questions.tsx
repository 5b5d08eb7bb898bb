import { commands } from "../bindings";
import { Dialog, ReasonDialog } from "../parts/Dialog";
import { Notice } from "../parts/Notice";
import type { Question, StepProps } from "./controls";

const CAN_RESUME = "Everything recorded so far is kept, and you can resume from the list of sessions.";
const CANNOT_RESUME = "Everything recorded so far is kept.";

/** The question being put to the therapist, if there is one. */
export function Questions({
  view,
  question,
  act,
  onDone,
}: StepProps & { question?: Question | "close" | "lapsed"; onDone: () => void }) {
  const withReason = (
    title: string,
    explanation: string,
    confirm: string,
    action: (reason: string) => Parameters<typeof act>[0],
  ) => (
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
        {question === "end" && view.allowed.includes("go_to_doffing") && (
          <button
            onClick={() => {
              onDone();
              act({ type: "go_to_doffing" });
            }}
          >
            Check skin and pain first
          </button>
        )}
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
        "The hand may open or let go when the participant does not mean it to. Adding a round often helps.",
        "Arm anyway",
        (reason) => ({ type: "arm", reason }),
      );
    case "screening":
      return withReason("Use the motor despite screening?", view.cannot_arm ?? "", "Allow the motor", (value) => ({
        type: "set_field",
        key: "screening_reason",
        value,
      }));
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
    case undefined:
      return null;
  }
}
