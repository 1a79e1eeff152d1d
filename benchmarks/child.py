"""An adapter that does no work: it parses each request, and gives the next of the recorded replies.

Usage: python3 child.py REPLIES TIME

It writes to the file TIME the seconds from its first case to its last reply.
"""

import json
import sys
import time
from pathlib import Path


def main() -> None:
    replies = [json.loads(line) for line in Path(sys.argv[1]).read_bytes().splitlines()]
    first = last = 0.0
    for number, line in enumerate(sys.stdin.buffer):
        if number == 1:
            first = time.perf_counter()
        json.loads(line)
        print(json.dumps(replies[number]), flush=True)
        last = time.perf_counter()
    Path(sys.argv[2]).write_text(str(last - first))


if __name__ == "__main__":
    main()
