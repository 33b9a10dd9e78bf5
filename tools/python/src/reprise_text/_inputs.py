"""What requests are made of."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal, Self

from ._arrow import FilePath, well_formed
from ._contract import message_class


@dataclass(frozen=True)
class Document:
    """A text, or the bytes of a file in any format that the server reads."""

    id: str
    content: str | bytes
    metadata: Mapping[str, str] = field(default_factory=dict)
    encoding: str = ""
    """Of a file, such as "windows-1251". Default: detected."""
    ocr: Literal["auto", "off", "force"] | None = None
    """Whether the scans and pictures in a file are read. Default: as the server was started."""
    ocr_language: str = ""
    """Their language by Tesseract's name, such as "deu" or "fra+eng". Default: the server's."""

    @classmethod
    def from_file(
        cls,
        path: FilePath,
        metadata: Mapping[str, str] | None = None,
        *,
        ocr: Literal["auto", "off", "force"] | None = None,
        ocr_language: str = "",
    ) -> Self:
        """Its id is the path as given."""
        return cls(
            os.fspath(path), Path(path).read_bytes(), metadata or {}, ocr=ocr, ocr_language=ocr_language
        )


@dataclass(frozen=True, kw_only=True)
class Exclusions:
    """What to leave out of a score. proto/reprise/v1/plagiarism.proto defines each field."""

    quotations: bool = False
    bibliography: bool = False
    min_words: int = 0
    source_ids: Sequence[str] = ()
    source_metadata: Sequence[tuple[str, str]] = ()
    templates: Sequence[Document | str] = ()
    common_to_more_than: int = 0
    loose: bool = False
    source_patterns: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("source_ids", "source_metadata", "source_patterns", "templates"):
            if isinstance(getattr(self, name), str | Mapping):
                raise TypeError(f"{name} must be a list")


def document_message(document: Document | str) -> Any:
    if isinstance(document, str):
        document = Document("", document)
    if not isinstance(document, Document):
        raise TypeError(f"a document is a Document or a string, not a {type(document).__name__}")
    if document.ocr not in (None, "auto", "off", "force"):
        raise ValueError(f'ocr is "auto", "off" or "force", not {document.ocr!r}')
    message = message_class("Document")(
        id=document.id,
        metadata=document.metadata,
        encoding=document.encoding,
        ocr=f"OCR_MODE_{document.ocr or 'unspecified'}".upper(),
        ocr_language=document.ocr_language,
    )
    if isinstance(document.content, str):
        message.text = well_formed(document.content)
    elif isinstance(document.content, bytes):
        message.file = document.content
    else:
        raise TypeError(
            f"document {document.id!r} holds a {type(document.content).__name__}, not str or bytes"
        )
    return message


def exclusions_message(exclusions: Exclusions | None) -> Any:
    if exclusions is None:
        return None
    lists = {
        "source_metadata": [{"key": key, "value": value} for key, value in exclusions.source_metadata],
        "templates": [document_message(template) for template in exclusions.templates],
    }
    return message_class("Exclusions")(**vars(exclusions) | lists)
