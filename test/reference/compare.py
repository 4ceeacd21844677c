"""Builds an example's finished grammar, warnings as errors, and compares it with the reference."""

import argparse
import itertools
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import catalog
import unseen

REAL = re.compile(r"-?[0-9]+\.[0-9]+")


def same_output(expected: str, actual: str) -> bool:
    """Equivalent formulas may round a real number's last digit differently."""
    return REAL.split(expected.strip()) == REAL.split(actual.strip()) and all(
        math.isclose(float(a), float(b), rel_tol=1e-9, abs_tol=1.5 / 10 ** len(a.split(".")[1]))
        for a, b in zip(REAL.findall(expected), REAL.findall(actual)))


def disagreement(program: Path, case: unseen.Case) -> str | None:
    run = subprocess.run([program], input=case.text, env=case.context, capture_output=True,
                         text=True, errors="replace", timeout=60, check=False)
    if case.output is None:
        agrees = run.returncode > 0
    else:
        agrees = run.returncode == 0 and same_output(case.output, run.stdout)
    return None if agrees else f"{case}: got {run.stdout!r} and status {run.returncode}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("name", choices=catalog.NAMES)
    parser.add_argument("grammar", type=Path)
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    cases = itertools.islice(unseen.cases(options.name, options.seed), options.count)
    with tempfile.TemporaryDirectory() as scratch:
        program = catalog.find(options.name).build(options.grammar, Path(scratch, "build"), True)
        faults = [fault for case in cases if (fault := disagreement(program, case))]
    print(*faults[:5], f"agrees on {options.count - len(faults)} of {options.count}", sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
