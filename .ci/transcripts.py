"""Runs the commands in the `console` blocks of a Markdown page, and checks that they print what the page says.

Usage: transcripts.py PAGE

The commands run in the current folder, in order. Each must exit with 0. In what it prints to standard output, a line
`...` stands for any number of lines.
"""

import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(r"^```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def matches(expected: str, printed: str) -> bool:
    lines = [r"(?:.*\n)*?" if line == "..." else re.escape(line + "\n") for line in expected.splitlines()]
    return re.fullmatch("".join(lines), printed) is not None


def main(page: Path) -> int:
    blocks = BLOCK.findall(page.read_text(encoding="utf-8"))
    commands = [command for block in blocks for command in COMMAND.findall(block)]
    for command, expected in commands:
        print(f"$ {command}")
        ran = subprocess.run(["bash", "-c", command], capture_output=True, encoding="utf-8", check=False)
        if ran.returncode != 0 or not matches(expected, ran.stdout):
            print(f"{page} says:\n{expected}\nIt exited with {ran.returncode}, and printed:\n{ran.stdout}{ran.stderr}")
            return 1
    return 0 if commands else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
