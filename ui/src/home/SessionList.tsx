import type { SessionSummary } from "../bindings";
import { SOURCE_NAMES, STATUS_NAMES, clock, dateAndTime } from "../words";

/** After a night the band sits differently, and the visit is a new one. */
const RESUMABLE_FOR_MS = 12 * 3600 * 1000;

function canResume({ status, source, started_at }: SessionSummary): boolean {
  const isUnfinished = status === "interrupted" || status === "failed";
  return isUnfinished && source !== "replay" && Date.now() - Date.parse(started_at) < RESUMABLE_FOR_MS;
}

export function SessionList({ sessions, onResume }: { sessions: SessionSummary[]; onResume: (id: number) => void }) {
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
      {sessions.length === 0 ? (
        <p className="muted">
          None yet. To learn the app, start a practice session with the simulated wearer and motor.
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
              </tr>
            </thead>
            <tbody>
              {sessions.toReversed().map((session) => (
                <tr key={session.id}>
                  <th scope="row">{session.participant}</th>
                  <td>{dateAndTime(session.started_at)}</td>
                  <td>
                    {session.protocol}{" "}
                    {session.source !== "armband" && <span className="badge">{SOURCE_NAMES[session.source]}</span>}
                  </td>
                  <td className="number">{clock(session.duration_s)}</td>
                  <td title={session.end_cause ?? undefined}>
                    {STATUS_NAMES[session.status]}{" "}
                    {canResume(session) && (
                      <button className="small" onClick={() => onResume(session.id)}>
                        Resume
                      </button>
                    )}
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </section>
  );
}
