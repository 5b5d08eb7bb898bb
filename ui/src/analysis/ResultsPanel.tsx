import { useState } from "react";
import type { Review } from "../bindings";
import { Confusion } from "./Confusion";
import { MEASURES, scopeName } from "./wording";

/** How the decisions that were made at the time followed the cues. */
export function ResultsPanel({ review, onCompare }: { review: Review; onCompare: () => void }) {
  const [chosen, setChosen] = useState(0);
  const shown = review.results[chosen] ?? review.results[0];
  if (!shown) {
    return (
      <section className="card empty">
        <h2>No decisions to measure</h2>
        <p>No model was deciding during this session's cues, or they are all excluded. You can try one on it now.</p>
        <button className="primary" onClick={onCompare}>
          Try a classifier
        </button>
      </section>
    );
  }
  return (
    <div className="panel with-aside">
      <section className="card">
        <h2>How the stored decisions followed the cues</h2>
        <div className="scroll">
          <table className="listing">
            <thead>
              <tr>
                <th>Cues of</th>
                {MEASURES.map(([name]) => (
                  <th key={name} className="number">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {review.results.map((row, index) => (
                <tr key={index} aria-current={row === shown}>
                  <th scope="row">
                    <button className="link" onClick={() => setChosen(index)}>
                      {scopeName(row.scope, review)}
                    </button>
                  </th>
                  {MEASURES.map(([name, value]) => (
                    <td key={name} className="number">
                      {value(row.quality)}
                    </td>
                  ))}
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </section>
      <aside className="card">
        <h2>{scopeName(shown.scope, review)}</h2>
        <p className="muted">What the samples of each cue were recognised as</p>
        <Confusion confusion={shown.quality.confusion} />
        <dl className="glossary scroll" tabIndex={0}>
          <dt>Accuracy</dt>
          <dd>Samples recognised as their cue. Reaction time caps it near 90%.</dd>
          <dt>Clean cue</dt>
          <dd>Answered by the right movement within 2 s, and no other.</dd>
          <dt>Wrong move</dt>
          <dd>A movement that no cue asked for.</dd>
          <dt>Drop</dt>
          <dd>A wrong move that opened the hand.</dd>
          <dt>Delay</dt>
          <dd>The median time from a clean cue to its movement.</dd>
        </dl>
      </aside>
    </div>
  );
}
