"""Speaks the wirecheck protocol for the PyPI package rfc8785, as a FirstTry encoder.

Usage: python adapter.py

The package implements RFC 8785 and makes no claim to FirstTry's form: this shows where the two differ.
It takes Python values, so `json.loads` reads the input, and bytes are read as UTF-8.
"""

import base64
import json
import sys
from importlib.metadata import version
from typing import Any

import rfc8785

Message = dict[str, Any]
ABOUT = {"comparison": True, "note": "It implements RFC 8785, another canonical form, and never claimed FirstTry's."}


def encode(text: str) -> Message:
    return {"status": "accepted", "text": rfc8785.dumps(json.loads(text)).decode()}


def answer(request: Message) -> Message:
    if request["op"] == "hello":
        supports = {"firsttry@4.4.2": ["encode"]}
        return {"protocol": 1, "name": "rfc8785", "version": version("rfc8785"), "supports": supports, **ABOUT}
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
