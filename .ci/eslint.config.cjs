// The pages' scripts are plain browser scripts. charts.js defines Charts for page.js, and ECharts comes from a bundle.
const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  {
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, Charts: "readonly", echarts: "readonly" },
    },
    rules: {
      "no-redeclare": ["error", { builtinGlobals: false }],
      "no-unused-vars": ["error", { varsIgnorePattern: "^Charts$" }],
    },
  },
];
