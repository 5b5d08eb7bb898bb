import { useState } from "react";
import type { SessionSummary } from "../bindings";
import { SourceBadge } from "../parts/SourceBadge";
import { STATUS_NAMES, clock, dateAndTime } from "../words";
import { SessionFinder, isFound, type Filter } from "./SessionFinder";

/** More rows than this take a noticeable time to lay out. */
const ROWS_AT_ONCE = 50;

export interface Browsing {
  filter: Filter;
  onFilter: (filter: Filter) => void;
  onReview: (id: number) => void;
  onParticipant: (code: string) => void;
}

interface Props extends Browsing {
  sessions: SessionSummary[];
  onResume: (id: number) => void;
}

export function SessionList({ sessions, filter, onFilter, onReview, onParticipant, onResume }: Props) {
  const [rows, setRows] = useState(ROWS_AT_ONCE);
  // An imported session may be older than those stored before it.
  const found = sessions
    .filter((session) => isFound(session, filter))
    .sort((one, other) => Date.parse(one.started_at) - Date.parse(other.started_at));
  const practice = sessions.filter((session) => session.simulated).length;
  return (
    <section className="card session-list" aria-label="Past sessions">
      <div className="row">
        <h2>Past sessions</h2>
        <span className="spacer" />
        <span className="muted">
          {sessions.length - practice} in the clinic, {practice} for practice
        </span>
      </div>
      {sessions.length > 0 && <SessionFinder filter={filter} onChange={onFilter} />}
      {found.length === 0 ? (
        <p className="muted">
          {sessions.length === 0
            ? "None yet. To learn the app, start a practice session with the simulated wearer and motor, or import a file."
            : "No session matches. Empty a field to find more."}
        </p>
      ) : (
        <div className="scroll" tabIndex={0} role="group" aria-label="Sessions, newest first">
          <table>
            <thead>
              <tr>
                <th>Participant</th>
                <th>Started</th>
                <th>Session</th>
                <th className="number">Length</th>
                <th>Status</th>
                <th>
                  <span className="unseen">Review</span>
                </th>
              </tr>
            </thead>
            <tbody>
              {found
                .slice(-rows)
                .reverse()
                .map((session) => (
                  <tr key={session.id}>
                    <th scope="row">
                      <button
                        className="link"
                        title="Show this participant's visits"
                        onClick={() => onParticipant(session.participant)}
                      >
                        {session.participant}
                      </button>
                    </th>
                    <td>{dateAndTime(session.started_at)}</td>
                    <td>
                      {session.source !== "import" && session.protocol} <SourceBadge session={session} />
                    </td>
                    <td className="number">{clock(session.duration_s)}</td>
                    <td title={session.end_cause ?? undefined}>
                      {STATUS_NAMES[session.status]}{" "}
                      {session.resumable && (
                        <button className="small" onClick={() => onResume(session.id)}>
                          Resume
                        </button>
                      )}
                    </td>
                    <td className="number">
                      <button
                        className="small"
                        aria-label={`Review session ${session.id}`}
                        onClick={() => onReview(session.id)}
                      >
                        Review
                      </button>
                    </td>
                  </tr>
                ))}
            </tbody>
          </table>
          {found.length > rows && (
            <button className="small" onClick={() => setRows(4 * rows)}>
              Show older sessions ({found.length - rows} more)
            </button>
          )}
        </div>
      )}
    </section>
  );
}
