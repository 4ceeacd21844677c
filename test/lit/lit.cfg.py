"""Behaviour tests: each *.test file is a bash script of RUN lines, checked by FileCheck."""

import ctypes.util
import os
import shlex
import shutil
import subprocess
import sys

import lit.formats

config.name = "yacc-fill"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".test"]
config.excludes = ["Inputs"]
config.test_source_root = os.path.join(config.project_dir, "test", "lit")
config.test_exec_root = os.path.join(config.build_dir, "test", "lit")

config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
# Messages have colour on other terminals.
config.environment["TERM"] = "dumb"
config.environment["PATH"] = os.pathsep.join([
    os.path.dirname(config.cmake),
    config.environment["PATH"],
    os.path.dirname(config.filecheck),
])

PATHS = {
    "%yacc-fill": os.path.join(config.build_dir, "bin", "yacc-fill"),
    "%examples": os.path.join(config.project_dir, "examples"),
    "%exits": os.path.join(config.project_dir, "test", "tools", "exits"),
    "%reference": os.path.join(config.project_dir, "test", "reference"),
    "%project": config.project_dir,
    "%build": config.build_dir,
    "%python": sys.executable,
}
config.substitutions += [(name, shlex.quote(path)) for name, path in PATHS.items()]

# "%oracle NAME" is one word for --oracle: the command that runs an example's reference.
ORACLE = shlex.join([sys.executable, "-S", os.path.join(PATHS["%reference"], "oracle.py")])
config.substitutions.append((r"%oracle (\w+)", shlex.quote(ORACLE + " ") + r"\1"))

# "%transcripts PAGE..." runs what those pages of the manual show.
TRANSCRIPTS = os.path.join(config.project_dir, "test", "tools", "transcripts.py")
config.substitutions.insert(0, (
    "%transcripts", shlex.join([sys.executable, TRANSCRIPTS, "--tool", PATHS["%yacc-fill"]])))

# Root writes anywhere. "%unprivileged COMMAND" gives that up, so that file modes count.
UNPRIVILEGED = ["setpriv", "--inh-caps=-all", "--bounding-set=-all"] if os.geteuid() == 0 else []
config.substitutions.append(("%unprivileged", shlex.join(UNPRIVILEGED)))
if subprocess.run(shlex.join([*UNPRIVILEGED, "true"]), shell=True,
                  capture_output=True, check=False).returncode == 0:
    config.available_features.add("file-modes")

BISON_EXAMPLES = "/usr/share/doc/bison/examples/c"
config.substitutions.append(("%bison-examples", BISON_EXAMPLES))
if os.path.exists(os.path.join(BISON_EXAMPLES, "rpcalc", "rpcalc.y")):
    config.available_features.add("bison-examples")

# "%start-with NAME" moves to a fresh directory that holds a copy of that example.
config.substitutions.insert(0, (r"%start-with ([\w-]+)",
                                r"rm -rf %t && cp -r %examples/\1 %t && cd %t"))

# "%start-with-sum" moves to a fresh directory with the test's own files, a grammar of sums that has
# one hole, the same grammar as whole.y with that filled, and their examples.
config.substitutions.insert(0, (
    "%start-with-sum",
    "rm -rf %t && split-file %s %t && cd %t && cp %project/test/lit/Inputs/sum.* . && "
    "sed 's/??add(.*3)/$1 + $3/' sum.y > whole.y"))

LANDLOCK_CREATE_RULESET = 444
LANDLOCK_VERSION = ctypes.CDLL(None).syscall(LANDLOCK_CREATE_RULESET, None, 0, 1)
if LANDLOCK_VERSION >= 1:
    config.available_features.add("landlock")
if ctypes.util.find_library("lsan"):
    config.available_features.add("leak-checker")
if shutil.which("byacc"):
    config.available_features.add("byacc")
