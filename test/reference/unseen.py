"""Seeded inputs for an example, with what its reference makes of them."""

import importlib
import random
import re
from collections.abc import Iterator
from dataclasses import dataclass

from languages.reading import Rejected, Undefined

DEPTH = 5
SYMBOL = re.compile(r"<([a-z]+)>")


@dataclass(frozen=True)
class Case:
    text: str
    context: dict[str, str]
    output: str | None  # None if the program must fail.


def natural(rng: random.Random) -> int:
    return rng.randrange(rng.choice([3, 10, 100, 1000]))


def expand(template: str, rules: dict[str, list[str]], rng: random.Random, depth: int) -> str:
    """Replaces each <symbol>. Once deep enough it takes first choices, which do not recur."""
    def replace(match: re.Match[str]) -> str:
        symbol = match[1]
        if symbol in rules:
            choices = rules[symbol]
            if depth <= 0 and any(map(SYMBOL.search, choices)):
                choices = choices[:1]
            return expand(rng.choice(choices), rules, rng, depth - 1)
        return str({
            "digit": rng.randrange(10),
            "nat": natural(rng),
            "int": natural(rng) * rng.choice([1, -1]),
            "name": rng.choice(["a", "b", "n", "x1", "count", "total"]),
        }[symbol])

    return SYMBOL.sub(replace, template)


def cases(name: str, seed: int) -> Iterator[Case]:
    """An endless stream, without the inputs that have no defined meaning."""
    language = importlib.import_module("languages." + name)
    rng = random.Random(seed)
    while True:
        text = expand("<start>", language.SENTENCES, rng, DEPTH) + "\n"
        context = {variable: expand(rng.choice(templates), {}, rng, 1)
                   for variable, templates in getattr(language, "CONTEXT", {}).items()}
        try:
            yield Case(text, context, language.evaluate(text, context))
        except Rejected:
            yield Case(text, context, None)
        except Undefined:
            continue
