import { useCallback, useState } from "react";
import { HomeScreen } from "./home/HomeScreen";
import { EndScreen } from "./session/EndScreen";
import { SessionScreen } from "./session/SessionScreen";

type Screen = { name: "home" } | { name: "session" } | { name: "end" };

export function App() {
  const [screen, setScreen] = useState<Screen>({ name: "home" });
  const showHome = useCallback(() => setScreen({ name: "home" }), []);
  const showSession = useCallback(() => setScreen({ name: "session" }), []);
  const showEnd = useCallback(() => setScreen({ name: "end" }), []);
  switch (screen.name) {
    case "home":
      return <HomeScreen onStarted={showSession} />;
    case "session":
      return <SessionScreen onOver={showEnd} />;
    case "end":
      return <EndScreen onDone={showHome} />;
  }
}
