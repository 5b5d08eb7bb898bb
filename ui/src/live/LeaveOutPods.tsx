import type { StepProps } from "./controls";

/** A button for each flat pod that the session could do without. */
export function LeaveOutPods({ view: { signal, allowed }, act }: StepProps) {
  if (!allowed.includes("leave_out_pod")) return null;
  return signal.channels.map(
    (state, pod) =>
      state === "flat" &&
      !signal.left_out[pod] && (
        <button key={pod} className="small" onClick={() => act({ type: "leave_out_pod", pod })}>
          Go on without pod {pod + 1}
        </button>
      ),
  );
}
