import { useEffect, useState } from "react";
import { commands, type WindowUpdate } from "../bindings";

export type SampleListener = (samples: number[][]) => void;

/** The traces draw outside React, and hear of new samples here. */
export const sampleListeners = new Set<SampleListener>();

/** Follows the session until it is over. Asking for each update is what tells Rust that this page is alive. */
export function useUpdates(onOver?: () => void): WindowUpdate | undefined {
  const [shown, setShown] = useState<WindowUpdate>();
  useEffect(() => {
    const unmounted = new AbortController();
    const follow = async () => {
      let latest = await commands.update(0, document.hidden);
      while (latest && !unmounted.signal.aborted) {
        const { samples, cursor } = latest.update;
        sampleListeners.forEach((listener) => listener(samples));
        setShown(latest);
        latest = await commands.update(cursor, document.hidden);
      }
      if (!unmounted.signal.aborted) onOver?.();
    };
    void follow();
    return () => unmounted.abort();
  }, [onOver]);
  return shown;
}
