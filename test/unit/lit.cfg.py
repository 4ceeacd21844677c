"""Has lit run the GoogleTest programs."""

import os

import lit.formats

config.name = "unit"
config.test_format = lit.formats.GoogleTest(".", "-tests")
config.test_source_root = config.test_exec_root = os.path.join(config.build_dir, "test", "unit")
