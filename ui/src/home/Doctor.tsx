import { useEffect } from "react";
import { commands } from "../bindings";
import { useCall } from "../calls/useCall";
import { Dialog } from "../parts/Dialog";
import { Notice } from "../parts/Notice";

const TONES = { ok: "good", warning: "warning", failed: "danger" } as const;

export function Doctor({ onSaveLog, onClose }: { onSaveLog: () => void; onClose: () => void }) {
  const { run, busy, value: findings, problem } = useCall(commands.doctor);
  useEffect(run, [run]);
  return (
    <Dialog title="This computer">
      {busy && <p role="status">Checking Bluetooth, ports, sound and storage…</p>}
      {problem && <Notice tone="danger">{problem}</Notice>}
      {findings?.map(({ check, health, detail }) => (
        <Notice key={check + detail} tone={TONES[health]}>
          <strong>{check}.</strong> {detail}
        </Notice>
      ))}
      <div className="row end">
        <button onClick={onClose}>Close</button>
        <button onClick={() => run()} disabled={busy}>
          Check again
        </button>
        <button onClick={onSaveLog}>Log for a bug report…</button>
      </div>
    </Dialog>
  );
}
