"""Reads the README and the pages under docs/.

A fenced block starts with its language, which words that no viewer shows may follow:

    file=PATH    the block is that file, for the page's commands; a second block is appended
    needs=WHAT   a test lacks that, so the block's commands are parsed but not run
"""

import os
import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(os.environ["KLAPAN_SOURCE_ROOT"])
FENCE = re.compile(r"^```(\w*)(.*)\n((?s:.*?))^```$", re.M)
LINK = re.compile(r"\]\(([^)\s]+)\)")


@dataclass
class Block:
    language: str
    text: str
    file: str = ""
    needs: str = ""


class Page:
    def __init__(self, path):
        self.path = path
        self.name = str(path.relative_to(ROOT))
        self.text = path.read_text(encoding="utf-8")
        self.blocks = [Block(language, text, **dict(word.split("=") for word in words.split()))
                       for language, words, text in FENCE.findall(self.text)]
        self.prose = FENCE.sub("", self.text)
        self.code_spans = re.findall(r"`([^`]+)`", self.prose)
        self.links = LINK.findall(re.sub(r"`[^`\n]+`", "", self.prose))
        self.anchors = self.find_anchors()

    def find_anchors(self):
        """As GitHub makes them."""
        anchors = set()
        for heading in re.findall(r"^#+ (.*)", self.prose, re.M):
            slug = re.sub(r"[^\w -]", "", LINK.sub("", heading).lower()).replace(" ", "-")
            anchor, count = slug, 0
            while anchor in anchors:
                count += 1
                anchor = f"{slug}-{count}"
            anchors.add(anchor)
        return anchors

    def passages(self):
        """The words of each paragraph and table cell, but for tables' headings."""
        text = re.sub(r"(?m)^\|.*\n\|---.*", "", LINK.sub("", self.prose))
        return [re.findall(r"\w+", passage.lower()) for passage in re.split(r"\n\n|\|", text)]


ALL = [Page(path) for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]]
WRITTEN = [page for page in ALL if not page.name.startswith("docs/library/")]


def get(name):
    return next(page for page in ALL if page.name == name)
