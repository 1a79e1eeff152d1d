// Starts the Chromium that is installed: the one named by CHROMIUM, or else the first on PATH.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import process from "node:process";

import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** @returns {Promise<import("playwright-core").Browser>} */
export function launch() {
  const folders = (process.env["PATH"] ?? "").split(delimiter);
  const found = NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  const executablePath = process.env["CHROMIUM"] ?? found;
  if (!executablePath) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its path.");
  // Playwright turns off the browser's own background requests.
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
