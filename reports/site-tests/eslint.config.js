// Run from the folder above, so that it reaches the site's own script.

import js from "@eslint/js";
import globals from "globals";

const MARKUP = ["innerHTML", "outerHTML", "insertAdjacentHTML", "write"];

export default [
  js.configs.recommended,
  { languageOptions: { globals: globals.browser }, rules: { eqeqeq: "error", "prefer-const": "error" } },
  {
    files: ["src/site/*.js"],
    rules: { "no-eval": "error", "no-restricted-properties": ["error", ...MARKUP.map((property) => ({ property }))] },
  },
];
