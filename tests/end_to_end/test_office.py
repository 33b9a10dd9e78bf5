"""Office files: every place that holds text, and every way to hide it."""

import json
import re
import struct

import pytest
from harness import ROOT
from office_files import (
    compound_file,
    docx,
    fill,
    links,
    metafile,
    package,
    paragraph,
    place,
    pptx,
    run,
    shape,
    slide,
    text_body,
    xlsx,
    zipped,
)

SAMPLES = ROOT / "tests" / "read" / "data" / "office"
WHITE = '<w:color w:val="FFFFFF"/>'


@pytest.fixture
def read(reprise):
    """The text of a file, with its hidden part in brackets. `warnings` then has its warnings."""

    def extract(content):
        result = reprise.run("extract", reprise.write("file", content), "--no-ocr", "--format", "json")
        document, extract.warnings = json.loads(result.stdout), result.stderr
        text = document["text"]
        for hidden in reversed(document.get("layout", {}).get("hidden", [])):
            start, end = hidden["start"], hidden["end"]
            text = f"{text[:start]}[{text[start:end]}]{text[end:]}"
        return text

    return extract


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.glob("essay.*")))
def test_an_essay_matches_itself_without_a_warning(reprise, name):
    for pair in [(name, "../essay.txt"), ("../essay.txt", name)]:
        [result] = reprise.json("compare", *(SAMPLES / each for each in pair))
        assert result["similarity"] >= 0.98
    assert reprise.run("extract", SAMPLES / name).stderr == ""


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.glob("places.*")))
def test_each_word_ends_up_where_it_says(read, name):
    kind = "p" if name.endswith(("p", "pptx")) else "s" if name.endswith(("s", "xlsx")) else "t"
    words = re.findall(r"(?<=[> ])(?:seen|note|hidden)-[\w-]+", (SAMPLES / f"places.fod{kind}").read_text())
    shown, hidden = read((SAMPLES / name).read_bytes()).rstrip("]").split("[")
    assert shown.split() == [word for start in ("seen", "note") for word in words if word.startswith(start)]
    assert sorted(hidden.split()) == sorted(word for word in words if word.startswith("hidden"))
    assert ("1 comment was not read" in read.warnings) == (kind == "t")


CHART = f"""<c:chartSpace><c:title><c:tx>{text_body("Tides", tag="c:rich")}</c:tx></c:title>
{"<c:ser><c:cat><c:strRef><c:f>A1</c:f><c:pt><c:v>March</c:v></c:pt></c:strRef></c:cat></c:ser>" * 2}
<c:val><c:numRef><c:pt><c:v>4.5</c:v></c:pt></c:numRef></c:val></c:chartSpace>"""
DIAGRAM = f"""<dgm:dataModel><dgm:ptLst><dgm:pt modelId="0"/>
<dgm:pt modelId="1">{text_body("flood", tag="dgm:t")}</dgm:pt>
<dgm:pt modelId="2">{text_body("ebb", tag="dgm:t")}</dgm:pt>
</dgm:ptLst><dgm:cxnLst><dgm:cxn srcId="0" destId="1" srcOrd="1"/><dgm:cxn srcId="0" destId="2" srcOrd="0"/>
</dgm:cxnLst></dgm:dataModel>"""
FIELD = '<w:fldChar w:fldCharType="begin"/><w:instrText>{}</w:instrText><w:fldChar w:fldCharType="end"/>'
OBJECT = '<w:object><o:OLEObject r:id="part"/></w:object>'


@pytest.mark.parametrize(
    ("reference", "part", "text"),
    [
        ('<c:chart r:id="part"/>', CHART, "Tides\n\nMarch"),
        ('<dgm:relIds r:dm="part"/>', DIAGRAM, "ebb\n\nflood"),
        ('<w:altChunk r:id="part"/>', r"{\rtf1 merged}", "merged"),
        ('<w:altChunk r:id="part"/>', docx(paragraph("merged")), "merged"),
        (OBJECT, pptx(slide(shape("embedded"))), "embedded"),
        (
            OBJECT,
            compound_file("\1Ole10Native", b"0000\2\0a.txt\0\0" + bytes(8) + b"\6\0\0\0packed"),
            "packed",
        ),
        ('<a:blip r:embed="part"/>', metafile("pasted as", "a picture"), "pasted as\na picture"),
        ('<a:blip r:embed="part"/>', "<svg><text>drawn</text></svg>", "drawn"),
        ('<v:textpath string="WordArt"/>', "", "WordArt"),
        (FIELD.format("MACROBUTTON None shown by its code"), "", "shown by its code"),
        (
            '<w:fldChar><w:ffData><w:ddList><w:result w:val="1"/><w:listEntry w:val="no"/>'
            '<w:listEntry w:val="yes"/></w:ddList></w:ffData></w:fldChar>',
            "",
            "yes",
        ),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_other_places_follow_the_notes_of_a_word_file(read, reference, part, text):
    body = paragraph("body", reference, '<w:footnoteReference w:id="1"/>', " goes on")
    notes = f'<w:footnotes><w:footnote w:id="1">{paragraph("note")}</w:footnote></w:footnotes>'
    assert (
        read(docx(body, ["any part"], {"part": part, "footnotes.xml": notes}))
        == f"body goes on\n\nnote\n\n{text}"
    )
    assert read.warnings == ""


@pytest.mark.parametrize(
    ("reference", "warning"),
    [
        (OBJECT, "an embedded object was not read"),
        ('<w:subDoc r:id="elsewhere"/>', "a file that it links to"),
        ('<c:chart r:id="lost.xml"/>', '"lost.xml" is missing'),
        (f'<wp:docPr descr="{"word " * 100}"/>', "long description of a picture"),
        (
            '<wp:anchor><wp:extent cx="7000000" cy="9000000"/><wp:wrapNone/>'
            f"<wps:wsp><wps:spPr>{fill('FFFFFF')}</wps:spPr></wps:wsp></wp:anchor>",
            "lies in front of the text",
        ),
    ],
    ids=lambda value: value[:24],
)
def test_what_is_not_read_is_named(read, reference, warning):
    linked = ["any part", "chart lost.xml"]
    assert read(docx(paragraph("body", reference), linked, {"part": compound_file("Workbook")})) == "body"
    assert warning in read.warnings


@pytest.mark.parametrize(("words", "is_read"), [(10, False), (200, True)])
def test_a_header_is_read_if_it_is_more_than_a_running_head(read, words, is_read):
    head = " ".join(["tide"] * words)
    files = [
        docx(paragraph("body"), ["header top.xml"], {"top.xml": f"<w:hdr>{paragraph(head)}</w:hdr>"}),
        rf"{{\rtf1{{\footer {head}}}body}}",
        pptx(slide(shape("body")), master=slide(shape(head), tag="p:sldMaster")),
        f"<office:document><master-styles><master-page><footer><p>{head}</p></footer></master-page></master-styles>"
        "<body><text><p>body</p></text></body></office:document>",
    ]
    assert [read(file) for file in files] == [f"body\n\n{head}" if is_read else "body"] * 4


@pytest.mark.parametrize(("saved", "added"), [("the tide", ""), ("decoy", "\n\nthe tide")])
def test_a_bound_control_shows_its_data_whatever_was_saved_in_it(read, saved, added):
    binding = '<w:sdtPr><w:dataBinding w:xpath="/n:all[1]/n:essay[1]"/><w:text/></w:sdtPr>'
    control = f"<w:sdt>{binding}<w:sdtContent>{paragraph(saved)}</w:sdtContent></w:sdt>"
    data = "<all><essay>the tide</essay><other>unused</other></all>"
    assert read(docx(control, ["customXml data.xml"], {"data.xml": data})) == saved + added


def test_word_shows_the_fallback_of_what_it_does_not_know(read):
    choice = f'<mc:Choice xmlns:x="urn:other" Requires="x">{run("decoy")}</mc:Choice>'
    body = f"<mc:AlternateContent>{choice}<mc:Fallback>{run('shown')}</mc:Fallback></mc:AlternateContent>"
    assert read(docx(paragraph(body))) == "shown"


@pytest.mark.parametrize(
    ("properties", "seen"),
    [
        ('<w:color w:val="000000" w:themeColor="accent2"/>', False),
        ('<w:color w:val="FFFFFF" w:themeColor="accent1"/>', True),
        ('<w:color w:themeColor="accent1" w:themeTint="05"/>', False),
        ('<w:color w:themeColor="background1" w:themeShade="80"/>', True),
        (WHITE + '<w:shd w:val="solid" w:color="FFFFFF"/>', False),
        (WHITE + '<w:shd w:val="pct50"/>', True),
        ("<w14:textFill>" + fill("000000", '<w14:alpha w14:val="100000"/>') + "</w14:textFill>", False),
        ("<w14:textFill>" + fill("000000", '<w14:alpha w14:val="0"/>') + "</w14:textFill>", True),
        (f"{WHITE}<w14:textOutline>{fill('000000')}</w14:textOutline>", True),
        (f"{WHITE}<w14:textOutline>{fill('FFFFFF')}</w14:textOutline>", False),
        ('<w:w w:val="60"/><w:spacing w:val="-10"/>', True),
        ('<w:fitText w:val="10"/>', False),
    ],
)
def test_letters_of_word_are_judged_by_all_their_properties(read, properties, seen):
    assert read(docx(paragraph("a ", run("b", properties)))).split() == ["a", "b" if seen else "[b]"]


def test_a_table_style_shades_only_its_own_region(read):
    styles = """<w:styles><w:style w:type="table" w:styleId="T"><w:tblStylePr w:type="firstRow">
    <w:tcPr><w:shd w:fill="000080"/></w:tcPr></w:tblStylePr></w:style></w:styles>"""
    rows = "".join(f"<w:tr><w:tc>{paragraph(run(word, WHITE))}</w:tc></w:tr>" for word in ["head", "body"])
    table = f'<w:tbl><w:tblPr><w:tblStyle w:val="T"/></w:tblPr>{rows}</w:tbl>'
    assert read(docx(table, parts={"styles.xml": styles})) == "head\n\n[body]"


def test_a_banner_carries_a_white_title_and_no_more(read):
    banner = (
        '<wp:anchor behindDoc="1"><wp:extent cx="5000000" cy="500000"/>'
        f"<wps:wsp><wps:spPr>{fill('accent1')}</wps:spPr></wps:wsp></wp:anchor>"
    )
    body = (
        paragraph(banner, run("title", WHITE))
        + paragraph("a", run("x", WHITE), "b")
        + paragraph(run("y" * 500, WHITE))
    )
    assert read(docx(body)) == f"title\n\na b\n\n[x\n{'y' * 500}]"


def test_slides_come_in_the_order_of_the_show_with_charts_in_place(reprise):
    frames = '<p:graphicFrame><c:chart r:id="c.xml"/><dgm:relIds r:dm="d.xml"/></p:graphicFrame>'
    slides = [slide(shape("one") + frames), slide(""), slide(shape("three"))]
    deck = pptx(
        *slides, linked=["chart c.xml", "diagramData d.xml"], parts={"c.xml": CHART, "d.xml": DIAGRAM}
    )
    [document] = reprise.json("extract", reprise.write("a.pptx", deck))
    assert document["text"] == "one\n\nTides\n\nMarch\n\nebb\n\nflood\n\nthree"
    assert document["layout"]["page_starts"] == [0, 31, 31]


COVER = shape(box=(0, 0, 720, 540), paint=fill("FFFFFF"), identity='<p:cNvPr id="7"/>')
CHILDREN = '<a:chOff x="12700000" y="0"/><a:chExt cx="5080000" cy="1270000"/>'


def group(x, member):
    return f"<p:grpSp><p:grpSpPr>{place(x, 10, 400, 100, CHILDREN)}</p:grpSpPr>{member}</p:grpSp>"


@pytest.mark.parametrize(
    ("content", "seen"),
    [
        (slide(shape("b", fill("bg1"))), False),
        (slide(shape("b", fill("bg1", '<a:lumMod val="50000"/>'))), True),
        (slide(shape("b", fill("tx1", '<a:alpha val="0"/>'))), False),
        (slide(shape("b", "<a:noFill/>")), False),
        (slide(shape("b", f"<a:noFill/><a:ln>{fill('tx1')}</a:ln>")), True),
        (slide(shape("b"), background=fill("000000")), False),
        (slide(shape("b", fill("bg1")), background="<a:blipFill/>"), True),
        (slide(shape("b", identity='<p:cNvPr hidden="1"/>')), False),
        (slide(shape("b") + COVER), False),
        (slide(shape("b") + COVER, after='<p:timing><p:spTgt spid="7"/></p:timing>'), True),
        (
            slide(shape("b") + shape(box=(0, 0, 720, 540), paint=fill("FFFFFF", '<a:alpha val="50000"/>'))),
            True,
        ),
        (slide(group(10, shape("b", box=(1000, 0, 400, 100)))), True),
        (slide(group(800, shape("b", box=(1000, 0, 400, 100)))), False),
    ],
    ids=range(13),
)
def test_letters_on_a_slide_are_judged_by_what_lies_behind_and_in_front(read, content, seen):
    assert read(pptx(slide(shape("a")), content)).split() == ["a", "b" if seen else "[b]"]


def test_a_placeholder_has_the_place_and_the_colour_of_its_master(read):
    title = '<p:nvPr><p:ph type="title"/></p:nvPr>'
    body = '<p:nvPr><p:ph idx="1"/></p:nvPr>'
    white = f"<a:lvl1pPr><a:defRPr>{fill('bg1')}</a:defRPr></a:lvl1pPr>"
    shapes = shape(box=(0, 0, 720, 120), paint=fill("accent1"))
    shapes += shape("Click", identity=title) + shape("Click", box=(10, 200, 400, 100), identity=body)
    styles = (
        f"<p:txStyles><p:titleStyle>{white}</p:titleStyle><p:bodyStyle>{white}</p:bodyStyle></p:txStyles>"
    )
    content = shape("title", box=None, identity=title) + shape("body", box=None, identity=body)
    assert (
        read(pptx(slide(content), master=slide(shapes, after=styles, tag="p:sldMaster"))) == "title\n\n[body]"
    )


def test_cells_of_excel_have_every_kind_of_value(read):
    strings = "<si><r><t>sha</t></r><r><t>red_x000A_x_x005F_x0031_</t></r><rPh><t>no</t></rPh></si>"
    formats = "".join(f'<xf numFmtId="{number}"/>' for number in [0, 14, 10, 164, 22])
    styles = f'<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs>{formats}</cellXfs>'
    cells = [
        '<c t="s"><v>0</v></c>',
        '<c t="inlineStr"><is><t>inline</t></is></c>',
        '<c t="str"><f>A1</f><v>result</v></c>',
        '<c t="b"><v>1</v></c>',
        "<c><v>0.30000000000000004</v></c>",
        "<c><v>12345678901234567</v></c>",
        '<c s="1"><v>45292</v></c>',
        '<c s="2"><v>0.125</v></c>',
        '<c s="3"><v>42</v></c>',
        '<c s="4"><v>45292.75</v></c>',
        "<c><f>A1</f><v/></c>",
    ]
    assert read(xlsx(f"<row>{''.join(cells)}</row>", strings, styles)).split("\t") == [
        "shared\nx_x0031_", "inline", "result", "TRUE", "0.3", "12345678901234567",
        "2024-01-01", "12.5%", "00042", "2024-01-01 18:00:00",
    ]  # fmt: skip
    assert "formulas whose results were never saved" in read.warnings


def inline(text, reference=""):
    return f'<c r="{reference}" t="inlineStr"><is><t>{text}</t></is></c>'


def test_rows_that_a_filter_leaves_out_are_not_hidden(read):
    rows = f'<row>{inline("a")}</row><row hidden="1">{inline("b")}</row>'
    assert read(xlsx(rows, after="<autoFilter><filterColumn/></autoFilter>")) == "a\nb"
    assert read(xlsx(rows)) == "a\n\n[b]"
    assert read.warnings == ""


def flat_sheet(rows):
    return f"<office:document><body><spreadsheet><table>{rows}</table></spreadsheet></body></office:document>"


def test_records_keep_their_columns_and_the_numbers_of_their_rows(reprise):
    excel = xlsx(f'<row>{inline("x")}{inline("text", "D1")}</row><row r="9">{inline("a  b", "D9")}</row>')
    calc = flat_sheet(
        '<table-row><table-cell number-columns-repeated="3"><p>x</p></table-cell>'
        "<table-cell><p>text</p></table-cell>"
        '</table-row><table-row number-rows-repeated="7">'
        '<table-cell number-columns-repeated="16384"/></table-row>'
        '<table-row><table-cell number-columns-repeated="3"/>'
        '<table-cell><p>a<s c="2"/>b</p></table-cell></table-row>'
        '<table-row number-rows-repeated="1048000"><table-cell number-columns-repeated="16384"/></table-row>'
    )
    for name, content in [("a.xlsx", excel), ("a.fods", calc)]:
        records = reprise.json("extract", reprise.write(name, content))
        assert [(record["id"], record["text"]) for record in records] == [(f"{name}:9", "a  b")]


def test_objects_in_opendocument_follow_the_text(read):
    frames = "".join(f'<frame><object href="./Object {number}"/></frame>' for number in (1, 2, 3))
    files = {
        "mimetype": "x",
        "content.xml": f"<d><body><text><p>before{frames} after</p></text></body></d>",
        "Object 1/content.xml": "<math><mi>x</mi><mo>=</mo><mn>1</mn><annotation>x = 1</annotation></math>",
        "Object 2/content.xml": "<d><body><chart><p>Tides</p>"
        '<cell value-type="float"><p>4</p></cell></chart></body></d>',
        "Object 3/content.xml": "<d><body><text><p>inner"
        '<frame><object href="."/></frame></p></text></body></d>',
    }
    assert read(zipped(files)) == "before after\n\nx=1\n\nTides\n\ninner"


def test_rtf_has_equations_objects_and_pictures(read):
    inner = compound_file("Package", docx(paragraph("embedded")).ljust(4096, b"\0"))
    data = struct.pack("<IIIIII", 0x501, 2, 0, 0, 0, len(inner)) + inner
    picture = rf"{{\pict\emfblip {metafile('pasted').hex()}}}"
    content = (
        r"{\rtf1 body{\mmath{\*\moMath{\mf{\mfPr{\mtype lin}}{\mnum{\mr x}}{\mden{\mr\u945?}}}}}"
        rf"{{\object{{\*\objdata {data.hex()}}}{{\result{picture.replace('70', '71')}}}}}"
        rf"{{\*\shppict{picture}}}}}"
    )
    assert read(content) == "body\n\nxα\n\npasted\n\nembedded"


def test_a_book_has_linked_notes_and_style_sheets(read):
    items = "".join(
        f'<item id="{name}" href="{name}.html" media-type="text/html"/>' for name in ["one", "notes", "spare"]
    )
    files = {
        "META-INF/container.xml": '<c><rootfiles><rootfile full-path="book.opf"/></rootfiles></c>',
        "book.opf": f'<p><manifest>{items}</manifest><spine><itemref idref="one"/></spine></p>',
        "one.html": '<link rel="stylesheet" href="a.css"/>'
        '<p><a href="notes.html#n"><i>b</i>ody</a> <b>white</b></p>',
        "a.css": "b { color: white } i { float: left }",
        "notes.html": "<p>note</p>",
        "spare.html": "<p>spare</p>",
    }
    assert read(zipped(files)).split() == ["body", "note", "[white]"]


def old_word_header(version, flags=0):
    return struct.pack("<HH2xH2xH12xI24xI", 0xA5DC, version, 0x419, flags, 1024, 7).ljust(1024, b"\0")


def test_the_text_of_word_95_is_read_with_a_warning(read):
    assert read(compound_file("WordDocument", old_word_header(104) + "прилив\r".encode("cp1251"))) == "прилив"
    assert "Word 6 or 95" in read.warnings


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (compound_file("Workbook"), "an old Excel file (.xls); save it as XLSX"),
        (compound_file("PowerPoint Document"), "an old PowerPoint file (.ppt); save it as PPTX"),
        (compound_file("__properties_version1.0"), "an Outlook message (.msg)"),
        (compound_file("EncryptedPackage"), "encrypted; save a copy without the password"),
        (compound_file("WordDocument", old_word_header(193, 0x100)), "encrypted; save a copy"),
        (compound_file("Other"), "not from Word"),
        ((SAMPLES / "essay.doc").read_bytes()[:9000], "damaged or cut off"),
        (zipped({"_rels/.rels": links("officeDocument xl/workbook.bin")}), "(.xlsb); save it as XLSX"),
        (zipped({"_rels/.rels": links("fixedrepresentation a.fdseq")}), "an XPS file"),
        (zipped({"Index/Document.iwa": ""}), "an Apple Pages"),
        (package("<other/>"), "not from Word, PowerPoint or Excel"),
        (xlsx('<row><c t="s"><v>5</v></c></row>'), '"sharedstrings.xml" is missing'),
        (
            flat_sheet(
                '<table-row number-rows-repeated="999999"><table-cell number-columns-repeated="9999"><p>x</p>'
                "</table-cell></table-row>"
            ),
            "more than the limit of 10000000 cells",
        ),
    ],
    ids=lambda value: value[:24] if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused_under_its_name(reprise, content, message):
    assert message in reprise.run("extract", reprise.write("a.doc", content), status=1).stderr
