"""Speaks the wirecheck protocol for Python's `json.dumps` with sorted keys, as a FirstTry encoder.

Usage: python adapter.py

It makes no claim to FirstTry's form: this shows where the two differ. Bytes are read as UTF-8, as a user would
read a file.
"""

import base64
import json
import platform
import sys
from typing import Any, NoReturn

Message = dict[str, Any]
ABOUT = {"comparison": True, "note": "Python's own writer with sorted keys. It never claimed FirstTry's form."}


def not_json(word: str) -> NoReturn:
    """Unless it is told otherwise, `json.loads` reads NaN and Infinity, which would be held against `json.dumps`."""
    raise ValueError(f"{word} is not JSON")


def encode(text: str) -> Message:
    value = json.loads(text, parse_constant=not_json)
    return {"status": "accepted", "text": json.dumps(value, sort_keys=True, separators=(",", ":"))}


def answer(request: Message) -> Message:
    if request["op"] == "hello":
        supports = {"firsttry@4.4.2": ["encode"]}
        library = {"name": "json.dumps", "version": platform.python_version()}
        return {"protocol": 1, **library, "supports": supports, **ABOUT}
    if request["op"] != "encode" or request.get("as"):
        return {"id": request["id"], "status": "unsupported"}
    try:
        text = request["text"] if "text" in request else base64.b64decode(request["base64"]).decode()
        reply = encode(text)
    except ValueError as error:
        reply = {"status": "rejected", "errors": [{"message": str(error)}]}
    except Exception as error:  # Whatever else the library throws is a failure, not a rejection.
        reply = {"status": "failed", "message": f"{type(error).__name__}: {error}"}
    return {"id": request["id"], **reply}


def main() -> None:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
