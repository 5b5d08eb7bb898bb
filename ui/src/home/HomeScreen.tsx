import { Stethoscope } from "lucide-react";
import { useCallback, useEffect, useState } from "react";
import { api } from "../api";
import { Dialog } from "../parts/Dialog";
import { Masthead } from "../parts/Masthead";
import { Notice } from "../parts/Notice";
import { useCall } from "../useCall";
import { Doctor } from "./Doctor";
import { NewSession } from "./NewSession";
import { SessionList } from "./SessionList";

export function HomeScreen({ onStarted }: { onStarted: () => void }) {
  const { run: load, value: home, problem } = useCall(api.home);
  const connect = useCall(useCallback((begin: () => Promise<null>) => begin().then(onStarted), [onStarted]));
  const [showsDoctor, setShowsDoctor] = useState(false);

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
        <button onClick={() => setShowsDoctor(true)}>
          <Stethoscope aria-hidden /> Check this computer
        </button>
      </Masthead>
      <div className="below">
        <main className="home" inert={showsDoctor || connect.busy}>
          {home ? (
            <>
              <NewSession
                home={home}
                problem={connect.problem}
                onRefresh={() => load()}
                onStart={(choices) => connect.run(() => api.start(choices))}
              />
              <SessionList sessions={home.overview.sessions} onResume={(id) => connect.run(() => api.resume(id))} />
            </>
          ) : (
            <section className="card">
              <h1>{problem ? "The sessions cannot be opened" : "Opening the sessions…"}</h1>
              {problem && <Notice tone="danger">{problem}</Notice>}
              {problem && <button onClick={() => load()}>Try again</button>}
            </section>
          )}
        </main>
        {showsDoctor && <Doctor onClose={() => setShowsDoctor(false)} />}
        {connect.busy && (
          <Dialog title="Connecting…">
            <p>Move the armband to wake it, and switch the orthosis on. This takes up to half a minute.</p>
            <div className="row end">
              <button onClick={() => void api.cancelStart()}>Cancel</button>
            </div>
          </Dialog>
        )}
      </div>
    </div>
  );
}
