"""A decoder with three bugs of the kinds that are easy to write in Python."""

import re


def decode(document: bytes) -> dict[str, int]:
    """Raises ValueError if the document is invalid."""
    counts: dict[str, int] = {}
    # Bug: bytes.splitlines also ends a line at a carriage return.
    for line in document.splitlines():
        name, _, count = line.decode().partition("=")
        # Bug: a name that is used twice is not noticed.
        if not re.fullmatch("[a-z]+", name):
            raise ValueError(f"the name {name!r} is not letters")
        # Bug: \d also matches the digits of other scripts.
        if not re.fullmatch(r"\d{1,6}", count):
            raise ValueError(f"the count {count!r} is not one to six digits")
        counts[name] = int(count)
    return counts
