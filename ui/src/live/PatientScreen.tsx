import { commands } from "../bindings";
import { CuePicture } from "../parts/pictures/pictures";
import { CueCard } from "./CueCard";
import { Feedback } from "./Feedback";
import { SourceBadge } from "./TopBar";
import { useKeys } from "./useKeys";
import { useUpdates } from "./useUpdates";

/** The second window: the cue and the feedback, and nothing else. */
export function PatientScreen() {
  const shown = useUpdates();
  const view = shown?.update.view;
  useKeys((key) => {
    // The foot switch reaches whichever window has the focus.
    if (key === "Space") void commands.pressFootSwitch();
  });
  if (!view) return null;
  const isListening = view.phase === "running" && (view.step?.kind === "practice" || view.step?.kind === "live");
  return (
    <main className={`patient ${shown.placement ?? "centre"}`}>
      <SourceBadge view={view} />
      {view.cue ? (
        <CueCard cue={view.cue} view={view} />
      ) : isListening && view.decision ? (
        <div className="cue">
          <h1 className="unseen">Feedback</h1>
          <Feedback decision={view.decision} words={view.words} />
        </div>
      ) : (
        <div className="cue relax">
          <CuePicture intent="relax" />
          <h1>{view.words.relax}</h1>
        </div>
      )}
    </main>
  );
}
