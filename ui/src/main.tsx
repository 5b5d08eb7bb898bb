import "./language";
import "@fontsource-variable/atkinson-hyperlegible-next/wght.css";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/home.css";
import "./styles/session.css";
import "./styles/steps.css";
import "./styles/pictures.css";

import { createRoot } from "react-dom/client";
import { App } from "./App";
import { Broken } from "./parts/Broken";
import { PatientScreen } from "./session/PatientScreen";
import { followTheme } from "./theme";

followTheme();
const root = createRoot(document.getElementById("root") ?? document.body, {
  onUncaughtError: (error) => root.render(<Broken error={error} />),
});
root.render(location.hash === "#patient" ? <PatientScreen /> : <App />);
