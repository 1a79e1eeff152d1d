"""Connects one of the two encoders to wirecheck.

Usage: wirecheck test -- python3 adapter.py draft|mended
"""

import json
import sys
from typing import Any

import draft
import mended

Message = dict[str, Any]

ENCODERS = {"draft": draft.encode, "mended": mended.encode}


def answer(version: str, request: Message) -> Message:
    if request["op"] == "hello":
        return {"protocol": 1, "name": "canonical", "version": version, "supports": {"firsttry@4.4.2": ["encode"]}}
    if "text" not in request:  # The document is not UTF-8.
        return {"id": request["id"], "status": "rejected"}
    try:
        return {"id": request["id"], "status": "accepted", "text": ENCODERS[version](request["text"])}
    except ValueError as error:
        return {"id": request["id"], "status": "rejected", "errors": [{"message": str(error)}]}
    except Exception as error:  # Anything else is a bug in the encoder, and not a rejection.
        return {"id": request["id"], "status": "failed", "message": repr(error)}


def main() -> None:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(sys.argv[1], json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
