import { useEffect, useRef, useState } from "react";
import { commands, type Action, type WindowUpdate } from "../bindings";
import { failureOf } from "../calls/failure";
import { Notice } from "../parts/Notice";
import { controlsOf, type Control, type Question } from "./controls";
import { Notices } from "./Notices";
import { Questions } from "./Questions";
import { Sidebar } from "./Sidebar";
import { StepPanel } from "./steps/StepPanel";
import { TopBar } from "./TopBar";
import { useKeys } from "./useKeys";
import { useUpdates } from "./useUpdates";

export function SessionScreen({ onOver }: { onOver: () => void }) {
  const shown = useUpdates(onOver);
  return shown ? <RunningSession shown={shown} /> : null;
}

function RunningSession({ shown }: { shown: WindowUpdate }) {
  const { view } = shown.update;
  // Both are about one step. A dialog outlives it, or the rest of a reason being typed would press keys.
  const [asked, setAsked] = useState<{ question: Question; serial: number }>();
  const [refusal, setRefusal] = useState<{ message: string; serial: number }>();
  const serial = view.step_serial;
  const question = asked && (asked.serial === serial || asked.question === "end" ? asked.question : "lapsed");
  const ask = (next: Question | undefined) => setAsked(next && { question: next, serial });

  const act = (action: Action) => {
    setRefusal(undefined);
    commands.act(action).catch((thrown: unknown) => {
      const { kind, message } = failureOf(thrown);
      if (kind === "needs_reason") ask("poor_check");
      else setRefusal({ message, serial });
    });
  };
  const use = ({ does }: Control) => (typeof does === "string" ? ask(does) : act(does));
  const { next, others } = controlsOf(view);
  const isForm = view.step?.kind === "intake" || view.step?.kind === "doffing";
  const isAsking = question !== undefined || shown.asks_to_close;

  // A key presses the button that shows it, so that the two cannot disagree.
  const press = (key: string) => {
    if (!isAsking) document.querySelector<HTMLButtonElement>(`button[aria-keyshortcuts="${CSS.escape(key)}"]`)?.click();
  };
  useKeys(press);
  const footPresses = useRef(shown.foot_presses);
  useEffect(() => {
    if (shown.foot_presses !== footPresses.current) press("Space");
    footPresses.current = shown.foot_presses;
  });

  const button = (control: Control, className?: string) => (
    <button
      key={control.label}
      className={className}
      disabled={!control.isEnabled}
      aria-keyshortcuts={control.key}
      // The second half of a double click would land on the next action, which may be Arm.
      onClick={(event) => event.detail < 2 && use(control)}
    >
      {control.label} {control.key && <kbd aria-hidden>{control.key}</kbd>}
    </button>
  );
  return (
    <div className="screen" data-step={view.step?.kind} data-phase={view.phase} data-serial={serial}>
      <TopBar view={view} placement={shown.placement} onEnd={() => ask("end")} />
      <div className="below">
        <main className={isForm ? "session wide" : "session"} inert={isAsking}>
          <div className="stage-area">
            <Notices view={view} act={act} />
            {refusal?.serial === serial && <Notice tone="warning">{refusal.message}</Notice>}
            <StepPanel key={serial} view={view} act={act} />
          </div>
          {!isForm && <Sidebar view={view} placement={shown.placement} />}
          <div className="actions">
            {others.map((control) => button(control))}
            <span className="spacer" />
            {/* Down here, so that no answer moves the questions. */}
            {isForm && view.screening_flag && <Notice tone="warning">{view.screening_flag}</Notice>}
            {isForm && !view.screening_flag && view.cannot_proceed && (
              <Notice tone="info">{view.cannot_proceed}</Notice>
            )}
            {next && button(next, "primary large")}
          </div>
        </main>
        <Questions
          view={view}
          question={shown.asks_to_close ? "close" : question}
          act={act}
          onDone={() => ask(undefined)}
        />
      </div>
    </div>
  );
}
