#!/usr/bin/python3
"""Prints pages, spoils them as scanners and cameras do, and scores each against its text.

Usage: tools/bench/scans.py build/reprise TEXT_FILE...
It needs the packages python3-pil, python3-numpy and fonts-urw-base35.
"""

import argparse
import itertools
import json
import statistics
import subprocess
import tempfile
import textwrap
import time
from collections.abc import Callable
from pathlib import Path

import numpy
from PIL import Image, ImageDraw, ImageFilter, ImageFont

FONTS = ["NimbusRoman-Regular", "NimbusSans-Regular", "P052-Roman", "NimbusMonoPS-Regular"]
LINES = 40


def printed(text: str, font_name: str) -> Image.Image:
    """An A4 page in 11 points at 300 dpi."""
    page = Image.new("L", (2480, 3508), 255)
    font = ImageFont.truetype(font_name + ".otf", 46)
    for i, line in enumerate(text.splitlines()):
        ImageDraw.Draw(page).text((250, 300 + 66 * i), line, font=font, fill=0)
    return page


def from_array(pixels: numpy.ndarray) -> Image.Image:
    return Image.fromarray(pixels.clip(0, 255).astype("uint8"))


def turned(page: Image.Image, degrees: float) -> Image.Image:
    return page.rotate(degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=255)


def noisy(page: Image.Image, deviation: float = 15) -> Image.Image:
    pixels = 35 + 0.75 * numpy.asarray(page.filter(ImageFilter.GaussianBlur(1)))
    return from_array(pixels + numpy.random.default_rng(1).normal(0, deviation, pixels.shape))


def speckled(page: Image.Image) -> Image.Image:
    pixels = numpy.asarray(page) > 128
    return from_array(255 * (pixels ^ (numpy.random.default_rng(1).random(pixels.shape) < 0.02)))


def shaded(page: Image.Image) -> Image.Image:
    return from_array(numpy.asarray(noisy(page, 8)) * numpy.linspace(0.35, 1, page.width))


FAULTS: dict[str, Callable[[Image.Image], Image.Image]] = {
    "clean": lambda page: page,
    "blurred and noisy": noisy,
    "very noisy": lambda page: noisy(page, 40),
    "black and white, 2% specks": speckled,
    "noisy, skewed by 2 degrees": lambda page: noisy(turned(page, 2)),
    "noisy, skewed by 10 degrees": lambda page: noisy(turned(page, -10)),
    "noisy, on its side": lambda page: noisy(turned(page, 91)),
    "noisy, upside down": lambda page: noisy(turned(page, 179)),
    "noisy, in a shadow": shaded,
    "light on dark": lambda page: from_array(255 - numpy.asarray(noisy(page))),
    "noisy, 150 dpi": lambda page: noisy(page).reduce(2),
    "clean, 100 dpi": lambda page: page.reduce(3),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("texts", nargs="+", type=Path)
    parser.add_argument("--only", default="", help="only the faults that have this in their name")
    arguments = parser.parse_args()
    texts = [
        "\n".join(textwrap.wrap(" ".join(path.read_text("utf-8-sig").split()), 72)[:LINES])
        for path in arguments.texts
    ]
    with tempfile.TemporaryDirectory() as folder:
        scan, source = Path(folder, "scan.pdf"), Path(folder, "source.txt")
        for name, spoil in FAULTS.items():
            if arguments.only not in name:
                continue
            scores, verbatim, seconds = [], [], []
            for text, font in zip(texts, itertools.cycle(FONTS)):
                source.write_text(text)
                spoil(printed(text, font)).save(scan, resolution=300)
                start = time.monotonic()
                command = [arguments.program, "compare", scan, source, "--format", "json"]
                result = json.loads(subprocess.run(command, capture_output=True).stdout or "{}")
                seconds.append(time.monotonic() - start)
                scores.append(result.get("similarity", 0))
                verbatim.append(result.get("verbatim_similarity", 0))
            print(
                f"{name:30} mean {statistics.mean(scores):.1%}  lowest {min(scores):.1%}  "
                f"word for word {statistics.mean(verbatim):.1%}  {statistics.mean(seconds):.1f} s",
                flush=True,
            )


if __name__ == "__main__":
    main()
