"""Cuts random sets of actions from the examples, and checks that the tool ends as it should.

usage: cut.py TOOL EXAMPLES_FOLDER ROUNDS SECONDS

Any answer will do, and so will none. But the tool must not crash or draw a sanitizer's report,
and a result must serve as its own lock.
"""

import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

TOKEN = re.compile(r"""/\*.*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[{}]""", re.S)
FAULT = re.compile("internal error|Sanitizer|runtime error")


def actions(text: str) -> list[tuple[int, int]]:
    begin = text.index("\n%%")
    end = text.find("\n%%", begin + 1)
    found, depth, start = [], 0, 0
    for token in TOKEN.finditer(text, begin, end if end > 0 else len(text)):
        if token[0] == "{":
            start = start if depth else token.start()
            depth += 1
        elif token[0] == "}" and (depth := depth - 1) == 0:
            found.append((start, token.end()))
    return found


def run_round(tool: str, examples: Path, seed: int, seconds: str) -> bool:
    chance = random.Random(seed)
    original = chance.choice(sorted(examples.glob("*/examples.txt"))).parent
    work = Path(shutil.copytree(original, f"round{seed}"))
    grammar = next(path for path in (work / "parser.y", work / "parser.yy") if path.exists())
    text = grammar.read_text()
    places = actions(text)
    cut = chance.sample(places, chance.randint(1, min(len(places), 8)))
    for begin, end in sorted(cut, reverse=True):
        text = text[:begin] + "{ ??; }" + text[end:]
    grammar.write_text(text)

    def call(*options: str) -> subprocess.CompletedProcess[str]:
        command = [tool, grammar.name, "-e", "examples.txt", "--lock", "lock", "-o", "-", *options]
        return subprocess.run(command, cwd=work, capture_output=True, errors="replace", check=False)

    done = call("--timeout", seconds)
    print(f"round {seed}: {original.name}, status {done.returncode}", flush=True)
    is_sound = done.returncode in (0, 1) and not FAULT.search(done.stderr)
    if is_sound and done.returncode == 0:
        done = call("--locked")
        is_sound = done.returncode == 0 and done.stdout == (work / "lock").read_text()
    if not is_sound:
        print(done.stderr)
    return is_sound


def main() -> int:
    tool, examples, rounds, seconds = sys.argv[1:]
    return sum(not run_round(tool, Path(examples), seed, seconds) for seed in range(int(rounds)))


if __name__ == "__main__":
    sys.exit(main())
