"""Measures how many wrong implementations fail a MUST check. See docs/strength.md.

Each mutant of the reference is built behind reference-impl/examples/adapter.rs, and judged by `wirecheck test` as any
other implementation is. The code is that of a commit, unpacked in the work folder. A stopped run goes on where it was.
It needs Linux, git and cargo-mutants.
"""

import argparse
import hashlib
import json
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parent.parent
MEMORY_BYTES = 1 << 30
# The specs that the code in each folder of reference-impl/src can affect. Code elsewhere can affect them all.
SPECS = {
    "cedar": ["cedar"],
    "firsttry": ["firsttry"],
    "graph_json": ["graph-json"],
    "json_structure": ["json-structure"],
    "regex": ["cedar", "json-structure"],
    "ujg": ["ujg"],
}
# What each failing outcome of a check counts as. A mutant is counted under the first that it has.
KILLS = {
    "wrongly-accepted": "wrong answer",
    "wrongly-rejected": "wrong answer",
    "wrong-output": "wrong answer",
    "wrong-errors": "wrong errors",
    "skipped": "refused",
    "crashed": "crashed",
    "timed-out": "timed out",
}
UNBUILT = "does not compile"
SURVIVED = "survived"


@dataclass
class Bench:
    """A copy of the source to mutate, and the unmutated judge."""

    work: Path
    wirecheck: Path

    @property
    def tree(self) -> Path:
        return self.work / "tree"

    def unpack(self, commit: str) -> None:
        """Writes every file anew, since a run that was killed may have left a mutant behind."""
        self.tree.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit], cwd=REPOSITORY)
        subprocess.run(["tar", "--extract", "--touch"], input=archive, cwd=self.tree, check=True)

    def mutants(self, seed: int) -> list[Any]:
        """All the mutants in scope, in the random order that the seed gives."""
        command = ["cargo", "mutants", "--package", "wirecheck-reference", "--list", "--json"]
        listed = json.loads(subprocess.check_output(command, cwd=self.tree))
        return sorted(listed, key=lambda mutant: hashlib.sha256(f"{seed} {mutant['name']}".encode()).digest())

    def build(self) -> subprocess.CompletedProcess[str]:
        command = ["cargo", "build", "--quiet", "--locked", "--jobs", "1", "--package", "wirecheck-reference"]
        command += ["--example", "adapter", "--target-dir", str(self.work / "target")]
        return subprocess.run(command, cwd=self.tree, capture_output=True, text=True, check=False)

    def test(self, *flags: str) -> tuple[subprocess.CompletedProcess[str], Any]:
        """Runs `wirecheck test` on the adapter as last built, and gives the run record too."""
        record = self.work / "run.json"
        record.unlink(missing_ok=True)
        adapter = ["prlimit", f"--as={MEMORY_BYTES}", "--core=0", str(self.work / "target/debug/examples/adapter")]
        command = [str(self.wirecheck), "test", "--out", str(record), *flags, "--", *adapter]
        run = subprocess.run(command, capture_output=True, text=True, check=False)
        if not record.exists():
            sys.exit(run.stderr)
        return run, json.loads(record.read_bytes())

    def editions(self) -> list[str]:
        """Checks that the unmutated adapter passes everything, and gives its editions, the newest of a spec first."""
        built = self.build()
        if built.returncode:
            sys.exit(built.stderr)
        run, record = self.test()
        (self.work / "unmutated.txt").write_text(run.stdout)
        if run.returncode:
            sys.exit(run.stdout + run.stderr)
        return [spec["id"] for spec in reversed(record["specs"])]

    def first_kill(self, edition: str) -> dict[str, str] | None:
        """A MUST check of this edition that the adapter fails."""
        flags = ["--level", "must", "--skip", "open/*", "--skip", "json/open/*", "--max-restarts", "0"]
        run, record = self.test("--spec", edition, *flags)
        outcomes = {
            check if isinstance(check, str) else check["outcome"]: case["name"]
            for case in record["specs"][0]["cases"]
            for check in case["checks"].values()
        }
        for outcome, result in KILLS.items():
            if outcome in outcomes:
                return {"result": result, "case": f"{edition} {outcomes[outcome]}"}
        if run.returncode:
            sys.exit(f"The run failed, but no check did:\n{run.stdout}{run.stderr}")
        return None

    def judge(self, mutant: Any, editions: list[str]) -> dict[str, str]:
        path = self.tree / mutant["file"]
        original = path.read_text(encoding="utf-8")
        try:
            path.write_text(mutated(original, mutant), encoding="utf-8")
            if self.build().returncode:
                return {"result": UNBUILT}
        finally:
            path.write_text(original, encoding="utf-8")
        specs = SPECS.get(Path(mutant["file"]).parts[2])
        affected = (edition for edition in editions if specs is None or edition.split("@")[0] in specs)
        return next(filter(None, map(self.first_kill, affected)), {"result": SURVIVED})


def mutated(source: str, mutant: Any) -> str:
    """The source with the mutant's change. Later lines keep their numbers, so that they are not compiled again."""
    lines = source.split("\n")
    start, end = (
        sum(len(line) + 1 for line in lines[: place["line"] - 1]) + place["column"] - 1
        for place in (mutant["span"]["start"], mutant["span"]["end"])
    )
    replacement: str = mutant["replacement"]
    return source[:start] + replacement + "\n" * source.count("\n", start, end) + source[end:]


def summarise(rows: list[dict[str, str]], in_scope: int) -> None:
    counts = Counter(row["result"] for row in rows)
    compiled = len(rows) - counts[UNBUILT]
    print(f"\n{in_scope} mutants in scope, {len(rows)} drawn, {compiled} compile")
    for result, count in counts.most_common():
        print(f"{count:6} {result}")
    if compiled:
        print(f"killed: {1 - counts[SURVIVED] / compiled:.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wirecheck", type=Path, required=True, help="the judge, with the suites to measure")
    parser.add_argument("--commit", default="HEAD", help="the commit whose reference is mutated")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=300, help="stop when this many mutants have compiled")
    parser.add_argument("--work", type=Path, default=REPOSITORY / "target/mutants", help="the work folder")
    parser.add_argument("--again", action="store_true", help="judge the survivors again, after adding cases")
    arguments = parser.parse_args()

    bench = Bench(arguments.work.resolve(), arguments.wirecheck.resolve())
    commit = subprocess.check_output(["git", "rev-parse", arguments.commit], cwd=REPOSITORY, text=True).strip()
    log = bench.work / f"{commit[:8]}-seed-{arguments.seed}.jsonl"
    bench.unpack(commit)
    editions = bench.editions()
    mutants = bench.mutants(arguments.seed)
    log.touch()
    known = {row["mutant"]: row for row in map(json.loads, log.read_text().splitlines())}
    rows: list[dict[str, str]] = []
    for mutant in mutants:
        if sum(row["result"] != UNBUILT for row in rows) >= arguments.count:
            break
        row = known.get(mutant["name"])
        if row is None or (arguments.again and row["result"] == SURVIVED):
            row = {"mutant": mutant["name"], **bench.judge(mutant, editions)}
            with log.open("a") as file:
                print(json.dumps(row), file=file)
            print(f"{row['result']:16} {row['mutant']}", flush=True)
        rows.append(row)
    summarise(rows, len(mutants))


if __name__ == "__main__":
    main()
