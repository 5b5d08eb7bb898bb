// The moments and stretches of a session that are worth going to.

import type { Review } from "../../bindings";
import { changeName, recordingName, sentence } from "../wording";
import type { Span } from "./span";

export interface Mark {
  kind: "recording" | "fault" | "event" | "note" | "exclusion" | "cue";
  span: Span;
  name: string;
  text: string;
}

const FAULTS = ["fault", "armband_lost"];
const EVENTS = [
  "resumed",
  "skipped",
  "paused",
  "sensitivity",
  "marked_wrong",
  "armband_back",
  "band_turned",
  "personalisation",
];

export function marksOf({ recordings, events, amendments }: Review): Mark[] {
  const ofRecordings = recordings.map((recording): Mark => ({
    kind: "recording",
    span: [recording.start_s, recording.end_s],
    name: recordingName(recording),
    text: recording.discarded === null ? "" : `Discarded. ${recording.discarded}`,
  }));
  const ofEvents = events
    .filter(({ kind }) => FAULTS.includes(kind) || EVENTS.includes(kind))
    .map(({ kind, time_s, detail }): Mark => ({
      kind: FAULTS.includes(kind) ? "fault" : "event",
      span: [time_s, time_s],
      name: sentence(kind),
      text: detail,
    }));
  const ofAmendments = amendments.flatMap(({ change, span_s, text, is_withdrawn }): Mark[] =>
    span_s && !is_withdrawn && change.kind !== "withdrawal"
      ? [{ kind: change.kind, span: span_s, name: changeName(change), text }]
      : [],
  );
  return [...ofRecordings, ...ofEvents, ...ofAmendments].sort((one, other) => one.span[0] - other.span[0]);
}
