import { useEffect, useEffectEvent } from "react";
import { commands } from "../bindings";

export type Key = "Space" | "A" | "P" | "R";

/** Whether the key belongs to the control that has the focus. */
function isTyping(target: EventTarget | null, key: string): boolean {
  if (target instanceof HTMLTextAreaElement) return true;
  if (!(target instanceof HTMLInputElement)) return false;
  return target.type !== "radio" || (key === "Space" && !target.checked);
}

/**
 * Escape always stops the motor. Space, which a foot switch sends, never presses the focused button:
 * that could be Arm. Buttons answer to Enter.
 */
export function useKeys(onKey: (key: string) => void): void {
  const handleKey = useEffectEvent(onKey);
  useEffect(() => {
    const listener = (event: KeyboardEvent) => {
      if (event.key === "Escape") {
        if (event.type === "keydown") void commands.act({ type: "stop" });
        return;
      }
      const key = event.key === " " ? "Space" : event.key.toUpperCase();
      if (event.ctrlKey || event.altKey || event.metaKey || isTyping(event.target, key)) return;
      if (key === "Space") event.preventDefault();
      if (event.type === "keydown" && !event.repeat) handleKey(key);
    };
    addEventListener("keydown", listener, true);
    addEventListener("keyup", listener, true);
    return () => {
      removeEventListener("keydown", listener, true);
      removeEventListener("keyup", listener, true);
    };
  }, []);
}
