"""What the tests of the markup formats share."""

import email.message
import email.policy
import json

from harness import ROOT

SAMPLES = ROOT / "tests" / "read" / "data"
ESSAY = (SAMPLES / "essay.txt").read_text()


def read(reprise, name, content, *options):
    """The text of one file, with what is hidden in brackets."""
    [document] = reprise.json("extract", reprise.write(name, content), *options)
    text = document["text"]
    for hidden in reversed(document.get("layout", {}).get("hidden", [])):
        start, end = hidden.get("start", 0), hidden["end"]
        text = f"{text[:start]}[{text[start:end].strip()}]{text[end:]}"
    return text


def complaints(reprise, name, content, *options, status=0):
    return reprise.run("extract", reprise.write(name, content), *options, status=status).stderr


def quotations(reprise, name, content):
    [document] = reprise.json("extract", reprise.write(name, content))
    return [document["text"][part.get("start", 0) : part["end"]] for part in document["layout"]["quotations"]]


def message(body, subject="Essay", **options):
    mail = email.message.EmailMessage(policy=email.policy.SMTP)
    mail["From"] = "ana@example.org"
    mail["Subject"] = subject
    mail.set_content(body, **options)
    return mail


def attach(mail, name, content):
    mail.add_attachment(content, maintype="application", subtype="octet-stream", filename=name)
    return mail


def notebook(*cells):
    """Each cell is its type and its source."""
    outputs = [{"output_type": "stream", "name": "stdout", "text": "printed"}]
    listed = [{"cell_type": kind, "source": source, "outputs": outputs} for kind, source in cells]
    return json.dumps({"cells": listed, "nbformat": 4}, indent=1)
