import { DatabaseBackup, FileInput, FlaskConical, Stethoscope } from "lucide-react";
import { useCallback, useEffect, useState } from "react";
import { commands } from "../bindings";
import { useCall } from "../calls/useCall";
import { BackupsDialog } from "../custody/BackupsDialog";
import { ImportDialog } from "../import_export/ImportDialog";
import { Dialog } from "../parts/Dialog";
import { Masthead } from "../parts/Masthead";
import { Notice } from "../parts/Notice";
import { Doctor } from "./Doctor";
import { LogDialog } from "./LogDialog";
import { NewSession } from "./NewSession";
import { SessionList, type Browsing } from "./SessionList";

interface Props extends Browsing {
  onStarted: () => void;
  onStudies: () => void;
}

export function HomeScreen({ onStarted, onStudies, ...browsing }: Props) {
  const { run: load, value: home, problem } = useCall(commands.home);
  const connect = useCall(useCallback((begin: () => Promise<null>) => begin().then(onStarted), [onStarted]));
  const [dialog, setDialog] = useState<"doctor" | "log" | "import" | "backups">();
  const [resuming, setResuming] = useState<number>();
  const closeDialog = () => {
    setDialog(undefined);
    load();
  };

  useEffect(() => {
    load();
    // A port may have been plugged in, or a session run in a terminal, while another window had the focus.
    const reload = () => load();
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [load]);
  useEffect(() => {
    if (home?.has_session) onStarted();
  }, [home, onStarted]);

  return (
    <div className="screen">
      <Masthead>
        <button onClick={() => setDialog("import")} disabled={!home || connect.busy}>
          <FileInput aria-hidden /> Import a file
        </button>
        <button onClick={onStudies} disabled={!home || connect.busy}>
          <FlaskConical aria-hidden /> Studies
        </button>
        <button onClick={() => setDialog("backups")} disabled={connect.busy}>
          <DatabaseBackup aria-hidden /> Backups
        </button>
        <button onClick={() => setDialog("doctor")}>
          <Stethoscope aria-hidden /> Check this computer
        </button>
      </Masthead>
      <div className="below">
        <main className="home" inert={dialog !== undefined || connect.busy}>
          {home ? (
            <>
              <NewSession
                home={home}
                problem={connect.problem}
                onRefresh={() => load()}
                onStart={(choices) => {
                  setResuming(undefined);
                  connect.run(() => commands.start(choices));
                }}
                onResume={
                  resuming === undefined
                    ? undefined
                    : (choices) => connect.run(() => commands.resume(resuming, choices))
                }
              />
              <SessionList
                sessions={home.overview.sessions}
                onResume={(id) => {
                  setResuming(id);
                  connect.run(() => commands.resume(id, null));
                }}
                {...browsing}
              />
            </>
          ) : (
            <section className="card">
              <h1>{problem ? "The sessions cannot be opened" : "Opening the sessions…"}</h1>
              {problem && <Notice tone="danger">{problem}</Notice>}
              {problem && <button onClick={() => load()}>Try again</button>}
            </section>
          )}
        </main>
        {dialog === "doctor" && <Doctor onSaveLog={() => setDialog("log")} onClose={closeDialog} />}
        {dialog === "log" && <LogDialog onClose={closeDialog} />}
        {dialog === "import" && (
          <ImportDialog
            participants={home?.overview.participants ?? []}
            onReview={browsing.onReview}
            onClose={closeDialog}
          />
        )}
        {dialog === "backups" && <BackupsDialog onClose={closeDialog} />}
        {connect.busy && (
          <Dialog title="Connecting…">
            <p>Move the armband to wake it, and switch the orthosis on. This takes up to half a minute.</p>
            <div className="row end">
              <button onClick={() => void commands.cancelStart()}>Cancel</button>
            </div>
          </Dialog>
        )}
      </div>
    </div>
  );
}
