"""A decoder that follows the spec in README.md."""

import re


def decode(document: bytes) -> dict[str, int]:
    """Raises ValueError if the document is invalid."""
    lines = document.decode("ascii").split("\n")
    if not lines[-1]:
        lines.pop()
    counts: dict[str, int] = {}
    for line in lines:
        name, _, count = line.partition("=")
        if not re.fullmatch("[a-z]+", name):
            raise ValueError(f"the name {name!r} is not letters")
        if name in counts:
            raise ValueError(f"the name {name!r} is used twice")
        if not re.fullmatch("[0-9]{1,6}", count):
            raise ValueError(f"the count {count!r} is not one to six digits")
        counts[name] = int(count)
    return counts
