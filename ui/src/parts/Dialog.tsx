import { useEffect, useId, useRef, useState, type ReactNode } from "react";

/** A question over the screen. The browser's modal dialog would put the Stop button out of reach. */
export function Dialog({ title, children }: { title: string; children: ReactNode }) {
  const id = useId();
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const find = (selector: string) => box.current?.querySelector<HTMLElement>(selector);
    (find("[data-autofocus]") ?? find("input, button"))?.focus();
  }, []);
  return (
    <div className="backdrop">
      <div ref={box} className="card dialog" role="dialog" aria-labelledby={id}>
        <h2 id={id}>{title}</h2>
        {children}
      </div>
    </div>
  );
}

interface ReasonProps {
  title: string;
  explanation: string;
  confirm: string;
  onConfirm: (reason: string) => void;
  onCancel: () => void;
}

export function ReasonDialog({ title, explanation, confirm, onConfirm, onCancel }: ReasonProps) {
  const [reason, setReason] = useState("");
  return (
    <Dialog title={title}>
      <p>{explanation}</p>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          onConfirm(reason);
        }}
      >
        <label className="field">
          <span>Reason, which is kept with the session</span>
          <input value={reason} maxLength={1000} onChange={(event) => setReason(event.target.value)} />
        </label>
        <div className="row end">
          <button type="button" onClick={onCancel}>
            Go back
          </button>
          <button className="primary" disabled={reason.trim() === ""}>
            {confirm}
          </button>
        </div>
      </form>
    </Dialog>
  );
}
