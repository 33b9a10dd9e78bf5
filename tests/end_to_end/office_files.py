"""Builds the smallest Office Open XML packages that say what a test needs."""

import io
import struct
import zipfile


def zipped(files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return packed.getvalue()


def links(*targets):
    """Each is "TYPE TARGET", and has its target as its id."""
    pairs = [target.split() for target in targets]
    return "<Rs>" + "".join(f'<R Id="{to}" Type="x/{kind}" Target="{to}"/>' for kind, to in pairs) + "</Rs>"


def package(main, linked=(), parts=None):
    root = {"_rels/.rels": links("officeDocument main.xml"), "_rels/main.xml.rels": links(*linked)}
    return zipped({**root, "main.xml": main, **(parts or {})})


THEME = """<a:theme><a:themeElements><a:clrScheme><a:dk1><a:sysClr val="windowText"/></a:dk1>
<a:lt1><a:sysClr val="window"/></a:lt1><a:accent1><a:srgbClr val="000080"/></a:accent1>
<a:accent2><a:srgbClr val="FFFFFF"/></a:accent2></a:clrScheme></a:themeElements></a:theme>"""


def run(text, properties=""):
    return f"<w:r><w:rPr>{properties}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*content):
    return "<w:p>" + "".join(each if each.startswith("<") else run(each) for each in content) + "</w:p>"


def docx(body, linked=(), parts=None):
    main = f"<w:document><w:body>{body}</w:body></w:document>"
    return package(main, [*linked, "theme theme.xml"], {"theme.xml": THEME, **(parts or {})})


def fill(color, changes=""):
    kind = "srgbClr" if len(color) == 6 else "schemeClr"
    return f'<a:solidFill><a:{kind} val="{color}">{changes}</a:{kind}></a:solidFill>'


def text_body(text, ink="", tag="p:txBody"):
    return f"<{tag}><a:p><a:r><a:rPr>{ink}</a:rPr><a:t>{text}</a:t></a:r></a:p></{tag}>"


def place(x, y, width, height, more=""):
    """In points."""
    x, y, width, height = (12700 * length for length in (x, y, width, height))
    return f'<a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/>{more}</a:xfrm>'


def shape(text="", ink="", box=(10, 10, 400, 100), paint="", identity='<p:cNvPr id="1"/>'):
    properties = f"<p:spPr>{place(*box) if box else ''}{paint}</p:spPr>"
    return f"<p:sp><p:nvSpPr>{identity}</p:nvSpPr>{properties}{text_body(text, ink)}</p:sp>"


def slide(shapes, background="", after="", tag="p:sld"):
    background = background and f"<p:bg><p:bgPr>{background}</p:bgPr></p:bg>"
    return f"<{tag}><p:cSld>{background}<p:spTree>{shapes}</p:spTree></p:cSld>{after}</{tag}>"


def pptx(*slides, master="<p:sldMaster/>", linked=(), parts=None):
    """The slides' names sort the other way round than they are shown."""
    names = [f"slide{len(slides) - index}.xml" for index in range(len(slides))]
    order = "".join(f'<p:sldId id="256" r:id="{name}"/>' for name in names)
    size = '<p:sldSz cx="9144000" cy="6858000"/>'
    main = f"<p:presentation><p:sldIdLst>{order}</p:sldIdLst>{size}</p:presentation>"
    files = {
        **dict(zip(names, slides, strict=True)),
        **{f"_rels/{name}.rels": links("slideLayout layout.xml", *linked) for name in names},
        "layout.xml": "<p:sldLayout/>",
        "_rels/layout.xml.rels": links("slideMaster master.xml"),
        "master.xml": master,
        "_rels/master.xml.rels": links("theme theme.xml"),
        "theme.xml": THEME,
    }
    return package(main, [f"slide {name}" for name in sorted(names)], {**files, **(parts or {})})


def xlsx(rows, strings="", styles="", after=""):
    main = '<workbook><sheets><sheet name="One" r:id="sheet.xml"/></sheets></workbook>'
    parts = {
        "sheet.xml": f"<worksheet><sheetData>{rows}</sheetData>{after}</worksheet>",
        "sharedStrings.xml": f"<sst>{strings}</sst>",
        "styles.xml": f"<styleSheet>{styles}</styleSheet>",
    }
    return package(main, ["worksheet sheet.xml"], parts)


def metafile(*lines):
    """An EMF picture that draws these lines."""
    records = struct.pack("<II32x4s44x", 1, 88, b" EMF")
    for y, line in enumerate(lines):
        letters = line.encode("utf-16-le")
        records += struct.pack("<II28xiiII24x", 84, 76 + len(letters), 0, y, len(line), 76) + letters
    return records


def compound_file(stream, content=b""):
    """An OLE file with one stream, of 4,096 bytes."""
    end, free = 0xFFFFFFFE, 0xFFFFFFFF

    def entry(name, kind, child, start, size):
        name = name.encode("utf-16-le")
        return struct.pack("<64sHBxIII36xIQ", name, len(name) + 2, kind, free, free, child, start, size)

    magic = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
    header = struct.pack("<8s22xHH10xII4xIIIIII", magic, 9, 6, 1, 1, 4096, end, 0, end, 0, 0)
    table = struct.pack("<10I", end, end, *range(3, 10), end)
    entries = entry("Root Entry", 5, 1, end, 0) + entry(stream, 2, free, 2, 4096)
    return (
        header.ljust(512, b"\xff")
        + table.ljust(512, b"\xff")
        + entries.ljust(512, b"\0")
        + content.ljust(4096, b"\0")
    )
