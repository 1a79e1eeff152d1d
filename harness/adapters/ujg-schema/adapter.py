"""Speaks the wirecheck protocol for UJG's Appendix A schema under the PyPI package jsonschema.

Usage: python adapter.py FILE    (the schema, or the spec's Markdown, whose Appendix A holds it)

Formats are asserted, for which jsonschema needs rfc3339-validator. `json.loads` reads the input, and bytes
are read as UTF-8.

The appendix does not claim to be a consumer. It says that it cannot see a repeated member name or a repeated id.
"""

import base64
import json
import re
import sys
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from jsonschema import Draft202012Validator

Message = dict[str, Any]
ABOUT = {"comparison": True, "note": "The spec's own schema, which says that it cannot see repeated names or ids."}


def load(path: Path) -> Draft202012Validator:
    text = path.read_text(encoding="utf-8-sig")
    block = re.search(r"^#+ Appendix A.*?^```json\n(.*?)^```", text, re.MULTILINE | re.DOTALL)
    schema = json.loads(block[1] if block else text)
    return Draft202012Validator(schema, format_checker=Draft202012Validator.FORMAT_CHECKER)


def not_json(word: str) -> NoReturn:
    """Unless it is told otherwise, `json.loads` reads NaN and Infinity, which would be held against the schema."""
    raise ValueError(f"{word} is not JSON")


def validate(validator: Draft202012Validator, text: str) -> Message:
    document = json.loads(text, parse_constant=not_json)
    errors = [{"message": error.message} for error in validator.iter_errors(document)]
    return {"status": "rejected", "errors": errors} if errors else {"status": "accepted"}


def answer(validator: Draft202012Validator, request: Message) -> Message:
    if request["op"] == "hello":
        supports = {"ujg@2026-01": ["validate"]}
        name = "UJG Appendix A under jsonschema"
        return {"protocol": 1, "name": name, "version": version("jsonschema"), "supports": supports, **ABOUT}
    if request["op"] != "validate":
        return {"id": request["id"], "status": "unsupported"}
    try:
        text = request["text"] if "text" in request else base64.b64decode(request["base64"]).decode()
        reply = validate(validator, text)
    except ValueError as error:
        reply = {"status": "rejected", "errors": [{"message": str(error)}]}
    except Exception as error:  # Whatever else the library throws is a failure, not a rejection.
        reply = {"status": "failed", "message": f"{type(error).__name__}: {error}"}
    return {"id": request["id"], **reply}


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    if "date-time" not in Draft202012Validator.FORMAT_CHECKER.checkers:
        sys.exit("install rfc3339-validator: without it, jsonschema passes every date-time")
    try:
        validator = load(Path(sys.argv[1]))
    except (OSError, ValueError) as error:
        sys.exit(f"{sys.argv[1]} is neither a JSON Schema nor a spec with an Appendix A: {error}")
    for line in sys.stdin.buffer:
        print(json.dumps(answer(validator, json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
