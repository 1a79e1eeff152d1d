// Speaks the wirecheck protocol for `canonicalJSON`, with which FirstTry's own app hashes its snapshots.
//
// It is in atlassian/forge-app/src/phase6/canonicalization.ts of Firsttry-Solutions/Firsttry. Commit 6f921f5c is
// seven weeks older than the spec, so it never claimed to follow it. The function takes a value, so JSON.parse
// reads the input, and bytes are read as UTF-8.

import { Buffer, isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

/** @typedef {{ id: number, op: string, text?: string, base64?: string }} Request */

const [folder = ""] = process.argv.slice(2);
const entry = resolve(folder, "dist", "phase6", "canonicalization.js");
if (!existsSync(entry)) {
  process.stderr.write("Usage: node adapter.mjs FOLDER    (atlassian/forge-app of your copy, once it is built)\n");
  process.exit(2);
}
/** @type {{ canonicalJSON(value: unknown): string }} */
const library = await import(pathToFileURL(entry).href);
/** @type {{ version: string }} */
const { version } = JSON.parse(readFileSync(resolve(folder, "package.json"), "utf8"));

/** @type {(message: string) => object} */
const rejected = (message) => ({ status: "rejected", errors: [{ message }] });

/**
 * @param {Request} request
 * @returns {object}
 */
function encode({ text, base64 = "" }) {
  const bytes = Buffer.from(base64, "base64");
  if (!isUtf8(bytes)) return rejected("not UTF-8");
  let value;
  try {
    value = JSON.parse(text ?? bytes.toString());
  } catch (error) {
    if (error instanceof SyntaxError) return rejected(error.message);
    throw error;
  }
  return { status: "accepted", text: library.canonicalJSON(value) };
}

/**
 * @param {Request} request
 * @returns {object}
 */
function answer(request) {
  if (request.op === "hello") {
    const note = "FirstTry's own canonicaliser at 6f921f5c, which is seven weeks older than the spec.";
    const supports = { "firsttry@4.4.2": ["encode"] };
    return { protocol: 1, name: "FirstTry canonicalJSON", version, supports, comparison: true, note };
  }
  if (request.op !== "encode") return { id: request.id, status: "unsupported" };
  try {
    return { id: request.id, ...encode(request) };
  } catch (error) {
    // Whatever else the library throws is a failure, not a rejection.
    return { id: request.id, status: "failed", message: String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(answer(JSON.parse(line)))}\n`);
}
