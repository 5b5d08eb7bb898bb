import { useEffect, useState } from "react";
import { commands } from "../bindings";
import { Bar } from "./Bar";

/** How far the job under way has got, with a way to cancel it. */
export function JobProgress({ label }: { label: string }) {
  const [{ stage, fraction }, setProgress] = useState({ stage: "", fraction: 0 });
  useEffect(() => {
    const timer = setInterval(() => void commands.jobProgress().then(setProgress), 200);
    return () => clearInterval(timer);
  }, []);
  return (
    <div className="row working">
      <span role="status">{stage || "Working"}…</span>
      <Bar label={label} share={fraction} />
      <button type="button" onClick={() => void commands.cancelJob()}>
        Cancel
      </button>
    </div>
  );
}
