import { useEffect, useRef, useState } from "react";
import { commands, type Action, type Form, type WindowUpdate } from "../bindings";
import { failureOf } from "../calls/failure";
import { FORMS, useFields } from "../parts/Answers";
import { Choice } from "../parts/Choice";
import { Notice } from "../parts/Notice";
import { controlsOf, type Control, type Question } from "./controls";
import { Notices } from "./Notices";
import { NotReleased } from "./NotReleased";
import { Questions } from "./Questions";
import { Sidebar } from "./Sidebar";
import { FormStep } from "./steps/FormStep";
import { StepPanel } from "./steps/StepPanel";
import { TopBar } from "./TopBar";
import { useKeys } from "./useKeys";
import { useUpdates } from "./useUpdates";

/** These are about the whole session. Any other question lapses with its step. */
const LASTING: Question[] = ["end", "forms", "band"];

export function SessionScreen({ onOver }: { onOver: () => void }) {
  const shown = useUpdates(onOver);
  return shown ? <RunningSession shown={shown} /> : null;
}

function RunningSession({ shown }: { shown: WindowUpdate }) {
  const { view } = shown.update;
  const { step, motor, step_serial: serial } = view;
  // Both are about one step. A dialog outlives it, or the rest of a reason being typed would press keys.
  const [asked, setAsked] = useState<{ question: Question; serial: number }>();
  const [refusal, setRefusal] = useState<{ message: string; serial: number }>();
  const question = asked && (asked.serial === serial || LASTING.includes(asked.question) ? asked.question : "lapsed");
  const ask = (next: Question | undefined) => setAsked(next && { question: next, serial });
  const [chosenForm, setChosenForm] = useState<Form>("intake");
  const openForms = (form: Form) => {
    setChosenForm(form);
    ask("forms");
  };
  const [isHandFreed, setIsHandFreed] = useState(false);
  if (isHandFreed && !motor.not_released) setIsHandFreed(false);

  const act = (action: Action) => {
    setRefusal(undefined);
    commands.act(action).catch((thrown: unknown) => {
      const { kind, message } = failureOf(thrown);
      if (kind === "needs_reason") ask("poor_check");
      else setRefusal({ message, serial });
    });
  };
  const blanks = useFields().filter(
    ({ form, kind, key }) => form === "doffing" && kind.type !== "text" && !view.form[key],
  );
  const use = ({ does }: Control) => {
    if (does === "forms") openForms("intake");
    else if (typeof does === "string") ask(does);
    else if (step?.kind === "doffing" && does.type === "proceed" && blanks.length > 0) ask("finish");
    else act(does);
  };
  const { next, others } = controlsOf(view);
  const isReopened = question === "forms";
  const isForm = isReopened || step?.kind === "intake" || step?.kind === "doffing";
  const isAlarm = motor.not_released && !isHandFreed;
  const isCovered = (question !== undefined && !isReopened) || shown.asks_to_close || isAlarm;

  // A key presses the button that shows it, so that the two cannot disagree.
  const press = (key: string) => {
    if (!isCovered)
      document.querySelector<HTMLButtonElement>(`button[aria-keyshortcuts="${CSS.escape(key)}"]`)?.click();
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
      disabled={!control.isEnabled || (typeof control.does !== "string" && shown.held_back.includes(control.does.type))}
      aria-keyshortcuts={control.key}
      // The second half of a double click would land on the next action, which may be Arm.
      onClick={(event) => event.detail < 2 && use(control)}
    >
      {control.label} {control.key && <kbd aria-hidden>{control.key}</kbd>}
    </button>
  );
  // Down among the buttons, so that no answer moves the questions.
  const formNotice = view.screening_flag ? (
    <Notice tone="warning">{view.screening_flag}</Notice>
  ) : (
    !isReopened && view.cannot_proceed && <Notice tone="info">{view.cannot_proceed}</Notice>
  );
  // Forms and the band's dialog would hide a cue, or a hand that the motor is moving.
  const canLookAway = motor.mode === "disarmed" && !view.cue && !view.trial && !isCovered;
  return (
    <div className="screen" data-step={step?.kind} data-phase={view.phase} data-serial={serial}>
      <TopBar
        view={view}
        placement={shown.placement}
        onForms={canLookAway ? () => openForms("intake") : undefined}
        onEnd={() => ask("end")}
      />
      <div className="below">
        <main className={isForm ? "session wide" : "session"} inert={isCovered}>
          <div className="stage-area">
            <Notices view={view} act={act} isForm={isForm} />
            {refusal?.serial === serial && <Notice tone="warning">{refusal.message}</Notice>}
            {isReopened ? <FormStep form={chosenForm} view={view} /> : <StepPanel key={serial} view={view} act={act} />}
          </div>
          {!isForm && (
            <Sidebar view={view} placement={shown.placement} onBand={canLookAway ? () => ask("band") : undefined} />
          )}
          <div className="actions">
            {isReopened ? (
              <Choice label="Form" value={chosenForm} options={FORMS} onChange={setChosenForm} />
            ) : (
              others.map((control) => button(control))
            )}
            <span className="spacer" />
            {isForm && formNotice}
            {isReopened ? (
              <button className="primary large" onClick={() => ask(undefined)}>
                Back to the session
              </button>
            ) : (
              next && button(next, "primary large")
            )}
          </div>
        </main>
        {isAlarm ? (
          <NotReleased>
            <button disabled={motor.is_alarm_silenced} onClick={() => act({ type: "silence_alarm" })}>
              {motor.is_alarm_silenced ? "The alarm is silenced" : "Silence the alarm"}
            </button>
            <button
              onClick={() => {
                if (!motor.is_alarm_silenced) act({ type: "silence_alarm" });
                setIsHandFreed(true);
              }}
            >
              I have freed the hand
            </button>
          </NotReleased>
        ) : (
          <Questions
            view={view}
            question={shown.asks_to_close ? "close" : question}
            blanks={blanks}
            act={act}
            onDone={() => ask(undefined)}
          />
        )}
      </div>
    </div>
  );
}
