"""Lets wirecheck certify a Python library. Edit the parts marked EDIT.

Usage: wirecheck test -- python3 adapter.py
"""

import base64
import json
import sys
import traceback
from typing import Any

Message = dict[str, Any]

# EDIT: your library, and the operations and features that it has.
HELLO = {"protocol": 1, "name": "my-library", "version": "0.1.0", "supports": {"ujg@2026-01": ["validate"]}}


def run(request: Message, document: bytes) -> Message:
    """Calls the library. `request` may also hold "schema", "as", "catalog" and "options"."""
    try:
        value = json.loads(document.decode())  # EDIT: call your library's decoder in place of this JSON one.
    except (json.JSONDecodeError, UnicodeDecodeError) as error:  # EDIT: only what means "invalid document".
        # Where errors are scored, as in CEDAR, add a "category", a "path" and a "production".
        return {"status": "rejected", "errors": [{"message": str(error)}]}
    # Only for JSON Structure:
    # With a "schema", the document is an instance of it. Without one, the document is itself a schema.
    errors = check_instance(json.loads(request["schema"]), value) if "schema" in request else check_schema(value)
    if errors:
        return {"status": "rejected", "errors": [{"message": message} for message in errors]}
    # End of that part.
    if request["op"] == "encode":
        return {"status": "accepted", "text": json.dumps(value)}  # EDIT: call your encoder, and claim "encode".
    return {"status": "accepted"}


# Only for JSON Structure:
def check_schema(schema: Any) -> list[str]:
    return [] if isinstance(schema, dict) else ["expected an object"]  # EDIT: call your schema validator.


def check_instance(schema: Message, instance: Any) -> list[str]:
    fits = schema.get("type") != "object" or isinstance(instance, dict)  # EDIT: call your instance validator.
    return [] if fits else ["expected an object"]


# End of that part.
def answer(request: Message) -> Message:
    if request["op"] == "hello":
        return HELLO
    try:
        document = request["text"].encode() if "text" in request else base64.b64decode(request["base64"])
        return {"id": request["id"], **run(request, document)}
    except Exception:  # Anything else that is thrown is a failure, not a rejection.
        return {"id": request["id"], "status": "failed", "message": traceback.format_exc(limit=-5)}


def main() -> None:
    replies, sys.stdout = sys.stdout, sys.stderr  # What the library prints must not mix with the replies.
    for line in sys.stdin.buffer:
        print(json.dumps(answer(json.loads(line))), file=replies, flush=True)


if __name__ == "__main__":
    main()
