import { ArrowLeft } from "lucide-react";
import { useEffect, useRef, type ReactNode } from "react";
import { Masthead } from "./Masthead";
import { Notice } from "./Notice";

interface Props {
  actions: ReactNode;
  /** A dialog over the page, which puts the rest out of reach. */
  dialog: ReactNode;
  children: ReactNode;
}

/** The frame of the screens that look back. */
export function Page({ actions, dialog, children }: Props) {
  const isAsking = Boolean(dialog);
  // The keyboard goes on from where it was when the dialog opened.
  const opener = useRef<HTMLElement>(undefined);
  useEffect(() => {
    if (!isAsking) opener.current?.focus();
  }, [isAsking]);
  return (
    <div className="screen" onFocus={({ target }) => !isAsking && (opener.current = target)}>
      <Masthead>
        <div className="row" inert={isAsking}>
          {actions}
        </div>
      </Masthead>
      <div className="below">
        <main className="review" inert={isAsking}>
          {children}
        </main>
        {dialog}
      </div>
    </div>
  );
}

export function Heading({ title, onBack, children }: { title: string; onBack: () => void; children?: ReactNode }) {
  return (
    <div className="row heading">
      <button onClick={onBack} autoFocus>
        <ArrowLeft aria-hidden /> Back
      </button>
      <h1 title={title}>{title}</h1>
      {children}
    </div>
  );
}

/** In place of something that is on its way, or cannot be had. */
export function Awaited({ what, problem }: { what: string; problem: string | undefined }) {
  return (
    <section className="card">
      {problem ? <Notice tone="danger">{problem}</Notice> : <p role="status">{what}…</p>}
    </section>
  );
}
