"""Writes small PDF files, and scans of them."""

import re
import subprocess
import textwrap
import zlib
from dataclasses import dataclass

from harness import ROOT

ESSAY = (ROOT / "tests" / "read" / "data" / "essay.txt").read_text()
# Two paragraphs of plain English, of about 70 words each.
FIRST, SECOND = (
    part.replace("’", "'").encode("ascii", "ignore").decode() for part in ESSAY.split("\n\n")[1:3]
)
WIDTH, HEIGHT = 612, 792


def stream(entries, data):
    data = data.encode("latin-1") if isinstance(data, str) else data
    return f"<<{entries}/Length {len(data)}>>stream\n".encode() + data + b"\nendstream"


def show(x, y, text, size=11):
    escaped = re.sub(r"([()\\])", r"\\\1", text)
    return f"BT /F {size} Tf {x} {y} Td ({escaped}) Tj ET\n"


def paragraph(text, top=720):
    return "".join(show(72, top - 15 * i, line) for i, line in enumerate(textwrap.wrap(text, 80)))


def place(name, x=0, y=0, width=WIDTH, height=HEIGHT):
    return f"q {width} 0 0 {height} {x} {y} cm /{name} Do Q\n"


def pdf(*pages, objects=(), named=None, resources="", page="", catalog="", font="/BaseFont/Helvetica"):
    """`objects` get the numbers from 4. `named` are pictures and forms, by name."""
    named = named or {}
    all_objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        "",
        f"<</Type/Font/Subtype/Type1/Encoding/WinAnsiEncoding{font}>>",
        *objects,
    ]
    names = "".join(f"/{name} {len(all_objects) + i} 0 R" for i, name in enumerate(named, 1))
    all_objects += named.values()
    kids = ""
    for content in pages:
        all_objects.append(stream("", content))
        all_objects.append(
            f"<</Type/Page/Parent 2 0 R/MediaBox[0 0 {WIDTH} {HEIGHT}]/Contents {len(all_objects)} 0 R"
            f"/Resources<</Font<</F 3 0 R>>/XObject<<{names}>>{resources}>>{page}>>"
        )
        kids += f"{len(all_objects)} 0 R "
    all_objects[1] = f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>"
    file, table = b"%PDF-1.6\n", f"xref\n0 {len(all_objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(all_objects, 1):
        table += f"{len(file):010} 00000 n \n"
        file += b"%d 0 obj\n%s\nendobj\n" % (number, body if isinstance(body, bytes) else body.encode())
    trailer = f"trailer<</Size {len(all_objects) + 1}/Root 1 0 R>>\nstartxref\n{len(file)}\n%%EOF\n"
    return file + (table + trailer).encode()


def rendered(file, *options, dpi=300):
    """The first page as an image file: PGM, unless `options` name another format."""
    command = ["pdftoppm", "-singlefile", "-gray", "-r", str(dpi), *options, "-"]
    return subprocess.run(command, input=file, capture_output=True, check=True).stdout


@dataclass
class Pixels:
    width: int
    height: int
    grey: bytes

    @classmethod
    def of(cls, content, dpi=300, **options):
        _, size, _, grey = rendered(pdf(content, **options), dpi=dpi).split(b"\n", 3)
        return cls(*map(int, size.split()), grey)

    def picture(self):
        entries = f"/Subtype/Image/Width {self.width}/Height {self.height}/ColorSpace/DeviceGray"
        return stream(entries + "/BitsPerComponent 8/Filter/FlateDecode", zlib.compress(self.grey, 1))


def flat(grey):
    return Pixels(2, 2, bytes([grey] * 4)).picture()


def ranges_of(document, kind):
    """The texts of a list in the layout of what `extract` printed."""
    return [document["text"][part["start"] : part["end"]] for part in document["layout"].get(kind, [])]
