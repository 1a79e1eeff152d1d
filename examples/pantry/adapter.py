"""Connects one of the two decoders to wirecheck.

Usage: wirecheck test --suite suite -- python3 adapter.py sound|buggy
"""

import base64
import json
import sys
from typing import Any

import buggy
import sound

Message = dict[str, Any]

DECODERS = {"sound": sound.decode, "buggy": buggy.decode}


def answer(name: str, request: Message) -> Message:
    if request["op"] == "hello":
        return {"protocol": 1, "name": name, "version": "1.0", "supports": {"pantry@1": ["validate", "encode"]}}
    document = request["text"].encode() if "text" in request else base64.b64decode(request["base64"])
    try:
        counts = DECODERS[name](document)
    except ValueError as error:
        return {"id": request["id"], "status": "rejected", "errors": [{"message": str(error)}]}
    reply = {"id": request["id"], "status": "accepted"}
    if request["op"] == "encode":
        reply["text"] = "".join(f"{item}={count}\n" for item, count in sorted(counts.items()))
    return reply


def main() -> None:
    for line in sys.stdin.buffer:
        print(json.dumps(answer(sys.argv[1], json.loads(line))), flush=True)


if __name__ == "__main__":
    main()
