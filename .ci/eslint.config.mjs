import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["target", "**/fixtures"] },
  js.configs.recommended,
  { files: ["src/**", "tests/**"], languageOptions: { globals: globals.browser } },
  { files: ["examples/**", "editors/**"], languageOptions: { sourceType: "commonjs", globals: globals.node } },
];
