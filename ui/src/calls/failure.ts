import type { Failure } from "../bindings";

/** What a command was rejected with. Tauri's own errors are plain text. */
export function failureOf(thrown: unknown): Failure {
  const isOurs = typeof thrown === "object" && thrown !== null && "kind" in thrown;
  return isOurs ? (thrown as Failure) : { kind: "error", message: String(thrown) };
}
