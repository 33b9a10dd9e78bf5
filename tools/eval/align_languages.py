#!/usr/bin/env python3
"""Score `reprise compare` in each language of a folder of texts with a paragraph on each line.

Each trial cuts a text in two. One half is the source. The query is the other half with an edited
copy of a few lines of the source in it. A copy counts as found if passages cover 90% of it, and as
exact if they also lie 90% inside it. Passages elsewhere in the query count as stray.
"""

import random
import unicodedata
from pathlib import Path

from compare_pairs import Passage, common, compare_texts, coverage, parse_arguments

TRIALS = 40
EDITED_SHARES = (0.1, 0.25)
COPIED_SHARE = 0.03  # Of the text, at least: about 50 words of the Declaration in English.


def split_words(line: str, spaced: bool) -> list[str]:
    """Words with the space after them, or else pieces of about a word's length."""
    if spaced:
        return [word + " " for word in line.split()]
    wide = any(unicodedata.east_asian_width(letter) == "W" for letter in line)
    size = 2 if wide else 5
    return [line[i : i + size] for i in range(0, len(line), size)]


def edit(words: list[str], others: list[str], share: float, rng: random.Random) -> str:
    """Drops, replaces, adds or swaps at `share` of the words."""
    edited: list[str] = []
    for word in words:
        if rng.random() >= share or not edited:
            edited.append(word)
        else:
            last, other = edited.pop(), rng.choice(others)
            edited += rng.choice([[last], [last, other], [last, other, word], [word, last]])
    return "".join(edited).strip()


def make_trial(text: str, share: float, rng: random.Random) -> tuple[str, str, Passage]:
    lines = text.splitlines()
    spaced = text.count(" ") > len(text) / 15
    halves = [lines[: len(lines) // 2], lines[len(lines) // 2 :]]
    rng.shuffle(halves)
    own, source = halves
    first = last = rng.randrange(len(source) - 8)
    while last < len(source) and len("".join(source[first:last])) < COPIED_SHARE * len(text):
        last += 1
    others = split_words(" ".join(own), spaced)
    copy = "\n".join(edit(split_words(x, spaced), others, share, rng) for x in source[first:last])
    place = rng.randrange(len(own))
    start = sum(len(line) + 1 for line in own[:place])
    source_start = sum(len(line) + 1 for line in source[:first])
    case = Passage(
        range(start, start + len(copy)),
        range(source_start, source_start + len("\n".join(source[first:last]))),
    )
    return "\n".join([*own[:place], copy, *own[place:]]), "\n".join(source), case


def score(reprise: Path, text: str, share: float) -> str:
    rng = random.Random(1)
    trials = [make_trial(text, share, rng) for _ in range(TRIALS)]
    results = compare_texts(reprise, [(q.encode(), s.encode()) for q, s, _ in trials])
    found = exact = stray = 0
    for (_, _, case), passages in zip(trials, results, strict=True):
        near = [passage for passage in passages if common(passage.query, case.query)]
        stray += len(passages) - len(near)
        if coverage(case, near) >= 0.9:
            found += 1
            exact += all(coverage(passage, [case]) >= 0.9 for passage in near)
    return f"{share:.0%} edited: {found:2} found {exact:2} exact {stray:2} stray"


def main() -> None:
    args = parse_arguments(__doc__, "the folder of UTF-8 texts")
    print(f"Of {TRIALS} trials each:")
    for path in sorted(args.data.glob("*.txt")):
        text = path.read_text(encoding="utf-8")
        print(f"{path.stem:14}", *(score(args.reprise, text, s) for s in EDITED_SHARES), sep="   ")


if __name__ == "__main__":
    main()
