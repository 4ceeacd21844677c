"""The examples that have a reference: how each is filled, and how its result is built."""

import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
NAMES = [f"b{number:02}" for number in range(1, 13)] + ["legacy"]


@dataclass(frozen=True)
class Project:
    directory: Path

    @property
    def has_own_build(self) -> bool:
        return (self.directory / "Makefile").exists()

    @property
    def grammar(self) -> Path:
        return next(path for path in self.directory.glob("*.y") if ".filled" not in path.name)

    @property
    def examples(self) -> Path:
        return self.directory / ("tests" if self.has_own_build else "examples.txt")

    def fill_arguments(self) -> list[str]:
        build = ["--build", "make", "--run", "./pml {}"] if self.has_own_build else []
        return [str(self.grammar), "-e", str(self.examples), *build]

    def build(self, finished: Path, scratch: Path, strict: bool = False) -> Path:
        """Builds a finished grammar with stock tools in a new directory; returns the program."""
        shutil.copytree(self.directory, scratch)
        shutil.copyfile(finished, scratch / self.grammar.name)
        warnings = ["-Wall", "-Werror"] if strict else []
        commands = [["make", "--silent"]] if self.has_own_build else [
            ["bison", *warnings, "-d", "parser.y"],
            ["flex", "lexer.l"],
            ["cc", *warnings, "-o", "parser", "parser.tab.c", "lex.yy.c", "-lm"],
        ]
        for command in commands:
            subprocess.run(command, cwd=scratch, check=True)
        return scratch / ("pml" if self.has_own_build else "parser")


def find(name: str) -> Project:
    return Project(next(EXAMPLES.glob(name + "-*")))
