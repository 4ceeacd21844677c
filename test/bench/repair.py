#!/usr/bin/env python3
"""Plants seeded faults in the finished examples, repairs them, and prints a Markdown table."""

import argparse
import itertools
import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "test" / "reference"))

import catalog  # noqa: E402
import compare  # noqa: E402
import faults  # noqa: E402
import unseen  # noqa: E402
from measure import Bench  # noqa: E402

MIXED = {"two faults": 2, "three faults": 3}
VERDICTS = ["right", "wrong, warned", "wrong, silent", "missed"]
UNSEEN_INPUTS = 200
PLACES_TRIED = 4


@dataclass(frozen=True)
class Result:
    kind: str
    verdict: str
    builds: int
    floors: float


class Subject:
    """A copy of one example, whose grammar is overwritten for each fault."""

    def __init__(self, name: str, tool: Path, scratch: Path) -> None:
        self.name, self.tool, self.scratch = name, tool, scratch / name
        self.project = catalog.Project(self.scratch / "tree")
        shutil.copytree(catalog.find(name).directory, self.project.directory)
        filled = self.run(self.project.grammar.read_text(), "-o", "-")
        if filled.returncode != 0:
            raise SystemExit(f"{name} could not be filled:\n{filled.stderr}")
        self.finished = filled.stdout
        self.floor = Bench(tool, 3, 0).floor(self.project, self.finished)

    def run(self, grammar: str, *options: str) -> subprocess.CompletedProcess[str]:
        self.project.grammar.write_text(grammar)
        return subprocess.run([self.tool, *self.project.fill_arguments(), *options],
                              capture_output=True, text=True, errors="replace", check=False)

    def plant(self, kind: str, rng: random.Random) -> faults.Change | None:
        """A slip that compiles, and that some example shows."""
        return next((change for change in faults.changes(self.finished, kind, rng)[:PLACES_TRIED]
                     if self.run(faults.apply(self.finished, [change]), "--check").returncode == 1),
                    None)

    def plant_several(self, count: int, rng: random.Random) -> list[faults.Change]:
        chosen: dict[int, faults.Change] = {}  # One for each action.
        for kind in rng.sample(sorted(faults.KINDS), len(faults.KINDS)):
            if len(chosen) < count and (change := self.plant(kind, rng)):
                action = sum(start <= change[0] for start, _ in faults.actions(self.finished))
                chosen[action] = change
        return list(chosen.values()) if len(chosen) == count else []

    def is_right(self, grammar: str) -> bool:
        if grammar.split() == self.finished.split():
            return True
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "repaired.y").write_text(grammar)
            program = self.project.build(Path(scratch, "repaired.y"), Path(scratch, "build"))
            cases = itertools.islice(unseen.cases(self.name, 1), UNSEEN_INPUTS)
            return not any(compare.disagreement(program, case) for case in cases)

    def repair(self, kind: str, chosen: list[faults.Change]) -> Result:
        report = self.scratch / "report.json"
        start = time.perf_counter()
        run = self.run(faults.apply(self.finished, chosen), "--repair", "-o", "-", "--report",
                       str(report))
        floors = (time.perf_counter() - start) / self.floor
        verdict = ("missed" if run.returncode != 0 else "right" if self.is_right(run.stdout) else
                   "wrong, warned" if json.loads(report.read_text())["rivals"] else "wrong, silent")
        slips = [(self.finished.count("\n", 0, begin) + 1, self.finished[begin:end], text)
                 for begin, end, text in chosen]
        print(f"{self.name} {kind}: {verdict}, {floors:.1f} floors: {slips}", file=sys.stderr)
        if verdict != "right":
            print(run.stderr, file=sys.stderr)
        return Result(kind, verdict, json.loads(report.read_text())["builds"], floors)

    def slips(self, kind: str, seed: int) -> list[faults.Change]:
        rng = random.Random(f"{seed} {self.name} {kind}")
        if kind in MIXED:
            return self.plant_several(MIXED[kind], rng)
        return [change] if (change := self.plant(kind, rng)) else []


def trials(subjects: list[Subject], kind: str, seed: int) -> Iterator[Result]:
    """One fault in each example that can take it, in a random order."""
    for subject in random.Random(f"{seed} {kind}").sample(subjects, len(subjects)):
        if chosen := subject.slips(kind, seed):
            yield subject.repair(kind, chosen)


def row(label: str, results: list[Result]) -> str:
    counts = [sum(result.verdict == verdict for result in results) for verdict in VERDICTS]
    cells = [label, len(results), *counts, max(result.builds for result in results),
             f"{statistics.median(result.floors for result in results):.1f}"]
    return "| " + " | ".join(map(str, cells)) + " |"


def main() -> None:
    kinds = [*faults.KINDS, *MIXED]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--only", nargs="+", choices=catalog.NAMES, default=catalog.NAMES,
                        metavar="NAME", help="examples to plant in: b01 to b12, legacy")
    parser.add_argument("--kinds", nargs="+", choices=kinds, default=kinds, metavar="KIND")
    parser.add_argument("--seed", type=int, default=1, metavar="N")
    parser.add_argument("--each", type=int, default=6, metavar="N",
                        help="faults of each kind, at most one in each example")
    options = parser.parse_args()
    results: list[Result] = []
    with tempfile.TemporaryDirectory() as scratch:
        subjects = [Subject(name, options.tool.resolve(), Path(scratch)) for name in options.only]
        for kind in options.kinds:
            results += itertools.islice(trials(subjects, kind, options.seed), options.each)
    columns = ["kind", "planted", *VERDICTS, "most builds", "median time / floor"]
    print("| " + " | ".join(columns) + " |\n" + "| --- " * len(columns) + "|")
    for kind in options.kinds:
        if group := [result for result in results if result.kind == kind]:
            print(row(kind, group))
    if results:
        print(row("all", results))


if __name__ == "__main__":
    main()
