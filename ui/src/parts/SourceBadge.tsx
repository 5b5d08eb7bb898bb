import type { SessionSummary } from "../bindings";
import { SOURCE_NAMES } from "../words";

/** Marks EMG that did not come from the participant's arm in this clinic. */
export function SourceBadge({ session: { source, simulated } }: { session: SessionSummary }) {
  if (source === "armband") return null;
  return (
    <span className="badge">
      {SOURCE_NAMES[source]}
      {simulated && source !== "simulated" && ", simulated"}
    </span>
  );
}
