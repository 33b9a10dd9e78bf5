"""Runs each fuzzer for a while, on a corpus seeded from the reader's sample files."""

import argparse
import base64
import gzip
import subprocess
import sys
import zipfile
from pathlib import Path

SAMPLES = Path(__file__).parent.parent / "read" / "data"
SEEDS = Path(__file__).parent / "seeds"
LINES = b'{"id": 1, "text": "caf\\u00e9 \\ud83d", "m": {"n": [NaN, 1e3]}}\r\n{"Text": "\xe9"}\n'
STYLED = b"""<?xml version="1.0"?><style>/* c */ @media all { p > .a#b, i { color: rgba(9, 9%, 9, 0);
font: 1px/2 x; left: -99em !important } }</style><p hidden><b class="a" id="b" style="opacity: 0"/>x"""
PROGRAM = b"""int f(int a) { for (i = 0; n > i; i++) if (a) b = 'c'; else { g(R"x(d)x", `${e}`); } } /* h */
def main():
  for i in range(9, 0, -1): print(f"{i}")  # j
end"""
RESPONSES = [
    b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n3;x\r\n<p>\r\n1\r\na\r\n0\r\n\r\n",
    b"HTTP/1.1 200 OK\r\nContent-Type: text/html;\r\n charset=koi8-r\r\n\r\n" + gzip.compress(b"<p>a"),
]
WARC = b"".join(
    b"WARC/1.1\r\nWARC-Type: %s\r\nWARC-Target-URI: <a:b>\r\nContent-Length: %d\r\n\r\n%s\r\n\r\n"
    % (kind, len(block), block)
    for kind, block in [(b"conversion", b"a"), *((b"response", block) for block in RESPONSES)]
)
NOTEBOOK = b'{"cells": [{"cell_type": "code", "source": ["a = 1\\n", "b"]}, {"cell_type": "raw"}]}'

CELLS = rb"""{"cells": [{"cell_type": "markdown", "source": "# a $\\phantom{b}\\frac1c$ `$` <b hidden>d",
"attachments": {"e.png": {"image/png": "AAAA"}}}, {"cell_type": "code", "input": "f"}]}"""
LATEX = rb"""\documentclass[german]{a}\usepackage[latin1]{inputenc}\newcommand{\b}[2][c]{#1\'e#2}\newif\ifd
\def\f#1.{#1}\let\g\emph\newenvironment{h}{\begin{quote}}{\end{quote}}\NewDocumentCommand\n{s O{x} m}{#3}
\definecolor{i}{rgb}{1,1,1}\begin{filecontents}{j}k\end{filecontents}\begin{document}\input{j} % l
\b{m}\f n.\ifd o\else "a\fi\footnote{\verb|p|}\textcolor{i!5!red}{q}\scalebox{.1}{$r^2$}\char65\hskip 1cm
\begin{tabular}{l}\rowcolor{i}s&t\\\end{tabular}\begin{h}``u''\end{h}\expandafter\def\csname v\endcsname{w}
\begin{tikzpicture}\node[x]{y};\end{tikzpicture}\begin{verbatim}z\end{verbatim}\end{document}"""
MAIL = b"""Subject: =?utf-8?q?a?=\nMIME-Version: 1.0\nContent-Type: multipart/mixed; boundary=b\n\n--b
Content-Type: multipart/alternative; boundary=c\n\n--c\nContent-Type: text/plain; format=flowed; delsp=yes
\n> d \ne\n--c\nContent-Type: text/html; charset=koi8-r\nContent-Transfer-Encoding: quoted-printable
\n<p>=C1\n--c--\n--b\nContent-Type: message/rfc822\n\nSubject: f\n\ng\n--b\nContent-Type: text/x; name=h.tex
\n\\emph{i}\n--b\nContent-Type: a/b\nContent-Transfer-Encoding: base64\n\n%s--b--\n""" % base64.encodebytes(
    gzip.compress(b"From a 1:2\nSubject: j\n\nk")
)
SUBTITLES = [
    b"1\n00:01,0 --> 00:02,0\n<i>a</i> &amp; {\\an8}b\n\n",
    b"WEBVTT\n\nNOTE a\n\n00:01.0 --> 00:02.0\nb\n",
    b"[Script Info]\nDialogue: 0,1,2,a,,0,0,0,,b\\Nc\n",
]
XML = [
    b"""<!DOCTYPE a [<!ENTITY b "c&d;"><!ENTITY d SYSTEM "e">]><article>
<front><abstract>&b;&eacute;</abstract>
</front><p style="color:#fff">f<fn>g</fn>
<alternatives><tex-math>\\pi</tex-math></alternatives></p></article>""",
    b'<a b="c d e f g h"><![CDATA[<p>i</p>]]><tr><td>j</td></tr><include href="k"/></a>',
    b"<TEI><text><choice><sic>a</sic><corr>b</corr></choice><q>c</q><note>d</note></text></TEI>",
    b"""<w:wordDocument><w:body><wx:sect><w:p><w:r><w:t>a</w:t><w:footnote><w:p/></w:footnote>
<w:binData w:name="b">AAAA</w:binData>
<v:imagedata src="b"/></w:r></w:p></wx:sect></w:body></w:wordDocument>""",
]
SELECTORS = b"""<style>:root { --a: hsl(0 0% 99% / 50%) }
p:not([b^=c]) + i:nth-child(2n+1) { c\\6flor: var(--a);
transform: scale(.1); clip: rect(0,0,0,0) }
@media (min-width: 1px) { body { background: url(d) #123 } }</style>
<p></p><i>e</i><img src="data:;base64,AA%41A"><iframe srcdoc=f></iframe><svg><text fill=white>g"""


def flattened(package: Path) -> bytes:
    """A package in the form that package.h reads, without its bulky style parts."""
    with zipfile.ZipFile(package) as parts:
        return b"".join(
            part.filename.lower().encode() + b"\n" + parts.read(part) + b"\f"
            for part in parts.infolist()
            if part.file_size < 3_000 or part.filename.endswith(("document.xml", "content.xml"))
        )


def seeds() -> dict[str, list[bytes]]:
    def samples(*patterns: str) -> list[Path]:
        return [path for pattern in patterns for path in SAMPLES.glob(pattern)]

    def contents(*patterns: str) -> list[bytes]:
        return [path.read_bytes() for path in samples(*patterns)]

    made: dict[str, list[bytes]] = {
        "code": [NOTEBOOK, *(bytes([language]) + PROGRAM for language in range(12))],
        "doc": contents("office/places.doc"),
        "embedded": [],
        "epub": [flattened(path) for path in samples("*.epub")],
        "html": [STYLED, SELECTORS, *contents("hidden.html", "essay.md")],
        "latex": [LATEX],
        "mail": [MAIL],
        "notebook": [NOTEBOOK, CELLS],
        "odf": [
            *(flattened(path) for path in samples("*.odt")),
            *(b"content.xml\n%s\fstyles.xml\n%s" % (flat, flat) for flat in contents("office/places.fod?")),
        ],
        "ooxml": [
            flattened(path)
            for path in samples("essay.docx", "hidden.docx", "office/places.docx", "office/places.xlsx")
        ],
        "pdf": [b"\x00\x00\x00\x49\x0a\x00\x00\x09\x01\xa0\x0c\x49" * 4],
        "records": [
            LINES,
            gzip.compress(LINES),
            b'[\n{"text": "a]"},\n{"id": 12345678901234567890123,\n"text": ""}]',
            b'Title\nid;text;x\n1;"a\n""b""";\xe9\n',
            "id\ttext\n1\ta\n".encode("utf-16"),
        ],
        "rtf": contents("*.rtf", "office/places.rtf"),
        "subtitles": SUBTITLES,
        "text": ["Старые часы, 港の時計".encode(name) for name in ("cp932", "utf-16-be", "iso2022_jp")],
        "warc": [WARC, gzip.compress(WARC)],
        "xml": XML,
    }
    return {name: own + [path.read_bytes() for path in SEEDS.glob(f"{name}/*")] for name, own in made.items()}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a build folder made with -DREPRISE_FUZZ=ON")
    parser.add_argument("--seconds", type=int, default=30, help="for each fuzzer")
    parser.add_argument("--only", nargs="+", choices=seeds(), default=seeds())
    arguments = parser.parse_args()
    failed = []
    for name in arguments.only:
        corpus = arguments.build / "corpus" / name
        corpus.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds()[name]):
            (corpus / f"seed-{number}").write_bytes(seed)
        command = [
            arguments.build / "tests" / "fuzz" / f"{name}_fuzzer",
            corpus,
            f"-max_total_time={arguments.seconds}",
            # A sheet may repeat its cells, up to a limit that takes this long and this much.
            "-timeout=60",
            "-rss_limit_mb=4096",
            "-max_len=16384",
            f"-artifact_prefix={corpus}-",
        ]
        if subprocess.run(command, check=False).returncode != 0:
            failed.append(name)
    print("failed:", ", ".join(failed) or "none")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
