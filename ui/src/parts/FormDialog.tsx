import type { ReactNode } from "react";
import { Dialog } from "./Dialog";
import { Notice } from "./Notice";

interface Props {
  title: string;
  /** The name of the button that does it, and what to say while that takes. */
  action: [name: string, busy: string];
  call: { busy: boolean; problem: string | undefined };
  isReady: boolean;
  isDestructive?: boolean;
  onSubmit: () => void;
  onClose: () => void;
  children: ReactNode;
}

/** A dialog that asks for something, does it, and stays open to say why if that fails. */
export function FormDialog({ title, action, call, isReady, isDestructive, onSubmit, onClose, children }: Props) {
  return (
    <Dialog title={title}>
      <form
        className="asking"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit();
        }}
      >
        <div className="questions">{children}</div>
        {call.problem && (
          <Notice tone="danger">{call.problem.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase())}</Notice>
        )}
        <div className="row end">
          <span role="status">{call.busy && action[1]}</span>
          <button type="button" onClick={onClose} disabled={call.busy}>
            Cancel
          </button>
          <button className={isDestructive ? "destructive" : "primary"} disabled={!isReady || call.busy}>
            {action[0]}
          </button>
        </div>
      </form>
    </Dialog>
  );
}

/** What came of it. */
export function DoneDialog({ title, onClose, children }: { title: string; onClose: () => void; children: ReactNode }) {
  return (
    <Dialog title={title}>
      {children}
      <div className="row end">
        <button className="primary" onClick={onClose}>
          Close
        </button>
      </div>
    </Dialog>
  );
}
