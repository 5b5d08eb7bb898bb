// Under the C locale WebKitGTK gives "C" as the language, which Intl rejects, and uPlot then throws as it loads.

try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}
