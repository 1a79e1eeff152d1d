// Takes a screenshot of a page of the site.

import process from "node:process";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";

import { launch } from "./browser.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    width: { type: "string", default: "1400" },
    height: { type: "string", default: "900" },
    dark: { type: "boolean", default: false },
    at: { type: "string", default: "" },
  },
});
const [file, path] = positionals;
if (!file || !path) {
  console.error("Usage: node screenshot.js PAGE.html OUT.png [--width N] [--height N] [--dark] [--at '?query#id']");
  process.exit(2);
}

const browser = await launch();
try {
  const viewport = { width: Number(values.width), height: Number(values.height) };
  const page = await browser.newPage({ viewport, colorScheme: values.dark ? "dark" : "light" });
  await page.goto(pathToFileURL(file).href + values.at);
  await page.screenshot({ path });
} finally {
  await browser.close();
}
