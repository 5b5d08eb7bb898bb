// The moments and stretches of a session that are worth going to.

import type { Review, ReviewedEvent } from "../../bindings";
import { travel } from "../../words";
import { changeName, recordingName, sentence } from "../wording";
import type { Span } from "./span";

export interface Mark {
  kind: "recording" | "fault" | "event" | "note" | "exclusion" | "cue";
  span: Span;
  name: string;
  text: string;
}

const FAULTS = ["fault", "armband_lost"];
/** The events that are marked, with their names. */
const EVENT_NAMES: Partial<Record<string, string>> = {
  fault: "Fault",
  armband_lost: "Armband lost",
  armband_back: "Armband back",
  resumed: "Resumed",
  skipped: "Skipped",
  paused: "Paused",
  sensitivity: "Sensitivity",
  marked_wrong: "Marked wrong",
  band_turned: "Band turned",
  personalisation: "Personalisation",
  released: "Hand released",
  check_void: "Check no longer holds",
  check_redone: "Poor check redone",
  pod_left_out: "Pod left out",
  fitted: "Range fitted",
  flags: "Screening overruled",
  form_changed: "Answer changed",
  correction: "Hand corrected",
};

/** An event's detail in words, where it was stored for programs. */
function detailOf({ kind, detail }: ReviewedEvent): string {
  if (kind === "check_redone" || kind === "form_changed") return "";
  if (kind === "fitted") return `${travel(Number(detail))} of the travel`;
  if (kind === "pod_left_out") return `Pod ${detail}`;
  return kind === "correction" ? sentence(detail) : detail;
}

export function marksOf({ recordings, events, amendments }: Review): Mark[] {
  const ofRecordings = recordings.map((recording): Mark => ({
    kind: "recording",
    span: [recording.start_s, recording.end_s],
    name: recordingName(recording),
    text: recording.discarded === null ? "" : `Discarded. ${recording.discarded}`,
  }));
  const ofEvents = events.flatMap((event): Mark[] => {
    const name = EVENT_NAMES[event.kind];
    const kind = FAULTS.includes(event.kind) ? "fault" : "event";
    return name ? [{ kind, span: [event.time_s, event.time_s], name, text: detailOf(event) }] : [];
  });
  const ofAmendments = amendments.flatMap(({ change, span_s, text, is_withdrawn }): Mark[] =>
    span_s && !is_withdrawn && change.kind !== "withdrawal"
      ? [{ kind: change.kind, span: span_s, name: changeName(change), text }]
      : [],
  );
  return [...ofRecordings, ...ofEvents, ...ofAmendments].sort((one, other) => one.span[0] - other.span[0]);
}
