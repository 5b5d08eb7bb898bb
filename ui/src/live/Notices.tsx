import { Notice } from "../parts/Notice";
import type { StepProps } from "./controls";
import { LeaveOutPods } from "./LeaveOutPods";

const LOW_BATTERY = 15;
const LOSSY_SHARE = 0.05;
/** Long enough to finish a grasp. */
const HOLD_WARNING_S = 5;

/** What the therapist must know now, the gravest first. */
export function Notices({ view, act, isForm }: StepProps & { isForm: boolean }) {
  const { motor, signal, learning, decision, step, allowed, remedy } = view;
  const isUsingModel = step?.kind === "live" || step?.kind === "practice";
  // The band need not be on during the forms, and the signal check has its own words.
  const needsBand = !isForm && step?.kind !== "signal_check";
  const obstacle = needsBand || (remedy === "answer_form" && !isForm) ? (view.cannot_arm ?? view.cannot_proceed) : null;
  const isPodDead = remedy === "dead_pod" && needsBand;
  const isVoid = learning.void !== null && !isForm && !view.cue;
  // Later steps have it as their next action, and a calibration that is under way needs no other.
  const isCollecting = step?.kind === "rest" || (step?.kind === "record" && ["train", "check"].includes(step.purpose));
  const hasOwnNotice = isPodDead || (isVoid && remedy === "check");
  const warnings = [
    needsBand && signal.problem,
    !hasOwnNotice && obstacle,
    motor.mode === "armed" && motor.released,
    view.store_problem && `${view.store_problem} Until then, new data waits in memory: keep the session open.`,
    step?.kind !== "personalise" && learning.halted,
    needsBand &&
      signal.lost_share > LOSSY_SHARE &&
      "Part of the signal is being lost. Move the computer nearer the band.",
    needsBand &&
      signal.battery !== null &&
      signal.battery <= LOW_BATTERY &&
      `The band's battery is at ${signal.battery}%. Charge it at the next rest.`,
    ...(allowed.includes("arm") && !isForm ? motor.cautions : []),
    allowed.includes("arm") && !isForm && view.flags.length > 0 && `Screening found: ${view.flags.join(". ")}.`,
    motor.mode === "armed" &&
      motor.hold_left_s !== null &&
      motor.hold_left_s <= HOLD_WARNING_S &&
      motor.goal > 0 &&
      !motor.released &&
      `The hand is about to be released: it may be held open for ${motor.longest_hold_s} s at most.`,
    motor.mode === "armed" &&
      motor.resting &&
      "The hand has moved too often in the last minute. It opens again after a short rest.",
    needsBand &&
      typeof decision?.turned_pods === "number" &&
      `The band has turned by about ${Math.abs(decision.turned_pods).toFixed(1)} pods. Regrasp is following it; turn it back when you can.`,
  ];
  const distinct = [...new Set(warnings)].filter(
    (text): text is string => typeof text === "string" && text !== motor.fault,
  );
  return (
    <>
      {motor.fault && (
        <Notice tone="danger">
          <strong>{motor.not_released ? "The motor did not let go." : "The motor is stopped."}</strong> {motor.fault}
        </Notice>
      )}
      {allowed.includes("reconnect") && (
        <Notice tone="warning">
          The orthosis is not answering. Check its cable and power, then{" "}
          <button className="small" onClick={() => act({ type: "reconnect" })}>
            Connect again
          </button>
        </Notice>
      )}
      {isPodDead && (
        <Notice tone="warning">
          {obstacle !== motor.fault && obstacle} <LeaveOutPods view={view} act={act} />
        </Notice>
      )}
      {isVoid && (
        <Notice tone={remedy === "check" ? "warning" : "info"}>
          <strong>The model needs a new check.</strong> {learning.void}{" "}
          {isCollecting && allowed.includes("recalibrate") && (
            <button className="small" onClick={() => act({ type: "recalibrate" })}>
              Learn and check afresh
            </button>
          )}
        </Notice>
      )}
      {distinct.map((text) => (
        <Notice key={text} tone="warning">
          {text}
        </Notice>
      ))}
      {step?.kind !== "personalise" && isUsingModel && allowed.includes("retry_learning") && (
        <button onClick={() => act({ type: "retry_learning" })}>Personalise again</button>
      )}
    </>
  );
}
