"""Prints the dead links in the Markdown pages of a checkout, and fails if there are any."""
import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"(?ms)^```.*?^```", "", page.read_text())


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", re.sub(r"\]\([^)]*\)", "", prose(page)))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def is_alive(page, link):
    name, _, anchor = link.partition("#")
    target = page.parent / name if name else page
    return target.exists() and (not anchor or anchor in anchors(target))


top = Path(sys.argv[1])
patterns = "*.md", "docs/*.md", "examples/**/*.md", "test/**/*.md"
dead = [f"{page}: dead link: {link}"
        for pattern in patterns for page in sorted(top.glob(pattern))
        for link in re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`\n]*`", "", prose(page)))
        if not is_alive(page, link)]
print("\n".join(dead))
sys.exit(bool(dead))
