"""Grammars of any size, for the scaling rows. They evaluate chains such as "3 op0 4 op7 -2"."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from catalog import Project

# The first two keep values small, so long inputs are made of them.
OPERATIONS: list[tuple[str, Callable[[int, int], int]]] = [
    ("$1 + $3", lambda a, b: a + b),
    ("$1 - $3", lambda a, b: a - b),
    ("$1 * $3", lambda a, b: a * b),
    ("$1 * 2 + $3", lambda a, b: a * 2 + b),
]

GRAMMAR = """%code {
#include <stdio.h>
int yylex(void);
void yyerror(const char *message);
FUNCTIONS}
%token NUM TOKENS
%%
input: chain { printf("%d\\n", $1); } ;
chain: NUM
RULES
;
%%
void yyerror(const char *message) { fprintf(stderr, "%s\\n", message); }
int main(void) { return yyparse(); }
"""

LEXER = """%option noyywrap
%{
#include <stdlib.h>
#include "parser.tab.h"
%}
%%
-?[0-9]+  { yylval = atoi(yytext); return NUM; }
op[0-9]+  return OP0 + atoi(yytext + 2);
.|\\n      ;
"""


@dataclass(frozen=True)
class Size:
    holes: int = 4
    rules: int = 0  # Operators, if there are to be more than holes.
    examples: int = 0  # If there are to be more than six for each hole.
    operators: int = 0  # If not 0, each of four further examples has this many.
    functions: int = 0  # That the holes could call.


def example(operators: list[int], rng: random.Random) -> str:
    value = rng.randint(-99, 99)
    words = [str(value)]
    for operator in operators:
        operand = rng.randint(-99, 99)
        value = OPERATIONS[operator % len(OPERATIONS)][1](value, operand)
        words += [f"op{operator}", str(operand)]
    return f"{' '.join(words)} => {value}\n"


def generate(directory: Path, size: Size) -> Project:
    rng = random.Random(1)
    operators = range(max(size.holes, size.rules))
    actions = [f"??h{n}($1, $3)" if n < size.holes else OPERATIONS[n % len(OPERATIONS)][0]
               for n in operators]
    rules = "\n".join(f"| chain OP{n} NUM {{ $$ = {actions[n]}; }}" for n in operators)
    chains = [[n % size.holes] for n in range(max(size.examples, 6 * size.holes))]
    if size.operators:
        chains += [rng.choices([0, 1], k=size.operators) for _ in range(4)]

    directory.mkdir()
    tokens = " ".join(f"OP{n}" for n in operators)
    functions = "".join(f"int pass{n}(int a, int b) {{ return a; }}\n"
                        for n in range(size.functions))
    grammar = GRAMMAR.replace("TOKENS", tokens).replace("RULES", rules)
    (directory / "parser.y").write_text(grammar.replace("FUNCTIONS", functions))
    (directory / "lexer.l").write_text(LEXER)
    (directory / "examples.txt").write_text("".join(example(chain, rng) for chain in chains))
    return Project(directory)
