#!/usr/bin/env python3
"""Runs the transcripts of the manual's pages, and shows where the output is not what a page says.

A transcript is a `console` block, in which a line that starts with "$ " is a command. One shell
runs all the commands of a page, and starts in a scratch directory that has a copy of examples/.
Each command must print just what follows it. A line "..." stands for any lines, and "..." within a
line for any text. A command that fails must be followed by "echo $?".
"""

import argparse
import difflib
import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
ELISION = "..."
SEPARATOR = "\x1e"


@dataclass
class Step:
    line: int
    command: str
    output: list[str]


def read_steps(page: Path) -> list[Step]:
    steps: list[Step] = []
    is_inside = False
    for number, line in enumerate(page.read_text(encoding="utf-8").splitlines(), 1):
        if line.startswith("```"):
            is_inside = line == "```console"
        elif is_inside and line.startswith("$ "):
            steps.append(Step(number, line[2:], []))
        elif is_inside and steps[-1].command.endswith("\\"):
            steps[-1].command += "\n" + line
        elif is_inside:
            steps[-1].output.append(line.rstrip())
    return steps


def pattern_of(line: str) -> str:
    if line == ELISION:
        return r"(?:.*\n)*"
    return ".*".join(map(re.escape, line.split(ELISION))) + r"\n"


def matches(shown: list[str], printed: list[str]) -> bool:
    text = "".join(line + "\n" for line in printed)
    return re.fullmatch("".join(map(pattern_of, shown)), text) is not None


def run_steps(steps: list[Step], tool: Path, examples: Path) -> list[tuple[list[str], int]]:
    """Gives the lines that each command printed, and its exit status."""
    script = "".join(f"{step.command}\ns=$?; printf '{SEPARATOR}%d{SEPARATOR}' $s; (exit $s)\n"
                     for step in steps)
    # A make that runs the tests would have ours print its directory.
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MAKE")}
    environment.update(PATH=f"{tool.resolve().parent}{os.pathsep}{os.environ['PATH']}", LC_ALL="C")
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(examples, Path(scratch) / "examples")
        parts = subprocess.run(["bash", "-c", script], cwd=scratch, env=environment,
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                               stderr=subprocess.STDOUT, encoding="utf-8",
                               check=False).stdout.split(SEPARATOR)
    return [([line.rstrip() for line in text.splitlines()], int(status))
            for text, status in zip(parts[::2], parts[1::2])]


def faults_of(page: Path, tool: Path, examples: Path) -> list[str]:
    steps = read_steps(page)
    if not steps:
        return [f"{page}: has no transcript"]
    results = run_steps(steps, tool, examples)
    faults = [f"{page}:{step.line}: the shell ended here" for step in steps[len(results):][:1]]
    following = [step.command for step in steps[1:]] + [""]
    for step, next_command, (printed, status) in zip(steps, following, results):
        place = f"{page}:{step.line}: $ {step.command}"
        if not matches(step.output, printed):
            diff = difflib.unified_diff(step.output, printed, "the page", "printed", lineterm="")
            faults.append("\n".join([place, *diff]))
        if status != 0 and next_command != "echo $?":
            faults.append(f"{place}\nexited with status {status}")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pages", nargs="*", type=Path, help="default: all that have a transcript")
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--examples", type=Path, default=ROOT / "examples")
    options = parser.parse_args()
    if not options.tool.is_file():
        parser.error(f"there is no {options.tool}; give --tool")
    manual = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    has_failed = False
    for page in options.pages or filter(read_steps, manual):
        faults = faults_of(page, options.tool, options.examples)
        print("\n\n".join(faults) or f"{page}: true", flush=True)
        has_failed |= bool(faults)
    return int(has_failed)


if __name__ == "__main__":
    sys.exit(main())
