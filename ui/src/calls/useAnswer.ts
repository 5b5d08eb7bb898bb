import { useEffect, useState } from "react";
import { failureOf } from "./failure";

export interface Answer<Value> {
  /** The newest answer, which stays while the next is awaited. */
  value?: Value;
  problem?: string;
  isCurrent: boolean;
}

/** Asks again whenever `ask` changes, after `delayMs` without a change, and drops answers that come too late. */
export function useAnswer<Value>(ask: () => Promise<Value>, delayMs = 0): Answer<Value> {
  const [answer, setAnswer] = useState<{ to?: unknown; value?: Value; problem?: string }>({});
  useEffect(() => {
    let isWanted = true;
    const timer = setTimeout(() => {
      ask().then(
        (value) => isWanted && setAnswer({ to: ask, value }),
        (thrown: unknown) => isWanted && setAnswer({ to: ask, problem: failureOf(thrown).message }),
      );
    }, delayMs);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [ask, delayMs]);
  return { value: answer.value, problem: answer.problem, isCurrent: answer.to === ask };
}
