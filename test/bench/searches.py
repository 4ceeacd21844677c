#!/usr/bin/env python3
"""Measures searches, beside another build of the tool, and prints Markdown tables.

The two long searches that it always makes are on examples of this project, each with one test that
nothing can meet. --job adds one of your own: a directory with a file `arguments`, which holds what
follows `yacc-fill` there. If those name a --build, a --run, a --root and a directory of examples,
and the directory has the grammar without holes as `finished.y`, the project's floors are given too.
"""

import argparse
import json
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "test" / "reference"))

from measure import Usage, describe_machine, watch  # noqa: E402
from parts import row, table  # noqa: E402

HOPELESS = {
    "b12-mini-compiler": "int main() { return 7 - 2; } => no code can print this line",
    "query-tree": "select a where not b = 1 => and none can print this one",
}


@dataclass(frozen=True)
class Floors:
    whole: float  # A first build of the tree, and one run of each input.
    first_build: float
    parser: float  # A build of the built tree after a change to the grammar, and the same runs.


@dataclass(frozen=True)
class Search:
    usage: Usage
    status: str
    builds: int
    candidates: int
    build_seconds: float


def timed(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def measure_floors(job: Path) -> Floors | None:
    parser = argparse.ArgumentParser()
    parser.add_argument("grammar")
    for option in ("--root", "--build", "--run", "-e"):
        parser.add_argument(option)
    given, _ = parser.parse_known_args(shlex.split((job / "arguments").read_text()))
    if not (given.root and given.build and given.run and (job / "finished.y").exists()):
        return None
    with tempfile.TemporaryDirectory() as scratch:
        tree = shutil.copytree(job / given.root, Path(scratch, "tree"), symlinks=True)
        grammar = tree / Path(given.grammar).relative_to(given.root)

        def build() -> None:
            shutil.copyfile(job / "finished.y", grammar)
            subprocess.run(given.build, shell=True, cwd=tree, check=True, capture_output=True)

        def run_inputs() -> None:
            for path in sorted((job / given.e).iterdir()):
                if path.suffix not in (".out", ".expected", ".err"):
                    subprocess.run(given.run.replace("{}", shlex.quote(str(path))), shell=True,
                                   cwd=tree, input=path.read_bytes(), capture_output=True,
                                   check=False)

        first, again, runs = timed(build), timed(build), timed(run_inputs)
    return Floors(first + runs, first, again + runs)


def search(tool: Path, job: Path, seconds: float) -> Search:
    with tempfile.TemporaryDirectory() as scratch:
        report_file = Path(scratch, "report.json")
        command = [str(tool), *shlex.split((job / "arguments").read_text()), "--check",
                   "--report", str(report_file), "--timeout", str(seconds)]
        usage = watch(command, job)
        report = json.loads(report_file.read_text())
    if report["status"] == "error":
        raise SystemExit(f"this command failed in {job}: {shlex.join(command)}")
    return Search(usage, report["status"], report["builds"], report["search_runs"],
                  report["seconds"].get("build", 0))


def hopeless_job(name: str, scratch: Path) -> Path:
    job = scratch / name
    shutil.copytree(ROOT / "examples" / name, job)
    (job / "hopeless.txt").write_text(HOPELESS[name] + "\n")
    grammar = next(path.name for path in job.glob("parser.y*"))
    (job / "arguments").write_text(f"{grammar} -e examples.txt -e hopeless.txt")
    return job


def report_job(job: Path, tools: dict[str, Path], seconds: float) -> None:
    floors = measure_floors(job)
    # Every job begins with a build of the whole project, whatever it does afterwards.
    start = floors.first_build if floors else 0
    for label, tool in tools.items():
        found = search(tool, job, seconds)
        usage = found.usage
        row(job.name, label, found.status, f"{usage.seconds:.1f}", found.builds,
            f"{max(found.build_seconds - start, 0) / usage.seconds:.0%}", found.candidates,
            f"{found.candidates / usage.seconds:.0f}",
            f"{found.candidates / usage.cpu_seconds:.0f}", f"{usage.own_mib:.0f}",
            *((f"{usage.seconds / floors.whole:.1f}", f"{usage.seconds / floors.parser:.1f}")
              if floors else "--"))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--base", type=Path, help="another build of the tool, to compare with")
    parser.add_argument("--job", type=Path, action="append", default=[], metavar="DIR")
    parser.add_argument("--only", nargs="*", choices=HOPELESS, default=list(HOPELESS),
                        metavar="NAME", help="which of the project's own searches to make")
    parser.add_argument("--seconds", type=float, default=60, help="for one search (default 60)")
    options = parser.parse_args()
    tools = {label: path.resolve() for label, path in
             (("base", options.base), ("this", options.tool)) if path}
    print(describe_machine())
    table("Searches", "Job", "Tool", "Status", "Time (s)", "Builds", "Share of builds",
          "Runs of candidates", "A second", "A processor second", "Tool (MiB)",
          "Over the floor", "Over the parser's floor")
    with tempfile.TemporaryDirectory() as scratch:
        own = [hopeless_job(name, Path(scratch)) for name in options.only]
        for job in own + [path.resolve() for path in options.job]:
            report_job(job, tools, options.seconds)


if __name__ == "__main__":
    main()
