// Speaks the wirecheck protocol for metadatacenter/cedar-ts.
//
// Commit db9bfce follows the edition 2026-05, and 23dfe2d follows 2026-07. The library takes and gives parsed
// JSON, so text goes through JSON.parse and JSON.stringify, as it would for any of its users.
// It has no validation pass and no resolver, so it claims neither `validation` nor `catalog`.

import { Buffer, isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** @typedef {{ id: number, op: string, text?: string, base64?: string }} Request */
/**
 * @typedef {object} Library
 * @property {(wire: unknown, type: "Artifact") => unknown} parse
 * @property {(artifact: unknown) => unknown} serialize
 * @property {new (message: string) => Error} CedarConstructionError
 */

const OPERATIONS = ["validate", "encode"];

const [folder = "", edition = ""] = process.argv.slice(2);
const entry = resolve(folder, "dist", "index.js");
if (!/^\d{4}-\d{2}$/.test(edition) || !existsSync(entry)) {
  process.stderr.write("Usage: node adapter.mjs FOLDER EDITION    (your built copy of cedar-ts; 2026-05 or 2026-07)\n");
  process.exit(2);
}
/** @type {Library} */
const library = await import(pathToFileURL(entry).href);
/** @type {{ version: string }} */
const { version } = JSON.parse(readFileSync(resolve(folder, "package.json"), "utf8"));

/**
 * Passes on whichever of the spec's four fields the error has.
 * @param {{ message: string, category?: string, path?: string, production?: string }} error
 * @returns {object}
 */
function rejected({ category, path, production, message }) {
  return { status: "rejected", errors: [{ category, path, production, message }] };
}

/**
 * @param {Request} request
 * @returns {object}
 */
function run({ op, text, base64 = "" }) {
  const bytes = Buffer.from(base64, "base64");
  if (!isUtf8(bytes)) return rejected({ message: "not UTF-8" });
  let wire;
  try {
    wire = JSON.parse(text ?? bytes.toString());
  } catch (error) {
    if (error instanceof SyntaxError) return rejected(error);
    throw error;
  }
  try {
    const artifact = library.parse(wire, "Artifact");
    if (op === "validate") return { status: "accepted" };
    return { status: "accepted", text: JSON.stringify(library.serialize(artifact)) };
  } catch (error) {
    if (error instanceof library.CedarConstructionError) return rejected(error);
    throw error;
  }
}

/**
 * @param {Request} request
 * @returns {object}
 */
function answer(request) {
  if (request.op === "hello") {
    return { protocol: 1, name: "cedar-ts", version, supports: { [`cedar@${edition}`]: OPERATIONS } };
  }
  if (!OPERATIONS.includes(request.op)) return { id: request.id, status: "unsupported" };
  try {
    return { id: request.id, ...run(request) };
  } catch (error) {
    // Whatever else the library throws is a failure, not a rejection.
    return { id: request.id, status: "failed", message: String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(answer(JSON.parse(line)))}\n`);
}
