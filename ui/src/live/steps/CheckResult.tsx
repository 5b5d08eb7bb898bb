import type { View } from "../../bindings";
import { CheckTable } from "../../parts/CheckTable";
import { Notice } from "../../parts/Notice";

/** The model's check, and what follows from it for this step. */
export function CheckResult({ view: { learning, source, step, allowed, check_doubt } }: { view: View }) {
  const { check, working } = learning;
  // A void check has a notice of its own, and its figures would vouch for what they no longer can.
  if (learning.void) return null;
  if (!check) {
    return (
      <Notice tone="info">
        {working ? "The check is being worked out…" : "There is no check yet. Add a round to make one."}
      </Notice>
    );
  }
  const advice = source === "replay" ? "Arming needs a reason." : "Add a round, or give a reason when you arm.";
  const mayArm = step?.kind === "live" && allowed.includes("arm") && !check_doubt;
  return (
    <>
      {check.is_good && !check_doubt ? (
        <Notice tone="good">
          <strong>The check is good</strong> in each condition below. {mayArm && "The motor may be armed."}
        </Notice>
      ) : mayArm ? (
        <Notice tone="warning">
          <strong>The check is poor in part</strong>, though not in what this step needs.
        </Notice>
      ) : (
        <Notice tone="warning">
          <strong>{check_doubt ?? "The check is poor."}</strong> {advice}
        </Notice>
      )}
      <CheckTable check={check} />
    </>
  );
}
