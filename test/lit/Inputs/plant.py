"""Copies a file to standard output, with the first of each OLD replaced: FILE [OLD NEW]..."""

import sys
from pathlib import Path

text = Path(sys.argv[1]).read_text()
for old, new in zip(sys.argv[2::2], sys.argv[3::2]):
    assert old in text, old
    text = text.replace(old, new, 1)
sys.stdout.write(text)
