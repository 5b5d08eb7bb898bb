import "./styles/analysis.css";
import "./styles/results.css";
import "./styles/timeline.css";
import "./styles/import_export.css";
import "./styles/studies.css";

import { useCallback, useState } from "react";
import { ParticipantScreen } from "./analysis/ParticipantScreen";
import { ReviewScreen } from "./analysis/ReviewScreen";
import { HomeScreen } from "./home/HomeScreen";
import { NO_FILTER } from "./home/SessionFinder";
import { EndScreen } from "./live/EndScreen";
import { SessionScreen } from "./live/SessionScreen";
import { StudiesScreen } from "./studies/StudiesScreen";

type Screen =
  | { name: "home" }
  | { name: "session" }
  | { name: "end" }
  | { name: "studies" }
  | { name: "participant"; code: string }
  | { name: "review"; id: number; cameFrom: Screen };

export function App() {
  const [screen, setScreen] = useState<Screen>({ name: "home" });
  // Kept here, so that a search is still there after a look at one of its sessions.
  const [filter, setFilter] = useState(NO_FILTER);
  const showHome = useCallback(() => setScreen({ name: "home" }), []);
  const showSession = useCallback(() => setScreen({ name: "session" }), []);
  const showEnd = useCallback(() => setScreen({ name: "end" }), []);
  const showReview = (id: number) => setScreen({ name: "review", id, cameFrom: screen });
  const showParticipant = (code: string) => setScreen({ name: "participant", code });
  switch (screen.name) {
    case "home":
      return (
        <HomeScreen
          filter={filter}
          onFilter={setFilter}
          onStarted={showSession}
          onStudies={() => setScreen({ name: "studies" })}
          onReview={showReview}
          onParticipant={showParticipant}
        />
      );
    case "session":
      return <SessionScreen onOver={showEnd} />;
    case "end":
      return <EndScreen onDone={showHome} />;
    case "studies":
      return <StudiesScreen onBack={showHome} />;
    case "participant":
      return <ParticipantScreen code={screen.code} onReview={showReview} onBack={showHome} />;
    case "review":
      return <ReviewScreen id={screen.id} onBack={() => setScreen(screen.cameFrom)} />;
  }
}
