"""A first try at FirstTry's canonical JSON. It has the bugs that docs/tutorial.md finds."""

import json


def encode(text: str) -> str:
    return json.dumps(json.loads(text), sort_keys=True, separators=(",", ":"))
