"""Check that each source file compiles by itself, with no neighbour's includes or definitions.

usage: check_separately.py BUILD_DIRECTORY

The directory is configured without the unity build. To save time, no code is generated, and the
standard headers are precompiled; so a missing include of one of those goes unnoticed.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def flags_of(entry: dict[str, str]) -> list[str]:
    """The compiler and its flags, without the files and the optimisation."""
    words = shlex.split(entry["command"])
    return [word for word in words[:words.index("-o")] if not word.startswith("-O")]


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    entries = json.loads((build / "compile_commands.json").read_text())
    header = build / "standard.h"
    header.write_text("#include <bits/stdc++.h>\n")
    shared = [word for word in flags_of(entries[0]) if not word.startswith("-D")]
    subprocess.run([*shared, "-x", "c++-header", header, "-o", f"{header}.gch"], check=True)

    def compiles(entry: dict[str, str]) -> bool:
        command = [*flags_of(entry), "-include", str(header), "-fsyntax-only", entry["file"]]
        return subprocess.run(command, cwd=entry["directory"], check=False).returncode == 0

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(compiles, entries))) else 1


if __name__ == "__main__":
    sys.exit(main())
