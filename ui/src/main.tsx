import "./language";
import "@fontsource-variable/atkinson-hyperlegible-next/wght.css";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/home.css";
import "./styles/live.css";
import "./styles/steps.css";
import "./styles/pictures.css";

import { createRoot } from "react-dom/client";
import { App } from "./App";
import { loadDocumentsFolder } from "./parts/Destination";
import { PatientScreen } from "./live/PatientScreen";
import { Broken } from "./parts/Broken";
import { followTheme } from "./theme";

followTheme();
const root = createRoot(document.getElementById("root") ?? document.body, {
  onUncaughtError: (error) => root.render(<Broken error={error} />),
});
if (location.hash === "#patient") root.render(<PatientScreen />);
else void loadDocumentsFolder().finally(() => root.render(<App />));
