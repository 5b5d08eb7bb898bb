import js from "@eslint/js";
import hooks from "eslint-plugin-react-hooks";
import globals from "globals";
import ts from "typescript-eslint";

/** The folders of ui/src, from the bottom up. Each may import only from those before it, so there is no circle. */
const LAYERS = ["calls", "parts", "import_export", "custody", "analysis", "studies", "live", "home"];
const layering = LAYERS.map((folder, index) => ({
  files: [`ui/src/${folder}/**`],
  rules: {
    "no-restricted-imports": [
      "error",
      { patterns: [{ regex: `^(\\.\\./)+(${[...LAYERS.slice(index + 1), "App"].join("|")})(/|$)` }] },
    ],
  },
}));

export default ts.config(
  { ignores: ["ui/dist", "ui/src/bindings.ts"] },
  js.configs.recommended,
  { files: ["**/*.js"], languageOptions: { globals: globals.node } },
  {
    files: ["ui/src/**/*.{ts,tsx}"],
    extends: [ts.configs.strictTypeChecked, hooks.configs.flat.recommended],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
    },
  },
  layering,
);
