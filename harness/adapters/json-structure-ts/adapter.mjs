// Speaks the wirecheck protocol for the TypeScript SDK in json-structure/sdk.
//
// The SDK takes parsed values, so JSON.parse reads each text, and bytes are read as UTF-8. It fetches nothing:
// it looks for imported documents among those of the request's `catalog`.

import { Buffer, isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";

/** @typedef {{ id: number, op: string, text?: string, base64?: string, schema?: string, catalog?: string[] }} Request */
/** @typedef {{ allowImport: boolean, externalSchemas: Map<string, unknown> }} Options */
/** @typedef {{ isValid: boolean, errors: { message: string }[] }} Result */
/**
 * @typedef {object} Library
 * @property {new (options: Options) => { validate(schema: unknown): Result }} SchemaValidator
 * @property {new (options: Options) => { validate(instance: unknown, schema: unknown): Result }} InstanceValidator
 */

// The companion specs that the repository's README claims for its SDKs.
const CLAIMS = ["validate", "validation", "composition", "import"];

const [folder = ""] = process.argv.slice(2);
if (!existsSync(resolve(folder, "dist", "index.js"))) {
  process.stderr.write("Usage: node adapter.mjs FOLDER    (the `typescript` folder of your copy, once it is built)\n");
  process.exit(2);
}
const load = createRequire(import.meta.url);
/** @type {Library} */
const library = load(resolve(folder));
/** @type {{ version: string }} */
const { version } = load(resolve(folder, "package.json"));

/** @type {(errors: { message: string }[]) => object} */
const rejected = (errors) => ({ status: "rejected", errors: errors.map(({ message }) => ({ message })) });

/**
 * @param {unknown} document
 * @param {Request} request
 * @returns {Result}
 */
function check(document, { schema, catalog }) {
  const imported = (catalog ?? []).map((text) => JSON.parse(text));
  const options = { allowImport: true, externalSchemas: new Map(imported.map((one) => [one.$id, one])) };
  if (schema === undefined) return new library.SchemaValidator(options).validate(document);
  const parsed = JSON.parse(schema);
  // Only the schema validator resolves imports. It writes them into the schema that it is given.
  if (catalog !== undefined) new library.SchemaValidator(options).validate(parsed);
  return new library.InstanceValidator(options).validate(document, parsed);
}

/**
 * @param {Request} request
 * @returns {object}
 */
function validate(request) {
  const bytes = Buffer.from(request.base64 ?? "", "base64");
  if (!isUtf8(bytes)) return rejected([{ message: "not UTF-8" }]);
  let document;
  try {
    document = JSON.parse(request.text ?? bytes.toString());
  } catch (error) {
    if (error instanceof SyntaxError) return rejected([error]);
    throw error;
  }
  const { isValid, errors } = check(document, request);
  return isValid ? { status: "accepted" } : rejected(errors);
}

/**
 * @param {Request} request
 * @returns {object}
 */
function answer(request) {
  if (request.op === "hello") {
    return { protocol: 1, name: "json-structure (TypeScript)", version, supports: { "json-structure@04": CLAIMS } };
  }
  if (request.op !== "validate") return { id: request.id, status: "unsupported" };
  try {
    return { id: request.id, ...validate(request) };
  } catch (error) {
    // Whatever the library throws is a failure, not a rejection.
    return { id: request.id, status: "failed", message: String(error) };
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  process.stdout.write(`${JSON.stringify(answer(JSON.parse(line)))}\n`);
}
