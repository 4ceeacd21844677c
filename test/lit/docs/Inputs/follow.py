"""usage: follow.py PAGE

Runs the page's sh blocks in order. The lines of a text block must be among those that the sh block
before it printed, in the same order.
"""

import re
import subprocess
import sys
from pathlib import Path

page = Path(sys.argv[1]).read_text(encoding="utf-8")
blocks = re.findall(r"^```(sh|text)\n(.*?)^```$", page, re.MULTILINE | re.DOTALL)
printed = iter(())
for kind, text in blocks:
    if kind == "sh":
        run = subprocess.run(["bash", "-ec", text], stdout=subprocess.PIPE,
                             stderr=subprocess.STDOUT, encoding="utf-8", check=False)
        print(text, run.stdout, sep="", file=sys.stderr)
        if run.returncode != 0:
            sys.exit(f"these commands exited with status {run.returncode}")
        printed = iter(run.stdout.splitlines())
    else:
        for line in text.splitlines():
            if line not in printed:
                sys.exit(f"this line was not printed: {line}")
print(f"followed {len(blocks)} blocks")
