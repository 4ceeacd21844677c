#!/usr/bin/env python3
"""Measures how many seeded random terms with arbitrary constants yacc-fill recovers."""

import argparse
import json
import operator
import random
import resource
import statistics
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = 20
UNSEEN = 200
LARGEST_CONSTANT = 9_999
LARGEST_SHIFT = 12
LARGEST_INPUT = 99_999
CONSTANT_SHARE = 0.7  # Of the leaves that are right operands.
REVERSED_SHARE = 0.25  # Of the operators, whose operands then change places.
# A term with fewer different results than this is hardly seen through its examples.
LEAST_RESULTS = 10

GRAMMAR = r"""%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fputs(message, stderr); }
%}
%token NUM
%%
line: NUM NUM { int a = $1, b = $2; printf("%d\n", ??f(ARGUMENTS)); } ;
%%
int yylex(void) { return scanf("%d", &yylval) == 1 ? NUM : 0; }
int main(void) { return yyparse(); }
"""


def quotient(left: int, right: int) -> int:
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def shift_left(left: int, right: int) -> int:
    if left < 0:
        raise OverflowError
    return left << right


OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": quotient,
    "%": lambda left, right: left - quotient(left, right) * right,
    "&": operator.and_, "|": operator.or_, "^": operator.xor,
    "<<": shift_left, ">>": operator.rshift,
}
Row = tuple[int, int, int]


@dataclass(frozen=True)
class Term:
    label: str | int  # An operator, an input or a constant.
    operands: tuple["Term", ...] = ()

    def __str__(self) -> str:
        if not self.operands:
            return str(self.label)
        return f"({self.operands[0]} {self.label} {self.operands[1]})"

    def value(self, a: int, b: int) -> int:
        if isinstance(self.label, int):
            return self.label
        if not self.operands:
            return a if self.label == "a" else b
        result = OPERATORS[self.label](*(operand.value(a, b) for operand in self.operands))
        if abs(result) >= 2**31:
            raise OverflowError
        return result

    def meets(self, rows: list[Row]) -> bool:
        try:
            return all(self.value(a, b) == result for a, b, result in rows)
        except ArithmeticError:
            return False

    def neighbours(self) -> Iterator["Term"]:
        """The term with one constant made one more or one less."""
        if isinstance(self.label, int):
            yield from (Term(self.label - 1), Term(self.label + 1))
        elif self.operands:
            left, right = self.operands
            yield from (Term(self.label, (other, right)) for other in left.neighbours())
            yield from (Term(self.label, (left, other)) for other in right.neighbours())


def draw_term(rng: random.Random, operators: int, may_be_constant: bool = False) -> Term:
    if operators == 0:
        is_constant = may_be_constant and rng.random() < CONSTANT_SHARE
        return Term(rng.randint(2, LARGEST_CONSTANT) if is_constant else rng.choice("ab"))
    name = rng.choice(list(OPERATORS))
    if name in ("<<", ">>"):
        return Term(name, (draw_term(rng, operators - 1), Term(rng.randint(1, LARGEST_SHIFT))))
    share = rng.randrange(operators)
    left, right = draw_term(rng, operators - 1 - share), draw_term(rng, share, True)
    return Term(name, (right, left) if rng.random() < REVERSED_SHARE else (left, right))


def draw_problem(seed: int) -> tuple[Term, list[Row]]:
    """A term of one to three operators, and rows whose first few pin each of its constants."""
    rng = random.Random(seed)
    while True:
        term = draw_term(rng, 1 + seed % 3)
        pairs = [(rng.randint(1, LARGEST_INPUT), rng.randint(1, LARGEST_INPUT))
                 for _ in range(EXAMPLES + UNSEEN)]
        try:
            rows = [(a, b, term.value(a, b)) for a, b in pairs]
        except ArithmeticError:
            continue
        given, neighbours = rows[:EXAMPLES], list(term.neighbours())
        if (neighbours and not any(other.meets(given) for other in neighbours)
                and len({row[2] for row in given}) >= LEAST_RESULTS):
            return term, rows


def count_misses(code: str, rows: list[Row], scratch: Path) -> int:
    """By the C compiler, so that the tool does not judge itself."""
    table = ",".join("{%d,%d,%d}" % row for row in rows)
    (scratch / "check.c").write_text(
        f"int main(void) {{ int rows[][3] = {{{table}}}, misses = 0;\n"
        f"for (int i = 0; i < {len(rows)}; i++) {{ int a = rows[i][0], b = rows[i][1];\n"
        f"misses += ({code}) != rows[i][2]; }} return misses; }}\n")
    subprocess.run(["cc", "-w", "check.c", "-o", "check"], cwd=scratch, check=True)
    status = subprocess.run([scratch / "check"], check=False).returncode
    return status if status >= 0 else len(rows)


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def attempt(seed: int, options: argparse.Namespace) -> tuple[str, float, str]:
    """Prints one line; returns the verdict, the processor seconds and the engine."""
    term, rows = draw_problem(seed)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        arguments = ", ".join(name for name in "ab" if name in str(term))
        (scratch / "parser.y").write_text(GRAMMAR.replace("ARGUMENTS", arguments))
        (scratch / "examples.txt").write_text(
            "".join("%d %d => %d\n" % row for row in rows[:EXAMPLES]))
        start = processor_seconds()
        subprocess.run([options.tool.resolve(), "parser.y", "-e", "examples.txt", "--check",
                        "--report", "report.json", "--engine", options.engine,
                        "--timeout", str(options.timeout)],
                       cwd=scratch, capture_output=True, check=False)
        seconds = processor_seconds() - start
        report = json.loads((scratch / "report.json").read_text())
        hole = report["holes"][0] if report["status"] == "ok" else {"code": "", "engine": "-"}
        misses = count_misses(hole["code"], rows[EXAMPLES:], scratch) if hole["code"] else None
    if misses is None:
        verdict = "not found"
    elif misses:
        verdict = "differs, with a warning" if report["rivals"] else "differs"
    else:
        verdict = "recovered" if seconds <= options.limit else "recovered late"
    print(f"{seed:4} {seconds:5.1f} s  {verdict}{f' ({misses})' if misses else ''}: "
          f"{term} as {hole['code']} [{hole['engine']}]", flush=True)
    return verdict, seconds, hole["engine"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tool", type=Path, default=ROOT / "build" / "bin" / "yacc-fill")
    parser.add_argument("--seeds", type=int, nargs="+", default=range(200), metavar="N",
                        help="one for each term (default 0 to 199)")
    parser.add_argument("--engine", default="auto")
    parser.add_argument("--limit", type=float, default=10, metavar="S",
                        help="processor seconds within which a term counts (default 10)")
    parser.add_argument("--timeout", type=float, default=60, metavar="S")
    options = parser.parse_args()
    verdicts, seconds, engines = zip(*(attempt(seed, options) for seed in options.seeds))
    for verdict, count in Counter(verdicts).most_common():
        print(f"{verdict}: {count} of {len(verdicts)}")
    print(f"found by cvc5: {engines.count('cvc5')}")
    print(f"processor seconds: median {statistics.median(seconds):.1f}, most {max(seconds):.1f}")


if __name__ == "__main__":
    main()
