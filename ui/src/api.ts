// The app's commands, typed.

import { invoke } from "@tauri-apps/api/core";
import type {
  Action,
  BandSearch,
  Choices,
  Failure,
  Field,
  Finding,
  Home,
  News,
  Placement,
  Preview,
  SessionSummary,
} from "./bindings";

export const api = {
  home: () => invoke<Home>("home"),
  findBands: () => invoke<BandSearch>("find_bands"),
  vibrate: (band: string) => invoke<null>("vibrate", { band }),
  doctor: () => invoke<Finding[]>("doctor"),
  pickFile: (title: string) => invoke<string | null>("pick_file", { title }),
  start: (choices: Choices) => invoke<null>("start", { choices }),
  resume: (id: number, instead?: Choices) => invoke<null>("resume", { id, instead }),
  cancelStart: () => invoke<null>("cancel_start"),
  update: (cursor: number) => invoke<News | null>("update", { cursor }),
  act: (action: Action) => invoke<null>("act", { action }),
  pressFootSwitch: () => invoke<null>("press_foot_switch"),
  unsaved: () => invoke<string | null>("unsaved"),
  giveUpSaving: () => invoke<null>("give_up_saving"),
  preview: () => invoke<Preview | null>("preview"),
  formFields: () => invoke<Field[]>("form_fields"),
  end: () => invoke<null>("end"),
  finished: () => invoke<SessionSummary>("finished"),
  placePatient: (placement: Placement | null) => invoke<null>("place_patient", { placement }),
  answerClose: (close: boolean) => invoke<null>("answer_close", { close }),
};

/** What a command was rejected with. Tauri's own errors are plain text. */
export function failureOf(thrown: unknown): Failure {
  const isOurs = typeof thrown === "object" && thrown !== null && "kind" in thrown;
  return isOurs ? (thrown as Failure) : { kind: "error", message: String(thrown) };
}
