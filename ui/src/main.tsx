import "@fontsource-variable/atkinson-hyperlegible-next/wght.css";
import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/home.css";
import "./styles/session.css";
import "./styles/steps.css";
import "./styles/pictures.css";

import { createRoot } from "react-dom/client";
import { App } from "./App";
import { PatientScreen } from "./session/PatientScreen";
import { followTheme } from "./theme";

followTheme();
const root = document.getElementById("root");
if (root) createRoot(root).render(location.hash === "#patient" ? <PatientScreen /> : <App />);
