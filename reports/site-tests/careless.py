"""An adapter that calls anything valid that Python can parse, so that its report has thousands of failures.

Usage: python careless.py SPEC@EDITION...
"""

import json
import sys


def answer(request: dict[str, str]) -> dict[str, object]:
    if request["op"] == "hello":
        supports = {spec: ["validate", "encode"] for spec in sys.argv[1:]}
        return {"protocol": 1, "name": "careless", "version": "1.0", "supports": supports}
    try:
        reply = {"status": "accepted", "text": json.dumps(json.loads(request["text"]))}
    except (KeyError, ValueError, RecursionError):
        reply = {"status": "rejected"}
    return {"id": request["id"], **reply}


for line in sys.stdin:
    print(json.dumps(answer(json.loads(line))), flush=True)
