import { Notice } from "../parts/Notice";
import type { StepProps } from "./controls";

const LOW_BATTERY = 15;
const LOSSY_SHARE = 0.05;

/** What the therapist must know now, the gravest first. */
export function Notices({ view, act }: StepProps) {
  const { motor, signal, decision, step, allowed } = view;
  const isUsingModel = step?.kind === "live" || step?.kind === "practice";
  // The band need not be on during the forms, and the signal check has its own words.
  const needsBand = step?.kind !== "intake" && step?.kind !== "doffing" && step?.kind !== "signal_check";
  const obstacle = view.cannot_arm ?? (needsBand ? view.cannot_proceed : null);
  const warnings = [
    needsBand && signal.problem,
    obstacle,
    view.store_problem && `${view.store_problem} Until then, new data waits in memory: keep the session open.`,
    step?.kind !== "personalise" && view.learning.halted,
    needsBand &&
      signal.lost_share > LOSSY_SHARE &&
      "Part of the signal is being lost. Move the computer nearer the band.",
    needsBand &&
      signal.battery !== null &&
      signal.battery <= LOW_BATTERY &&
      `The band's battery is at ${signal.battery}%. Charge it at the next rest.`,
    ...(allowed.includes("arm") ? motor.cautions : []),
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
          <strong>The motor is stopped.</strong> {motor.fault}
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
