import { ArrowLeft } from "lucide-react";
import type { ReactNode } from "react";
import { Masthead } from "../parts/Masthead";
import { Notice } from "../parts/Notice";

interface Props {
  actions: ReactNode;
  /** A dialog over the page, which puts the rest out of reach. */
  dialog: ReactNode;
  children: ReactNode;
}

/** The frame of the screens that look back. */
export function Page({ actions, dialog, children }: Props) {
  return (
    <div className="screen">
      <Masthead>{actions}</Masthead>
      <div className="below">
        <main className="review" inert={Boolean(dialog)}>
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
