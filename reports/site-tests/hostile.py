"""Copies a run record, with an attack at the start of every text that a stranger could have chosen.

Usage: python hostile.py RUN.json > HOSTILE.json
"""

import json
import sys
from pathlib import Path

ATTACK = (
    "javascript:alert(1)//../\"'></pre></title></script><evil onfocus=alert(1) autofocus>]]>&amp;"
    "\n# [a](http://x.invalid) \\| ``@who\x1b[2J\x00\u202e\uffff"
)
# Members whose values the format fixes.
FIXED = {"format", "started", "seed", "base64", "aspect", "expectation", "level", "outcome", "status", "kind", "scored"}
# Members whose keys are a stranger's.
MAPS = {"supports", "checks", "answers"}


def attacked(value: object, member: str = "") -> object:
    if isinstance(value, list):
        return [attacked(item, member) for item in value]
    if isinstance(value, dict) and member in MAPS:
        return {ATTACK + key: attacked(item, "outcome" if member == "checks" else "") for key, item in value.items()}
    if isinstance(value, dict):
        copy = {key: attacked(item, key) for key, item in value.items()}
        if "name" in value and "checks" in value:
            copy.setdefault("expectation", "".join(value["name"].split("/")[-2:-1]))
        return copy
    return ATTACK + value if isinstance(value, str) and member not in FIXED else value


if __name__ == "__main__":
    json.dump(attacked(json.loads(Path(sys.argv[1]).read_bytes())), sys.stdout)
