"""Messages, mailboxes and saved web pages."""

import gzip
import io
import subprocess
import zipfile

import pytest
from harness import PROGRAM, prose
from markup_files import ESSAY, SAMPLES, attach, complaints, message, quotations, read


def zipped(name, content):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return packed.getvalue()


@pytest.mark.parametrize("transfer", ["base64", "quoted-printable", "8bit"])
@pytest.mark.parametrize(
    ("charset", "text"),
    [("utf-8", "Zoë"), ("koi8-r", "часы"), ("iso-8859-7", "ρολόι"), ("iso-2022-jp", "港の時計")],
)
def test_charsets_and_transfer_encodings_are_followed(reprise, transfer, charset, text):
    mail = message(text, subject="Café", charset=charset, cte=transfer)
    assert read(reprise, "nameless", mail.as_bytes()) == f"Café\n\n{text}"


@pytest.mark.parametrize("name", ["essay.docx", "essay.pdf", "essay.rtf", "essay.txt", "markup/essay.tex"])
def test_an_attached_essay_matches_itself(reprise, name):
    mail = reprise.write("a.eml", attach(message("Here."), name, (SAMPLES / name).read_bytes()).as_bytes())
    for pair in [(mail, SAMPLES / "essay.txt"), (SAMPLES / "essay.txt", mail)]:
        assert reprise.json("compare", *pair)[0]["similarity"] >= 0.98


def test_any_line_ends_and_apples_wrapping_are_read(reprise):
    mail = message("a").as_bytes()
    forms = [mail.replace(b"\r\n", end) for end in (b"\n", b"\r")] + [b"%d\n%s<plist/>" % (len(mail), mail)]
    assert [read(reprise, "a.emlx", form) for form in forms] == ["Essay\n\na"] * 3


def test_nested_messages_and_archives_are_read(reprise):
    inner = attach(message("b", subject="Inner"), "c.zip", zipped("d.txt.gz", gzip.compress(b"e")))
    outer = message("a")
    outer.add_attachment(inner)
    outer.add_attachment("часы", charset="koi8-r", filename="f.txt")
    attach(outer, "g.eml", message("h", subject="File").as_bytes())
    assert " ".join(read(reprise, "a.eml", outer.as_bytes()).split()) == "Essay a Inner b e часы File h"


def test_an_attachment_that_is_not_read_is_named(reprise):
    mail = attach(message("a"), "locked.pdf", (SAMPLES / "locked.pdf").read_bytes())
    attach(mail, "bomb.zip", zipped("zeros.txt", "a " * 600_000))
    said = complaints(reprise, "a.eml", mail.as_bytes(), "--max-file-size", "1M")
    assert 'the attachment "locked.pdf" was not read: encrypted' in said
    assert 'the attachment "bomb.zip/zeros.txt" was not read: what the attachments unpack to' in said
    bare = attach(message("", subject=""), "a.ps", b"%!PS-Adobe-3.0\n")
    assert "no text of its own, and the attachment" in complaints(reprise, "a.eml", bare.as_bytes(), status=1)


def test_one_of_several_forms_is_read_and_one_that_differs_is_hidden(reprise):
    shown, other = prose(1, words=40), prose(2, words=40)
    for plain, hidden in [(shown, ""), (other, f" [{other}]")]:
        mail = message(plain)
        mail.add_alternative(f"<p>{shown}", subtype="html")
        assert read(reprise, "a.eml", mail.as_bytes()).split() == f"Essay {shown}{hidden}".split()


def test_white_letters_and_quoted_lines_are_known(reprise):
    mail = message("<p>a<font color=white>x</font>b", subtype="html")
    assert read(reprise, "a.eml", mail.as_bytes()) == "Essay\n\na b\n\n[x]"
    assert quotations(reprise, "a.eml", message("a\n> b\n> c\nd").as_bytes()) == ["b\nc"]


def test_a_saved_page_is_read_with_its_style_sheet(reprise):
    page = message("<p>a <i>x</i>b", subject="Title", subtype="html", headers=["Content-Location: http://a/"])
    page.add_related("i { display: none }", subtype="css", headers=["Content-Location: http://a/s.css"])
    assert read(reprise, "a.mht", page.as_bytes()) == "a b\n\n[x]"


def test_a_mailbox_has_a_document_for_each_message(reprise):
    bodies = ["From here on: 1\nmore", ESSAY * 40, "last"]
    entries = [b"From a@b Sat Jan  3 01:05:34 1996\n" + message(body).as_bytes() + b"\n" for body in bodies]
    documents = reprise.json("extract", reprise.write("Inbox.gz", gzip.compress(b"".join(entries))))
    assert [one["text"].split() for one in documents] == [["Essay", *body.split()] for body in bodies]
    assert documents[1]["id"] == "Inbox.gz:" + str(entries[0].count(b"\n") + 1)


def test_encrypted_mail_is_refused_and_a_memo_is_no_mail(reprise):
    sealed = "MIME-Version: 1.0\nContent-Type: application/pkcs7-mime\n\nAAAA"
    assert "an encrypted or sealed message" in complaints(reprise, "a.eml", sealed, status=1)
    memo = "From: Ana\nTo: Ben\nSubject: tides\n\nThe clock."
    assert read(reprise, "memo", memo) == memo


def test_the_mail_library_is_not_loaded_at_the_start():
    libraries = subprocess.run(["ldd", PROGRAM], capture_output=True, text=True, check=True).stdout
    assert "libc.so" in libraries and "gmime" not in libraries
