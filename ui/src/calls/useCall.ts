import { useCallback, useState } from "react";
import { failureOf } from "./failure";

export interface Call<Args extends unknown[], Value> {
  run: (...args: Args) => void;
  busy: boolean;
  value: Value | undefined;
  problem: string | undefined;
}

/** A command with its state: under way, answered or failed. */
export function useCall<Args extends unknown[], Value>(command: (...args: Args) => Promise<Value>): Call<Args, Value> {
  const [state, setState] = useState<{ busy: boolean; value?: Value; problem?: string }>({ busy: false });
  const run = useCallback(
    (...args: Args) => {
      setState((before) => ({ busy: true, value: before.value }));
      command(...args).then(
        (value) => setState({ busy: false, value }),
        (thrown: unknown) => setState({ busy: false, problem: failureOf(thrown).message }),
      );
    },
    [command],
  );
  return { run, busy: state.busy, value: state.value, problem: state.problem };
}
