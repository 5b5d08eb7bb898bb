import type { Field, Review } from "../bindings";
import { useFields } from "../parts/Answers";
import { STATUS_NAMES, TASK_NAMES, clock, dateAndTime, newtons, travel } from "../words";
import type { Proposal } from "./AmendDialog";
import { changeName, moment, recordingName, stretchName } from "./wording";

interface Props {
  review: Review;
  onAmend: (proposal: Proposal) => void;
  onCorrectForms: () => void;
}

/** All that was written about a session: by its reviewers, and at the time. */
export function NotesPanel({ review, onAmend, onCorrectForms }: Props) {
  const fields = useFields();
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
        <div className="row">
          <h2 className="spacer">The record</h2>
          <button onClick={onCorrectForms}>Complete or correct the forms</button>
        </div>
        <dl className="facts scroll" tabIndex={0}>
          {factsOf(review, fields).map(([name, value], index) => (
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

function factsOf(review: Review, fields: Field[]): string[][] {
  const { session, format, length_s, answers, scores, models, recordings } = review;
  return [
    review.import ? ["Imported from", review.import.join("\n").trim()] : ["Protocol", session.protocol],
    ["Status", [STATUS_NAMES[session.status], session.end_cause].filter(Boolean).join(". ")],
    ["Signal", `${clock(length_s)} minutes of ${format.stream} EMG at ${Number(format.rate_hz.toFixed(1))} Hz`],
    ...motorFacts(review),
    ...answers.map(([group, question, answer]) => [`${group}: ${question}`, answer]),
    ...review.form_corrections.map(({ field, old_value, new_value, author, made_at, reason }) => {
      const asked = fields.find(({ key }) => key === field);
      return [
        `Changed afterwards: ${asked ? `${asked.group}: ${asked.label}` : field}`,
        `From ${old_value || "blank"} to ${new_value || "blank"}, by ${author}, ${dateAndTime(made_at)}. ${reason}`,
      ];
    }),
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

function motorFacts({ motor_use, format }: Review): string[][] {
  const { furthest_position, greatest_force_dn, releases, faults } = motor_use;
  const force = greatest_force_dn === null ? "force not measured" : `with at most ${newtons(greatest_force_dn)}`;
  const causes = [
    ["after the longest hold", releases.longest_hold],
    ["for a flat pod", releases.flat_pod],
    ["for unfamiliar signal", releases.unfamiliar],
  ] as const;
  const released = causes.filter(([, count]) => count > 0).map(([cause, count]) => `${count} ${cause}`);
  return [
    ...faults.map(({ sample, cause }) => [`Fault at ${moment(sample / format.rate_hz, 0)}`, cause]),
    ...(furthest_position ? [["Motor", `Pulled as far as ${travel(furthest_position)}, ${force}`]] : []),
    ...(released.length > 0 ? [["Released by Regrasp", released.join(", ")]] : []),
  ];
}
