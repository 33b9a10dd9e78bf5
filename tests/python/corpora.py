"""Texts that make deduplication hard, and what the program says of them."""

import json
import random

from harness import prose


def near_copies(count, seed="near"):
    """One page, with one word changed each time."""
    rng, words = random.Random(seed), prose(seed, 150).split()
    places = (rng.randrange(len(words)) for _ in range(count))
    return [" ".join([*words[:at], f"word{i}", *words[at + 1 :]]) for i, at in enumerate(places)]


def chain(count, seed="chain"):
    """Each text matches the next few, and no others."""
    words = prose(seed, 100 + 4 * count).split()
    return [" ".join(words[4 * i : 4 * i + 100]) for i in range(count)]


def template_pages(count, own_words=(20, 30), seed="template"):
    """A template of 150 words. Two pages match at 0.8 if they have up to 36 words of their own together."""
    rng, template = random.Random(seed), prose(seed, 150)
    return [f"{template} {prose(f'{seed}{i}', rng.randint(*own_words))}" for i in range(count)]


def mixture():
    rng = random.Random(1)
    pages = template_pages(150, own_words=(15, 32))
    texts = [prose(i) for i in range(100)] + near_copies(80) + pages + chain(40, "shuffled")
    texts += [f"{pages[7]} ending{i}" for i in range(40)]
    texts += [
        "",
        "",
        "...",
        "...",
        "two words",
        "Two, WORDS!",
        "Größe und Maß",
        "GRÖSSE UND MASS",
        "灯台守の日記",
    ]
    texts += [text.upper() for text in rng.sample(texts, 80)]
    rng.shuffle(texts)
    return texts + chain(120)


def verdicts_of_program(reprise, texts, *flags):
    """The position, `duplicate_of` and `jaccard` of each text that `reprise dedup` drops."""
    reprise.write("expected.jsonl", {str(i): text for i, text in enumerate(texts)})
    reprise.run("dedup", "expected.jsonl", "--duplicates", "expected-duplicates.jsonl", *flags)
    lines = map(json.loads, (reprise.folder / "expected-duplicates.jsonl").read_text().splitlines())
    return [(int(line["id"]), int(line["duplicate_of"]), line["jaccard"]) for line in lines]
