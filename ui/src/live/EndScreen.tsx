import { useCallback, useEffect, useState } from "react";
import { commands } from "../bindings";
import { useCall } from "../calls/useCall";
import { ReportDialog } from "../import_export/ReportDialog";
import { Masthead } from "../parts/Masthead";
import { Notice } from "../parts/Notice";
import { clock } from "../words";
import { NotReleased } from "./NotReleased";

export function EndScreen({ onDone }: { onDone: () => void }) {
  const [isHandHeld, setIsHandHeld] = useState(false);
  // First the hand, which cannot wait for the store.
  const finish = useCallback(() => commands.isHandHeld().then(setIsHandHeld).then(commands.finished), []);
  const { run, value: session, problem } = useCall(finish);
  useEffect(run, [run]);
  const [asksForReport, setAsksForReport] = useState(false);
  const [unsaved, setUnsaved] = useState<string | null>(null);
  useEffect(() => {
    const timer = setInterval(() => void commands.unsaved().then(setUnsaved), 500);
    return () => clearInterval(timer);
  }, []);
  if (isHandHeld) {
    return (
      <main className="screen">
        <NotReleased>
          <button onClick={() => setIsHandHeld(false)}>I have freed the hand</button>
        </NotReleased>
      </main>
    );
  }
  const kept = session?.recordings.filter((recording) => recording.discarded === null).length;
  return (
    <div className="screen">
      <Masthead>{session?.simulated && <span className="badge">Practice: simulated</span>}</Masthead>
      <main className="ending" inert={asksForReport}>
        <section className="card">
          {problem ? (
            <>
              <h1>The end of the session was not saved</h1>
              <Notice tone="danger">{problem}</Notice>
            </>
          ) : session ? (
            <>
              <h1>{session.status === "complete" ? "Session complete" : "Session ended early"}</h1>
              {session.status === "failed" ? (
                <Notice tone="danger">{session.end_cause}</Notice>
              ) : (
                session.end_cause && <p>{session.end_cause}</p>
              )}
              <Notice tone="good">
                Saved for <strong>{session.participant}</strong>: {clock(session.duration_s)} minutes, with {kept}{" "}
                {kept === 1 ? "recording" : "recordings"}.
              </Notice>
              <p>The motor is disarmed. Check that the hand is free, then take off the orthosis and the armband.</p>
            </>
          ) : unsaved ? (
            <>
              <h1>The session is not saved yet</h1>
              <Notice tone="danger">{unsaved}</Notice>
              <p>The motor is disarmed. Keep Regrasp open: it saves by itself as soon as it can.</p>
              <button onClick={() => void commands.giveUpSaving()}>Give up, and lose what is not saved</button>
            </>
          ) : (
            <h1>Saving the session…</h1>
          )}
          {session && <button onClick={() => setAsksForReport(true)}>Report for the chart…</button>}
          {(session ?? problem) && (
            <button className="primary large" autoFocus onClick={onDone}>
              Back to the start
            </button>
          )}
        </section>
      </main>
      {session && asksForReport && <ReportDialog session={session} onClose={() => setAsksForReport(false)} />}
    </div>
  );
}
