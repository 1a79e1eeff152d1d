"""Speaks the wirecheck protocol for the Python package in kurtbrose/graph-json.

Usage: python adapter.py FOLDER    (the `python` folder of your copy of that repository)

The package takes text, so bytes are read as a user would read a file for it: as UTF-8.
"""

import base64
import importlib
import json
import sys
import tomllib
from pathlib import Path
from types import ModuleType
from typing import Any, NoReturn

Message = dict[str, Any]
OPERATIONS = ["validate", "encode", "inflate", "deflate"]


def from_table(text: str) -> object:
    """Turns each `[n]` of a node table into the node itself."""
    table = json.loads(text)
    nodes = table["nodes"]

    def follow(item: object) -> object:
        return nodes[item[0]] if isinstance(item, list) else item

    for node in nodes:
        for key in list(node) if isinstance(node, dict) else range(len(node)):
            node[key] = follow(node[key])
    return follow(table["root"])


def to_table(graph: object) -> str:
    """Lists each dict and list once, by identity."""
    found: list[dict[str, object] | list[object]] = []
    indexes: dict[int, int] = {}

    def edge(item: object) -> object:
        if not isinstance(item, dict | list):
            return item
        if id(item) not in indexes:
            indexes[id(item)] = len(found)
            found.append(item)
        return [indexes[id(item)]]

    root = edge(graph)
    # `found` grows as it is read, until every node is listed.
    nodes = [
        {key: edge(item) for key, item in node.items()} if isinstance(node, dict) else list(map(edge, node))
        for node in found
    ]
    return json.dumps({"root": root, "nodes": nodes})


def not_json(word: str) -> NoReturn:
    """The package hands its options to `json.loads`, which reads NaN and Infinity unless it is told otherwise."""
    raise ValueError(f"{word} is not JSON")


def run(library: ModuleType, request: Message) -> Message:
    operation = request["op"]
    if operation == "deflate":
        return {"status": "accepted", "text": library.dumps(from_table(request["text"]))}
    try:
        text = request["text"] if "text" in request else base64.b64decode(request["base64"]).decode()
        graph = library.loads(text, parse_constant=not_json)
    except ValueError as error:
        return {"status": "rejected", "errors": [{"message": str(error)}]}
    if operation == "validate":
        return {"status": "accepted"}
    return {"status": "accepted", "text": to_table(graph) if operation == "inflate" else library.dumps(graph)}


def answer(library: ModuleType, version: str, request: Message) -> Message:
    if request["op"] == "hello":
        supports = {"graph-json@0.1": OPERATIONS}
        return {"protocol": 1, "name": "graph-json (Python)", "version": version, "supports": supports}
    if request["op"] not in OPERATIONS:
        return {"id": request["id"], "status": "unsupported"}
    try:
        return {"id": request["id"], **run(library, request)}
    except Exception as error:  # Whatever else the library throws is a failure, not a rejection.
        return {"id": request["id"], "status": "failed", "message": f"{type(error).__name__}: {error}"}


def main() -> None:
    if len(sys.argv) != 2 or not Path(sys.argv[1], "graph_json").is_dir():
        sys.exit(__doc__)
    sys.path.insert(0, sys.argv[1])
    library = importlib.import_module("graph_json")
    version = tomllib.loads(Path(sys.argv[1], "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    for line in sys.stdin.buffer:
        print(json.dumps(answer(library, version, json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
