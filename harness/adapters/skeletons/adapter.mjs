// Lets wirecheck certify a JavaScript library. Edit the parts marked EDIT.
//
// Usage: wirecheck test -- node adapter.mjs

import { Buffer, isUtf8 } from "node:buffer";
import { Console } from "node:console";
import process from "node:process";
import { createInterface } from "node:readline";

/**
 * @typedef {{ id: number, op: string, spec: string, text?: string, base64?: string,
 *   schema?: string, as?: string, catalog?: string[], options?: string[] }} Request
 */

// EDIT: your library, and the operations and features that it has.
const HELLO = { protocol: 1, name: "my-library", version: "0.1.0", supports: { "ujg@2026-01": ["validate"] } };

/**
 * Calls the library.
 * @param {Request} request
 * @param {Buffer} document
 * @returns {Promise<object>}
 */
async function run(request, document) {
  // EDIT: if your library takes bytes, give it these and let it decide.
  if (!isUtf8(document)) return { status: "rejected", errors: [{ message: "the document is not UTF-8" }] };
  /** @type {unknown} */
  let value;
  try {
    value = JSON.parse(document.toString()); // EDIT: call your library's decoder in place of this JSON one.
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error; // EDIT: catch only what means "invalid document".
    // Where errors are scored, as in CEDAR, add a category, a path and a production.
    return { status: "rejected", errors: [{ message: error.message }] };
  }
  // Only for JSON Structure:
  // With a "schema", the document is an instance of it. Without one, the document is itself a schema.
  const errors = request.schema === undefined ? checkSchema(value) : checkInstance(JSON.parse(request.schema), value);
  if (errors.length > 0) return { status: "rejected", errors: errors.map((message) => ({ message })) };
  // End of that part.
  if (request.op === "encode") {
    return { status: "accepted", text: JSON.stringify(value) }; // EDIT: call your encoder, and claim "encode".
  }
  return { status: "accepted" };
}

// Only for JSON Structure:
/**
 * @param {unknown} schema
 * @returns {string[]}
 */
function checkSchema(schema) {
  return schema instanceof Object ? [] : ["expected an object"]; // EDIT: call your schema validator.
}

/**
 * @param {{ type?: unknown }} schema
 * @param {unknown} instance
 * @returns {string[]}
 */
function checkInstance(schema, instance) {
  const fits = schema.type !== "object" || instance instanceof Object; // EDIT: call your instance validator.
  return fits ? [] : ["expected an object"];
}

// End of that part.
/**
 * @param {Request} request
 * @returns {Promise<object>}
 */
async function answer(request) {
  if (request.op === "hello") return HELLO;
  try {
    const document = request.text === undefined ? Buffer.from(request.base64 ?? "", "base64") : Buffer.from(request.text);
    return { id: request.id, ...(await run(request, document)) };
  } catch (error) {
    // Anything else that is thrown is a failure, not a rejection.
    return { id: request.id, status: "failed", message: error instanceof Error ? error.stack : String(error) };
  }
}

globalThis.console = new Console(process.stderr); // What the library logs must not mix with the replies.
for await (const line of createInterface({ input: process.stdin, crlfDelay: Infinity })) {
  process.stdout.write(`${JSON.stringify(await answer(JSON.parse(line)))}\n`);
}
