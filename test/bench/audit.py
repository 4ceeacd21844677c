#!/usr/bin/env python3
"""Measures how fast --audit judges changes, beside a rebuild and a run of the tests for each.

It audits some of this project's examples, once they are filled. --job adds a project of your own:
a directory as searches.py takes it, whose grammar has no holes.
"""

import argparse
import json
import shlex
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "test" / "reference"))

import catalog  # noqa: E402
from measure import Bench, describe_machine, watch  # noqa: E402
from parts import row, table  # noqa: E402
from searches import measure_floors  # noqa: E402

NAMES = ["b11", "b12", "legacy"]


def audit(tool: Path, name: str, arguments: list[str], directory: Path, rebuild: float) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        report_file = Path(scratch, "report.json")
        usage = watch([str(tool), *arguments, "--audit", "--report", str(report_file)], directory)
        report = json.loads(report_file.read_text())
    if report["status"] != "ok":
        raise SystemExit(f"the audit of {name} failed")
    changes = report["audit"]["changes"]
    # The search for new tests is work that a mutation tester does not do.
    judging = usage.seconds - report["seconds"].get("generate", 0)
    row(name, changes, f"{usage.seconds:.1f}", f"{judging:.1f}", f"{rebuild:.2f}",
        f"{changes * rebuild / judging:.0f}", f"{usage.own_mib:.0f}")


def audit_example(bench: Bench, name: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        project = catalog.Project(shutil.copytree(catalog.find(name).directory,
                                                  Path(scratch, name)))
        finished = bench.fill(project).grammar
        if finished is None:
            raise SystemExit(f"{name} was not filled")
        project.grammar.write_text(finished)
        audit(bench.tool, name, project.fill_arguments(), project.directory,
              bench.floor(project, finished))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--job", type=Path, action="append", default=[], metavar="DIR")
    options = parser.parse_args()
    bench = Bench(options.tool.resolve(), repeats=1, cutoff=60)
    print(describe_machine())
    table("Audits", "Project", "Changes", "Time (s)", "Until all are judged (s)",
          "A rebuild and the tests (s)", "Speed-up", "Tool (MiB)")
    for name in NAMES:
        audit_example(bench, name)
    for job in (path.resolve() for path in options.job):
        floors = measure_floors(job)
        if floors is None:
            raise SystemExit(f"{job} needs --root, --build, --run and finished.y")
        audit(bench.tool, job.name, shlex.split((job / "arguments").read_text()), job,
              floors.parser)


if __name__ == "__main__":
    main()
