"""What a PDF hides, and the places other than its pages where it holds text."""

import textwrap

import pytest
from pdf_file import FIRST, SECOND, flat, paragraph, pdf, place, ranges_of, show, stream

SECRET = show(72, 400, "secret words")
BOX = "60 390 200 30 re "
FORM = "/Subtype/Form/BBox[0 0 612 792]/Group<</S/Transparency/CS/DeviceGray>>"
STOCK = {
    "objects": [
        "<</Type/OCG/Name(off)>>",
        stream(FORM, "0 g 0 0 612 792 re f"),
        stream(
            "/PatternType 1/PaintType 1/TilingType 1/BBox[0 0 9 9]/XStep 9/YStep 9/Resources<<>>",
            "1 g 0 0 9 9 re f",
        ),
    ],
    "named": {"White": flat(255), "Dark": flat(30), "Group": stream(FORM, SECRET)},
    "catalog": "/OCProperties<</OCGs[4 0 R]/D<</OFF[4 0 R]>>>>",
    "resources": "/Properties<</Off 4 0 R>>"
    "/Pattern<</Blank 6 0 R/Fade<</PatternType 2/Shading SHADE>>>>"
    "/Shading<</Fade SHADE>>/ExtGState<</Clear<</ca 0>>/Faint<</ca 0.03>>/Half<</ca 0.5>>"
    "/Lighten<</BM/Lighten>>/Multiply<</BM/Multiply>>"
    "/Difference<</BM/Difference>>/Masked<</SMask<</S/Luminosity/G 5 0 R>>>>>>".replace(
        "SHADE",
        "<</ShadingType 2/ColorSpace/DeviceGray/Coords[0 0 612 0]"
        "/Function<</FunctionType 2/Domain[0 1]/N 1/C0[0]/C1[0.4]>>>>",
    ),
}
HIDDEN = {
    "white beside a logo": place("Dark", 500, 740, 40, 40) + "1 g " + SECRET,
    "white on a white picture": place("White") + "1 g " + SECRET,
    "dark on a dark picture": place("Dark", 60, 380, 200, 50) + "0.12 g " + SECRET,
    "black on a black box": BOX + "f " + SECRET,
    "white in a frame": "50 380 220 50 re " + BOX + "f* 1 g " + SECRET,
    "unpainted beside a logo": place("Dark", 500, 740, 40, 40) + "3 Tr " + SECRET,
    "unpainted on a background": place("White") + "3 Tr " + SECRET,
    "only a clipping path": "7 Tr " + SECRET,
    "white outline": "1 G 1 Tr " + SECRET,
    "white with a white outline": "1 g 0.99 G 2 Tr " + SECRET,
    "a white pattern": "/Pattern cs /Blank scn " + SECRET,
    "transparent": "/Clear gs " + SECRET,
    "almost transparent": "/Faint gs " + SECRET,
    "a transparent group": "/Clear gs /Group Do",
    "a soft mask": "/Masked gs " + SECRET,
    "a blend mode": place("White") + "/Lighten gs " + SECRET,
    "a blended group": place("White") + "/Lighten gs /Group Do",
    "clipped": "0 0 10 10 re W n " + SECRET,
    "clipped by a triangle": "0 0 m 612 0 l 612 792 l h W n " + SECRET,
    "under a box": SECRET + "1 g " + BOX + "f",
    "under a thick line": SECRET + "1 G 30 w 60 404 m 300 404 l S",
    "under a picture": SECRET + place("Dark", 60, 380, 200, 50),
    "under a gradient": SECRET + BOX + "W n /Fade sh",
    "off the page": show(900, 400, "secret words"),
    "tiny": show(72, 400, "secret words", 1),
    "squeezed": "1 Tz " + SECRET,
    "a layer that is off": "/OC /Off BDC " + SECRET + "EMC",
}
SEEN = {
    "white on a dark picture": place("Dark", 60, 380, 200, 50) + "1 g " + SECRET,
    "black on a background": place("White", 0, 0, 612, 500) + SECRET,
    "white on a gradient": "q " + BOX + "W n /Fade sh Q 1 g " + SECRET,
    "white on a triangle": "0 300 m 900 300 l 0 500 l f 1 g " + SECRET,
    "filled with a gradient": "/Pattern cs /Fade scn " + SECRET,
    "a window on a picture": "7 Tr " + SECRET + place("Dark"),
    "white with a black outline": "1 g 2 Tr " + SECRET,
    "half transparent": "/Half gs /Group Do",
    "white that inverts": "1 g " + BOX + "f /Difference gs " + SECRET,
    "highlighted": SECRET + "/Multiply gs 1 1 0 rg " + BOX + "f",
    "under a veil": SECRET + "/Half gs 1 g " + BOX + "f",
    "struck through": SECRET + "60 403 200 1 re f",
    "inside a later frame": SECRET + "50 380 220 50 re " + BOX + "f*",
    "with a white halo": "1 g " + SECRET + "0 g " + SECRET,
    "a pale watermark": "0.94 g " + show(72, 400, "secret words", 60),
}


def extract(reprise, file, *flags):
    [document] = reprise.json("extract", reprise.write("a.pdf", file), *flags)
    return document


@pytest.mark.parametrize("way", HIDDEN)
def test_text_that_cannot_be_seen_is_hidden(reprise, way):
    file = pdf(f"q {HIDDEN[way]} Q\n" + paragraph(FIRST), **STOCK)
    document = extract(reprise, file, "--no-ocr")
    assert ranges_of(document, "hidden") == ["secret words"]
    assert document["text"].split() == [*FIRST.split(), "secret", "words"]


@pytest.mark.parametrize("way", SEEN)
def test_text_that_can_be_seen_is_not(reprise, way):
    document = extract(reprise, pdf(paragraph(FIRST) + SEEN[way], **STOCK), "--no-ocr")
    assert ranges_of(document, "hidden") == []
    assert document["text"].split() == [*FIRST.split(), "secret", "words"]


@pytest.mark.parametrize("ground", [place("Dark", 500, 740, 40, 40), place("White")])
@pytest.mark.parametrize(("hide", "undo"), [("1 g", "0 g"), ("3 Tr", "0 Tr")])
def test_letters_in_place_of_spaces_do_not_hide_a_copy(reprise, ground, hide, undo):
    content = ground
    for i, line in enumerate(textwrap.wrap(FIRST, 80)):
        words = "".join(f"({word}) Tj {hide} (i) Tj {undo} " for word in line.split())
        content += f"BT /F 11 Tf 72 {720 - 15 * i} Td {words} ET\n"
    [result] = reprise.json(
        "compare", reprise.write("a.pdf", pdf(content, **STOCK)), reprise.write("b.txt", FIRST)
    )
    assert result["similarity"] == 1
    assert [flag["kind"] for flag in result["flags"]] == ["hidden_text"]


@pytest.mark.parametrize("size", [4, 6, 11])
def test_every_narrow_letter_on_a_picture_is_seen(reprise, size):
    content = "".join(show(72 + i / 7, 700 - 13 * i, "little will fill it " * 4, size) for i in range(30))
    document = extract(reprise, pdf(place("Dark") + "1 g " + content, **STOCK), "--no-ocr")
    assert document["text"].split() == ["little", "will", "fill", "it"] * 120


@pytest.mark.parametrize("cover", ["q 1 g 0 0 612 792 re f Q ", place("White")])
def test_new_text_does_not_uncover_the_old_below_it(reprise, cover):
    document = extract(reprise, pdf(paragraph(SECOND.upper()) + cover + paragraph(FIRST.lower()), **STOCK))
    assert document["text"][: document["layout"]["hidden"][0]["start"]].split() == FIRST.lower().split()


@pytest.mark.parametrize(("size", "drop"), [(96, 32), (48, 18), (24, 13)])
def test_a_small_line_under_a_large_title_keeps_its_words(reprise, size, drop):
    title, line = show(72, 700, "Old Canals", size), show(72, 700 - drop, "Short Essay", 12)
    assert extract(reprise, pdf(title + line))["text"] == "Old Canals\n\nShort Essay"
    assert set(extract(reprise, pdf(line + title))["text"].split("\n\n")) == {"Old Canals", "Short Essay"}


def annotated(entries):
    return pdf(
        paragraph(FIRST),
        objects=[f"<</Type/Annot/DA(/F 10 Tf 0 g){entries}>>", stream("/Subtype/Form/BBox[0 0 1 1]", "")],
        page="/Annots[4 0 R]",
        catalog="/AcroForm<</Fields[4 0 R]/DR<</Font<</F 3 0 R>>>>>>" if "Widget" in entries else "",
    )


@pytest.mark.parametrize(
    "entries",
    [
        "/Subtype/Widget/FT/Tx/T(answer)/Ff 4096/Rect[72 200 540 500]/V(TEXT)",
        "/Subtype/Widget/FT/Tx/T(answer)/Ff 4096/Rect[72 480 540 500]/V(TEXT)",  # It scrolls.
        "/Subtype/Widget/FT/Tx/T(answer)/Rect[72 200 540 500]/AP<</N 5 0 R>>/V(TEXT)",
        "/Subtype/FreeText/Rect[72 200 540 500]/Contents(TEXT)",
    ],
)
def test_form_fields_and_text_boxes_count(reprise, entries):
    document = extract(reprise, annotated(entries.replace("TEXT", SECOND)))
    assert document["text"].split() == (FIRST + " " + SECOND).split()
    assert ranges_of(document, "hidden") == []


def test_a_comment_is_read_and_does_not_count(reprise):
    reprise.write("a.pdf", annotated("/Subtype/Text/Rect[0 0 20 20]/Contents(Please explain this)"))
    [result] = reprise.json("compare", "a.pdf", reprise.write("b.txt", FIRST))
    assert (result["similarity"], result["flags"]) == (1, [])
    assert "1 comment is at the end" in result["warnings"][0]
    assert ranges_of(reprise.json("extract", "a.pdf")[0], "harmless") == ["Please explain this"]


def test_a_field_that_is_switched_off_is_hidden(reprise):
    file = annotated("/Subtype/Widget/FT/Tx/T(a)/F 2/Rect[72 200 540 500]/V(secret words)")
    assert ranges_of(extract(reprise, file), "hidden") == ["secret words"]


@pytest.mark.parametrize("cover", [show(72, 700, "A portfolio"), ""])
def test_attachments_are_read(reprise, cover):
    file = pdf(
        cover,
        objects=[stream("", pdf(paragraph(FIRST))), stream("", SECOND)],
        catalog="/Collection<<>>/Names<</EmbeddedFiles<</Names[(a)<</F(a.pdf)/EF<</F 4 0 R>>>>]>>>>",
        page="/Annots[<</Subtype/FileAttachment/Rect[0 0 9 9]/FS<</F(b.txt)/EF<</F 5 0 R>>>>>>]",
    )
    text = " ".join(extract(reprise, file)["text"].split())
    assert FIRST in text and SECOND in text


def test_an_xfa_form_is_warned_of(reprise):
    file = pdf(
        show(72, 700, "Please wait"), objects=[stream("", "<xdp/>")], catalog="/AcroForm<</XFA 4 0 R>>"
    )
    assert "an XFA form" in reprise.run("extract", reprise.write("a.pdf", file)).stderr
