// Speaks the wirecheck protocol for the TypeScript package in kurtbrose/graph-json.
//
// The package takes text, so bytes are read as a user would read a file for it: as UTF-8.

import { Buffer, isUtf8 } from "node:buffer";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";

/** @typedef {{ id: number, op: string, text?: string, base64?: string }} Request */
/** @typedef {Record<string, unknown>} Node An object, or an array with its indexes as keys. */

const OPERATIONS = ["validate", "encode", "inflate", "deflate"];

const folder = process.argv[2];
if (folder === undefined || !existsSync(resolve(folder, "dist"))) {
  process.stderr.write("Usage: node adapter.mjs FOLDER    (the `typescript` folder of your copy, once it is built)\n");
  process.exit(2);
}
const load = createRequire(import.meta.url);
/** @type {{ loads(text: string): unknown, dumps(graph: unknown): string }} */
const library = load(resolve(folder));
/** @type {{ version: string }} */
const { version } = load(resolve(folder, "package.json"));

/**
 * Turns each `[n]` of a node table into the node itself.
 * @param {string} text
 * @returns {unknown}
 */
function fromTable(text) {
  /** @type {{ root: unknown, nodes: Node[] }} */
  const { root, nodes } = JSON.parse(text);
  /** @type {(item: unknown) => unknown} */
  const follow = (item) => (Array.isArray(item) ? nodes[item[0]] : item);
  for (const node of nodes) {
    // Each key is already an own property, so even `__proto__` is assigned as data.
    for (const key of Object.keys(node)) node[key] = follow(node[key]);
  }
  return follow(root);
}

/**
 * Lists each object and array once, by identity.
 * @param {unknown} graph
 * @returns {string}
 */
function toTable(graph) {
  /** @type {Map<object, number>} */
  const indexes = new Map();
  /** @type {(item: unknown) => unknown} */
  const edge = (item) => {
    if (typeof item !== "object" || item === null) return item;
    if (!indexes.has(item)) indexes.set(item, indexes.size);
    return [indexes.get(item)];
  };
  const root = edge(graph);
  // The map grows as it is read, until every node is listed.
  const nodes = Array.from(indexes.keys(), (node) =>
    Array.isArray(node) ? node.map(edge) : Object.fromEntries(Object.entries(node).map(([k, v]) => [k, edge(v)])),
  );
  return JSON.stringify({ root, nodes });
}

/** @type {(message: string) => object} */
const rejected = (message) => ({ status: "rejected", errors: [{ message }] });

/**
 * @param {Request} request
 * @returns {object}
 */
function run({ op, text, base64 = "" }) {
  const bytes = Buffer.from(base64, "base64");
  if (!isUtf8(bytes)) return rejected("not UTF-8");
  const input = text ?? bytes.toString();
  if (op === "deflate") return { status: "accepted", text: library.dumps(fromTable(input)) };
  let graph;
  try {
    graph = library.loads(input);
  } catch (error) {
    // The package rejects with a plain Error, and JSON.parse with a SyntaxError.
    if (error instanceof Error && ["Error", "SyntaxError"].includes(error.name)) return rejected(error.message);
    throw error;
  }
  if (op === "validate") return { status: "accepted" };
  return { status: "accepted", text: op === "inflate" ? toTable(graph) : library.dumps(graph) };
}

/**
 * @param {Request} request
 * @returns {object}
 */
function answer(request) {
  if (request.op === "hello") {
    return { protocol: 1, name: "graph-json (TypeScript)", version, supports: { "graph-json@0.1": OPERATIONS } };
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
