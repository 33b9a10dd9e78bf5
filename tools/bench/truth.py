"""What deduplicating a generated English corpus should give, worked out on sets of strings.

Only documents of one family are compared, as the generator makes no others alike. If it did, a tool
that found them would show a precision below 1.
"""

import json
import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from pathlib import Path

WORD = re.compile(r"[^\W_]+")
HEAD = re.compile(rb'\{"id":"doc-(\d+)","family":(\d+),')
SHINGLE = 5


def heads(path: Path) -> list[tuple[int, int]]:
    """The number and the family of each record."""
    with path.open("rb", 1 << 20) as lines:
        return [(int(head[1]), int(head[2])) for head in map(HEAD.match, lines) if head]


@dataclass(frozen=True)
class Truth:
    documents: int
    to_drop: list[int]  # Each reaches the threshold with an earlier document that is kept.
    paired: list[int]  # Each reaches it with some other document.

    def score(self, output: Path) -> tuple[float, float]:
        """Recall: the share of `to_drop` that is gone. Precision: the share of those gone that are paired."""
        dropped = set(range(self.documents)) - {number for number, _ in heads(output)}
        recall = len(dropped.intersection(self.to_drop)) / max(len(self.to_drop), 1)
        return recall, len(dropped.intersection(self.paired)) / max(len(dropped), 1)


def find_truth(corpus: Path, threshold: float) -> Truth:
    records = heads(corpus)
    unread = Counter(family for _, family in records)
    members: defaultdict[int, list[tuple[int, str]]] = defaultdict(list)
    to_drop: set[int] = set()
    paired: set[int] = set()
    with corpus.open("rb", 1 << 20) as lines:
        for (number, family), line in zip(records, lines, strict=True):
            unread[family] -= 1
            if unread[family] > 0 or family in members:
                members[family].append((number, json.loads(line)["text"]))
    for texts in members.values():
        earlier: dict[int, set[tuple[str, ...]]] = {}
        for number, text in texts:
            words = WORD.findall(text.lower())
            shingles = set(zip(*(words[i:] for i in range(SHINGLE)), strict=False))
            for other, others in earlier.items():
                shared = len(shingles & others)
                if shared / (len(shingles) + len(others) - shared) >= threshold:
                    paired.update((number, other))
                    if other not in to_drop:
                        to_drop.add(number)
            earlier[number] = shingles
    return Truth(len(records), sorted(to_drop), sorted(paired))
