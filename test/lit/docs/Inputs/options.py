"""usage: options.py TOOL PROJECT   Compares each account of the command line with --help."""

import re
import subprocess
import sys
from pathlib import Path

tool, project = sys.argv[1], Path(sys.argv[2])
# The letter, the name and the value's name.
OPTION = r"(?:(-\w), )?(--[a-z-]+)(?: ([A-Z][^\s,]*(?:,\S+)?))?"
faults = []


def read(name):
    return (project / name).read_text(encoding="utf-8")


def run(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          encoding="utf-8", check=False).stdout


def compare(what, found, wanted):
    if not wanted:
        faults.append(f"{what}: there is nothing to compare with")
    faults.extend(f"{what} lacks {item}" for item in set(wanted) - set(found))
    faults.extend(f"{what} has {item}, which the tool lacks" for item in set(found) - set(wanted))


def plain_man_page():
    """Without fonts, quotes and escapes. An alternating macro joins its arguments."""
    lines = []
    for line in re.sub(r"\\f[BIP]", "", read("docs/yacc-fill.1")).replace("\\-", "-").splitlines():
        if line.startswith((".BI ", ".BR ")):
            line = "".join(word.strip('"') for word in re.findall(r'"[^"]*"|\S+', line[4:]))
        lines.append(line.removeprefix(".B "))
    return "\n".join(lines)


def complete(*words):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _yacc_fill "$1"'
    return run("bash", "-c", script + '; echo "${COMPREPLY[@]}"',
               project / "tool/driver/yacc-fill.bash", tool, *words).split()


help_text, man_page, reference = run(tool, "--help"), plain_man_page(), read("docs/options.md")

jobs = re.findall(r"^  (\w.*?) +(yacc-fill .*)", help_text, re.M)
compare("the man page", re.findall(r"^\.TP\n(.*)\n(yacc-fill .*)", man_page, re.M), jobs)
compare("the README", re.findall(r"^## \[(.*)\]", read("README.md"), re.M), dict(jobs))
for title, page in re.findall(r"^## \[(.*)\]\((.*)\)", read("README.md"), re.M):
    compare(page, re.findall(r"\A# (.*)", read(page)), [title])

options = re.findall(r"^ +" + OPTION, help_text, re.M)
names = {name for _, name, _ in options}
compare("the man page", re.findall(r"^\.T[PQ]\n" + OPTION, man_page, re.M), options)
cells = " ".join(re.findall(r"^\| (`-.*?) \|", reference, re.M)).replace("`", "")
compare("options.md", re.findall(OPTION, cells), options)
compare("completion", complete("--"), names)

for name, default in re.findall(r"^.{6}(--[a-z-]+).*\(default: (\d+)\)", help_text, re.M):
    for what, text, entry in (("options.md", reference, rf"`{name} .*"),
                              ("the man page", man_page, rf"\n{name} (?:.*\n)?.*\n.*")):
        compare(f"{name} in {what}", re.findall(entry + r"default is (\d+)", text), [default])

for name in ("--engine", "--strategy"):
    values = re.split(", | or ", re.search(r"takes (.*), not", run(tool, name, "?"))[1])
    compare(f"completion of {name}", complete(name, ""), values)

for page in [project / "README.md", *project.glob("docs/*.md")]:
    code = " ".join(re.findall(r"`--[a-z-]+|yacc-fill \S+\.y.*", read(page)))
    faults.extend(f"{page.name} names {name}, which is no option"
                  for name in set(re.findall(r"--[a-z][a-z-]*", code)) - names)

sys.exit("\n".join(faults) or None)
