"""Scans, image files and pictures of text, through the real Tesseract."""

import contextlib
import math
import os
import pty
import random
import struct
import subprocess

import pytest
from harness import PROGRAM
from pdf_file import FIRST, SECOND, Pixels, flat, paragraph, pdf, place, ranges_of, rendered, show, stream
from report_file import report_data
from stock_client import refusal
from test_formats import zipped
from test_web import HTTP, send

PAGE = paragraph(FIRST)


@pytest.fixture(scope="module")
def pixels():
    return Pixels.of(PAGE)


@pytest.fixture(scope="module")
def scan(pixels):
    return pdf(place("Scan"), named={"Scan": pixels.picture()})


@pytest.fixture(scope="module")
def png():
    return rendered(pdf(PAGE), "-png")


def compared(reprise, name, file, *flags, source=FIRST):
    [result] = reprise.json("compare", reprise.write(name, file), reprise.write("source.txt", source), *flags)
    return result


def assert_read_by_ocr(result):
    assert result["similarity"] >= 0.95
    assert result["ocr_words"] == result["words"] >= len(FIRST.split()) - 2
    assert (result["warnings"], result["flags"]) == ([], [])


def test_every_output_says_what_came_from_ocr(reprise, scan, target):
    result = compared(reprise, "scan.pdf", scan)
    assert_read_by_ocr(result)
    assert [(one["query_ocr"], one["source_ocr"]) for one in result["passages"]] == [(True, False)]
    [document] = reprise.json("extract", "scan.pdf")
    assert result["ocr_ranges"] == document["layout"]["ocr"] == [{"start": 0, "end": len(document["text"])}]
    shown = reprise.run("compare", "scan.pdf", "source.txt", "--report", "r.html").stdout
    assert f"Read by OCR: {result['words']} of" in shown and "(page 1, OCR)" in shown
    assert report_data((reprise.folder / "r.html").read_text())["documents"][0]["ocrWords"] == result["words"]

    reprise.run("index", "scan.pdf", *target)
    [result] = reprise.json("check", "source.txt", *target)
    [passage] = result["sources"][0]["passages"]
    assert (result["ocr_words"], passage["query_ocr"], passage["source_ocr"]) == (0, False, True)


@pytest.mark.parametrize("option", ["-png", "-jpeg", "-tiff", "-mono"])
def test_an_image_file_is_read(reprise, option):
    (reprise.folder / "page.pdf").write_bytes(pdf(PAGE))
    subprocess.run(
        ["pdftoppm", "-singlefile", "-r", "300", option, "page.pdf", "image"], cwd=reprise.folder, check=True
    )
    [image] = reprise.folder.glob("image.*")
    assert_read_by_ocr(compared(reprise, image.name, image.read_bytes()))


@pytest.mark.parametrize("degrees", [3, -8, 90, 182, 268])
def test_a_noisy_scan_is_read_whichever_way_it_lies(reprise, degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    turned = f"{cos:f} {sin:f} {-sin:f} {cos:f} 306 396 cm 1 0 0 1 -280 -680 cm "
    pixels = Pixels.of("0.85 g 0 0 612 792 re f 0.2 g " + turned + PAGE)
    noise = random.Random(degrees).randbytes(len(pixels.grey))
    pixels.grey = bytes(grey - 32 + grain // 4 for grey, grain in zip(pixels.grey, noise, strict=True))
    assert_read_by_ocr(compared(reprise, "scan.pdf", pdf(place("Scan"), named={"Scan": pixels.picture()})))


def tiff(*pages):
    file = b"II*\0" + struct.pack("<I", 8)
    for page in pages:
        start = len(file) + 2 + 12 * 7 + 4
        tags = {
            256: page.width,
            257: page.height,
            258: 8,
            262: 1,
            273: start,
            278: page.height,
            279: len(page.grey),
        }
        file += struct.pack("<H", 7) + b"".join(struct.pack("<HHII", tag, 4, 1, tags[tag]) for tag in tags)
        file += struct.pack("<I", 0 if page is pages[-1] else start + len(page.grey)) + page.grey
    return file


def test_each_page_of_a_tiff_is_read_up_to_the_limit(reprise, pixels):
    file = tiff(pixels, Pixels.of(paragraph(SECOND)))
    [document] = reprise.json("extract", reprise.write("a.tif", file))
    assert document["text"][document["layout"]["page_starts"][1] :].startswith(SECOND[:20])
    result = reprise.run("extract", "a.tif", "--ocr-max-pages", 1)
    assert "page 2 of 2: OCR stops at its limit of 1" in result.stderr and SECOND[:20] not in result.stdout


def test_only_the_scanned_part_of_a_pdf_is_marked(reprise, pixels):
    typed = paragraph(SECOND, top=400)
    for pages, starts in [((place("Scan"), typed), 2), ((place("Scan") + typed,), 1)]:
        file = pdf(*pages, named={"Scan": pixels.picture()})
        [document] = reprise.json("extract", reprise.write("a.pdf", file))
        assert document["text"].split() == (FIRST + " " + SECOND).split()
        assert [text.split() for text in ranges_of(document, "ocr")] == [FIRST.split()]
        assert len(document["layout"]["page_starts"]) == starts
        assert "but OCR is turned off" in reprise.run("extract", "a.pdf", "--no-ocr").stderr


def test_letters_that_were_turned_into_shapes_are_read(reprise):
    # Each letter becomes the rectangles of its pixels, with extra corners as a curve has.
    page, shapes = Pixels.of(PAGE, dpi=144), ""
    for i, grey in enumerate(page.grey):
        if grey < 150:
            x, y = i % page.width, 2 * 792 - i // page.width
            corners = [(0.5, 0), (1, 0), (1, 0.5), (1, 1), (0.5, 1), (0, 1), (0, 0.5)]
            shapes += f"{x} {y} m " + "".join(f"{x + dx} {y + dy} l " for dx, dy in corners) + "f\n"
    assert compared(reprise, "a.pdf", pdf("0.5 0 0 0.5 0 0 cm " + shapes))["similarity"] >= 0.95


@pytest.mark.parametrize("layer", ["{picture} 3 Tr {text}", "{text} {picture}"])
def test_the_text_layer_of_a_scan_stands_unless_it_lies(reprise, pixels, layer):
    def searchable(text):
        return pdf(
            layer.format(picture=place("Scan"), text=paragraph(text)), named={"Scan": pixels.picture()}
        )

    for flags in [(), ("--no-ocr",)]:
        result = compared(reprise, "a.pdf", searchable(FIRST), *flags)
        assert (result["similarity"], result["ocr_words"], result["flags"], result["warnings"]) == (
            1,
            0,
            [],
            [],
        )
    result = compared(reprise, "a.pdf", searchable(SECOND[: len(FIRST)]))
    assert result["similarity"] >= 0.95
    assert [flag["kind"] for flag in result["flags"]] == ["hidden_text"]


def mapped(change, font):
    pairs = "".join(f"<{code:02X}><{change(code):04X}>\n" for code in range(32, 127))
    cmap = (
        f"begincmap 1 begincodespacerange <00><FF> endcodespacerange 95 beginbfchar {pairs} endbfchar endcmap"
    )
    return pdf(
        PAGE.replace("11 Tf", "10 Tf"), objects=[stream("", cmap)], font=f"/BaseFont/{font}/ToUnicode 4 0 R"
    )


@pytest.mark.parametrize("font", ["Helvetica", "Courier"])
@pytest.mark.parametrize(
    "change",
    [
        lambda code: code - 29 if code > 64 else code,
        lambda code: 97 + (code - 84) % 26 if 97 <= code <= 122 else code,
        lambda code: 0xE000 + code,
        lambda code: 105 if code == 32 else code,
    ],
    ids=["shifted", "rot13", "private", "no spaces"],
)
def test_a_font_that_reads_as_nonsense_goes_to_ocr(reprise, font, change):
    file = mapped(change, font)
    assert_read_by_ocr(compared(reprise, "a.pdf", file))
    assert "which letters they show" in reprise.run("extract", "a.pdf", "--no-ocr", status=None).stderr


def test_a_suspect_font_that_is_right_keeps_its_text(reprise):
    text = (
        "The rhythm of lynx, nymphs, czars, sphinx, glyphs and fjords swerves back through strict depths. "
        * 3
    )
    text += (
        "Strength, twelfths, scratch, splints, shrimps, thwarts, schmaltz, clinched, drenched, crunch. " * 5
    )
    reprise.write("a.pdf", pdf(paragraph(text)))
    assert "which letters they show" in reprise.run("extract", "a.pdf", "--no-ocr").stderr
    result = compared(reprise, "a.pdf", pdf(paragraph(text)), source=text)
    assert (result["similarity"], result["ocr_words"], result["warnings"]) == (1, 0, [])


def test_actual_text_cannot_stand_in_for_other_words(reprise):
    assert_read_by_ocr(compared(reprise, "a.pdf", pdf(f"/Span<</ActualText({SECOND})>>BDC {PAGE} EMC")))


def test_ocr_can_be_forced(reprise):
    assert compared(reprise, "a.pdf", pdf(PAGE))["ocr_words"] == 0
    assert_read_by_ocr(compared(reprise, "a.pdf", pdf(PAGE), "--force-ocr"))
    assert "only one of" in reprise.run("extract", "a.pdf", "--force-ocr", "--no-ocr", status=2).stderr


def docx_with(picture, before, after):
    drawing = '<w:drawing><wp:inline><wp:extent cx="5900000" cy="8000000"/>'
    drawing += '<a:blip r:embed="i"/></wp:inline></w:drawing>'
    runs = [f"<w:t>{before}</w:t>", drawing, f"<w:t>{after}</w:t>"]
    body = "".join(f"<w:p><w:r>{run}</w:r></w:p>" for run in runs)
    return zipped(
        {
            "word/document.xml": f"<w:document><w:body>{body}</w:body></w:document>",
            "word/_rels/document.xml.rels": '<Relationships><Relationship Id="i" '
            'Type="/image" Target="media/i.png"/></Relationships>',
            "word/media/i.png": picture,
        }
    )


def test_a_picture_in_a_document_is_read_at_its_place(reprise, png):
    [document] = reprise.json("extract", reprise.write("a.docx", docx_with(png, "Título", SECOND)))
    assert document["text"].split() == f"Título {FIRST} {SECOND}".split()
    assert [text.split() for text in ranges_of(document, "ocr")] == [FIRST.split()]
    assert "picture 1 of 1: it may hold text" in reprise.run("extract", "a.docx", "--no-ocr").stderr


def test_a_figure_leaves_the_offsets_of_the_text_as_they_are(reprise):
    sentence = "The harbour dial was painted again in every third summer"
    for shown, added in [("Rain by month", ""), (sentence, "\n\n" + sentence)]:
        file = docx_with(rendered(pdf(show(72, 700, shown)), "-png"), FIRST, SECOND)
        result = reprise.run("extract", reprise.write("a.docx", file))
        assert (result.stdout.rstrip("\n"), result.stderr) == (f"{FIRST}\n\n{SECOND}{added}", "")


def test_a_logo_and_a_photograph_are_reported_as_not_read(reprise, png):
    noise = Pixels(150, 200, random.Random(1).randbytes(150 * 200))
    reprise.write(
        "class/photo.jpg", rendered(pdf(place("P"), named={"P": noise.picture()}), "-jpeg", dpi=100)
    )
    reprise.write(
        "class/logo.png", rendered(pdf("99 99 400 200 re f" + show(99, 400, "ACME", 120)), "-png", dpi=40)
    )
    reprise.write("class/essay.png", png)
    result = reprise.run("index", "class", "--db", "index", status=1)
    assert result.stderr.count("OCR finds no text") == 2
    table = reprise.run(
        "check", "class/photo.jpg", "class/logo.png", "--db", "index", "--format", "csv", status=1
    )
    assert table.stdout.count("not read: ") == 2
    assert [row["id"] for row in reprise.json("list", "--db", "index")] == ["class/essay.png"]


def test_a_page_that_ocr_finds_blank_is_warned_of(reprise):
    file = pdf(PAGE, place("Scan"), named={"Scan": flat(200)})
    assert (
        "page 2 of 2: it has a picture, in which OCR finds no"
        in reprise.run("extract", reprise.write("a.pdf", file)).stderr
    )


def test_what_is_missing_is_named(reprise, scan, png):
    for name, file in [("a.pdf", scan), ("a.png", png)]:
        reprise.write(name, file)
        assert "OCR is turned off" in reprise.run("extract", name, "--no-ocr", status=1).stderr
        missing = reprise.run("extract", name, "--ocr-language", "eng+aze_cyrl", status=1)
        assert "install the package tesseract-ocr-aze-cyrl" in missing.stderr
        missing = reprise.run("extract", name, env={"TESSDATA_PREFIX": str(reprise.folder)}, status=1)
        assert "install the package tesseract-ocr-eng" in missing.stderr


def test_tesseract_is_not_loaded_at_the_start():
    assert "tesseract" not in subprocess.check_output(["ldd", PROGRAM], text=True)


def test_a_broken_or_huge_image_is_refused(reprise, png):
    assert "damaged" in reprise.run("extract", reprise.write("a.png", png[:200]), status=1).stderr
    huge = png[:16] + struct.pack(">II", 60_000, 60_000) + png[24:]
    assert "limit of 120 megapixels" in reprise.run("extract", reprise.write("a.png", huge), status=1).stderr


def test_a_terminal_shows_the_progress(reprise, pixels):
    reprise.write("a.pdf", pdf(place("Scan"), place("Scan"), named={"Scan": pixels.picture()}))
    terminal, program_side = pty.openpty()
    subprocess.run(
        [PROGRAM, "extract", "a.pdf"],
        cwd=reprise.folder,
        stdout=subprocess.DEVNULL,
        stderr=program_side,
        check=True,
    )
    os.close(program_side)
    shown = b""
    with contextlib.suppress(OSError):
        while piece := os.read(terminal, 4096):
            shown += piece
    os.close(terminal)
    assert b"OCR: a.pdf, page 1 of 2" in shown and b"OCR: a.pdf, page 2 of 2" in shown


def test_a_call_chooses_within_what_the_server_allows(serve, connect, api, scan):
    def compare(client, **fields):
        return client.Compare(query=api.Document(file=scan, **fields), source=api.Document(text=FIRST))

    server = serve(*HTTP)
    client = connect(server)
    result = compare(client)
    assert result.similarity >= 0.95 and result.ocr_words == result.words and result.passages[0].query_ocr
    assert "OCR is turned off" in refusal(compare, client=client, ocr="OCR_MODE_OFF")[1]
    assert "tesseract-ocr-xyz" in refusal(compare, client=client, ocr_language="xyz")[1]
    assert send(server, "/v1/Extract?file=a.pdf", scan).json["documents"][0]["layout"]["ocr"]
    for call in ["Extract", "CheckPlagiarism", "PutDocuments", "Report"]:
        assert "OCR is turned off" in send(server, f"/v1/{call}?file=a.pdf&ocr=off", scan).text
        assert "tesseract-ocr-xyz" in send(server, f"/v1/{call}?file=a.pdf&ocr_language=xyz", scan).text

    client = connect(serve("--no-ocr", db="other"))
    assert "OCR is turned off" in refusal(compare, client=client, ocr="OCR_MODE_FORCE")[1]
