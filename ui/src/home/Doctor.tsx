import { useEffect } from "react";
import { api } from "../api";
import { Dialog } from "../parts/Dialog";
import { Notice } from "../parts/Notice";
import { useCall } from "../useCall";

const TONES = { ok: "good", warning: "warning", failed: "danger" } as const;

export function Doctor({ onClose }: { onClose: () => void }) {
  const { run, busy, value: findings, problem } = useCall(api.doctor);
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
      </div>
    </Dialog>
  );
}
