"""An encoder of FirstTry's canonical JSON, as docs/tutorial.md leaves it."""

import json
from decimal import Context, Decimal
from typing import NoReturn

FOURTEEN_DIGITS = Context(prec=14)


def encode(text: str) -> str:
    return write(json.loads(text, parse_float=Decimal, parse_constant=refuse))


def refuse(word: str) -> NoReturn:
    raise ValueError(f"{word} is not JSON")


def write(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ",".join(f"{write(key)}:{write(value[key])}" for key in sorted(value)) + "}"
    if isinstance(value, list):
        return "[" + ",".join(write(element) for element in value) + "]"
    if isinstance(value, Decimal):
        return format(value.normalize(FOURTEEN_DIGITS), "f")
    return json.dumps(value)
