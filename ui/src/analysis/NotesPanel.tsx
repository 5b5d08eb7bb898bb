import type { Review } from "../bindings";
import { STATUS_NAMES, TASK_NAMES, clock, dateAndTime } from "../words";
import type { Proposal } from "./AmendDialog";
import { changeName, moment, recordingName, stretchName } from "./wording";

/** All that was written about a session: by its reviewers, and at the time. */
export function NotesPanel({ review, onAmend }: { review: Review; onAmend: (proposal: Proposal) => void }) {
  return (
    <div className="panel halves">
      <section className="card">
        <div className="row">
          <h2 className="spacer">Amendments</h2>
          <button onClick={() => onAmend({ change: { kind: "note" }, span_s: null })}>Add a note on the session</button>
        </div>
        {review.amendments.length === 0 ? (
          <p className="muted">
            None yet. Select a stretch of the timeline to annotate it, exclude it or correct its cue.
          </p>
        ) : (
          <ol className="amendments scroll" tabIndex={0}>
            {review.amendments.map(({ number, change, span_s, text, author, made_at, is_withdrawn }) => (
              <li key={number}>
                <div className="row">
                  <strong>
                    {number}. {changeName(change)}
                  </strong>
                  <span className="spacer">{span_s && stretchName(span_s)}</span>
                  {is_withdrawn && <span className="badge">Withdrawn</span>}
                  {!is_withdrawn && change.kind !== "withdrawal" && (
                    <button
                      className="small"
                      aria-label={`Withdraw amendment ${number}`}
                      onClick={() => onAmend({ change: { kind: "withdrawal", of: number }, span_s: null })}
                    >
                      Withdraw
                    </button>
                  )}
                </div>
                <p>{text}</p>
                <small>
                  {author}, {dateAndTime(made_at)}
                </small>
              </li>
            ))}
          </ol>
        )}
      </section>
      <section className="card">
        <h2>As recorded at the time</h2>
        <dl className="facts scroll" tabIndex={0}>
          {factsOf(review).map(([name, value], index) => (
            <div key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      </section>
    </div>
  );
}

function factsOf(review: Review): string[][] {
  const { session, format, length_s, answers, scores, models, recordings } = review;
  return [
    review.import ? ["Imported from", review.import.join("\n").trim()] : ["Protocol", session.protocol],
    ["Status", [STATUS_NAMES[session.status], session.end_cause].filter(Boolean).join(". ")],
    ["Signal", `${clock(length_s)} minutes of ${format.stream} EMG at ${Number(format.rate_hz.toFixed(1))} Hz`],
    ...answers.map(([group, question, answer]) => [`${group}: ${question}`, answer]),
    ...scores.map(({ task, hand, assisted, count, duration_s }) => [
      `${TASK_NAMES[task]}, ${hand} hand, ${assisted ? "assisted" : "unassisted"}`,
      `${count} in ${clock(duration_s)}`,
    ]),
    ...recordings.flatMap((one) =>
      one.discarded === null ? [] : [[`Discarded: ${recordingName(one)}`, one.discarded]],
    ),
    ...models.map(({ number, first_sample, hash }) => [
      `Model ${number}, from ${moment(first_sample / format.rate_hz, 0)}`,
      `Hash ${hash.slice(0, 12)}`,
    ]),
  ];
}
