"""Speaks the wirecheck protocol for the `json-structure` package from PyPI.

Usage: python adapter.py [EDITION]    (default 04)

The package takes parsed values, so texts are read as its own command line reads them: as UTF-8,
with `json`, but without that module's NaN and Infinity. Its README claims three companion specs: Validation,
Conditional Composition and Import.
"""

import base64
import json
import sys
from importlib.metadata import version
from typing import Any, NoReturn

from json_structure import InstanceValidator, SchemaValidator

Message = dict[str, Any]

COMPANIONS = ["validation", "composition", "import"]
COMPANION_META_SCHEMAS = [f"https://json-structure.org/meta/{name}/v0/#" for name in ("extended", "validation")]


def rejected(*errors: object) -> Message:
    return {"status": "rejected", "errors": [{"message": str(error)} for error in errors]}


def not_json(word: str) -> NoReturn:
    raise json.JSONDecodeError(f"{word} is not JSON", word, 0)


def validate(request: Message) -> Message:
    try:
        text = request["text"] if "text" in request else base64.b64decode(request["base64"]).decode()
        document = json.loads(text, parse_constant=not_json)
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        return rejected(error)
    schema = json.loads(request["schema"]) if "schema" in request else document
    options = {
        # The switches that a user would set: for a schema that can have companions, and for one that imports.
        "extended": isinstance(schema, dict) and schema.get("$schema") in COMPANION_META_SCHEMAS,
        "allow_import": "catalog" in request,
        "external_schemas": [json.loads(imported) for imported in request.get("catalog", [])],
    }
    if "schema" in request:
        errors = InstanceValidator(schema, **options).validate(document)
    else:
        errors = SchemaValidator(**options).validate(document, text)
    return rejected(*errors) if errors else {"status": "accepted"}


def answer(request: Message, spec: str) -> Message:
    if request["op"] == "hello":
        return {
            "protocol": 1,
            "name": "json-structure (PyPI)",
            "version": version("json-structure"),
            "supports": {spec: ["validate", *(COMPANIONS if spec.endswith("@04") else [])]},
        }
    if request["op"] != "validate" or "as" in request:
        return {"id": request["id"], "status": "unsupported"}
    try:
        return {"id": request["id"], **validate(request)}
    except Exception as error:  # Whatever the library throws is a failure, not a rejection.
        return {"id": request["id"], "status": "failed", "message": f"{type(error).__name__}: {error}"}


def main() -> None:
    edition = sys.argv[1] if len(sys.argv) > 1 else "04"
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line), f"json-structure@{edition}")), flush=True)


if __name__ == "__main__":
    main()
