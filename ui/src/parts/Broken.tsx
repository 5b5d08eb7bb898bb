import { Notice } from "./Notice";

/** Stands in for a screen that failed to draw. The motor stops by itself once a page stops asking for updates. */
export function Broken({ error }: { error: unknown }) {
  return (
    <div className="screen">
      <main className="ending">
        <section className="card">
          <h1>This screen could not be shown</h1>
          <Notice tone="danger">{String(error)}</Notice>
          <p>The motor stops by itself, and nothing that was recorded is lost.</p>
          <button className="primary large" autoFocus onClick={() => location.reload()}>
            Show it again
          </button>
        </section>
      </main>
    </div>
  );
}
