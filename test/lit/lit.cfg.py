"""Behaviour tests: each *.test file is a bash script of RUN lines, checked by FileCheck."""

import os
import shlex
import sys

import lit.formats

config.name = "yacc-fill"
config.test_format = lit.formats.ShTest(execute_external=True)
config.suffixes = [".test"]
config.excludes = ["Inputs"]
config.test_source_root = os.path.join(config.project_dir, "test", "lit")
config.test_exec_root = os.path.join(config.build_dir, "test", "lit")

config.environment["PYTHONDONTWRITEBYTECODE"] = "1"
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
