"""Results, with the field names of proto/reprise/v1, which defines them.

Offsets count code points, so they slice Python's strings as they are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any, Literal, TypeAlias, TypeVar

Reason: TypeAlias = Literal["source", "hidden", "template", "common", "bibliography", "quotation", "short"]


@dataclass(frozen=True)
class Match:
    id: str
    jaccard: float
    containment: float


@dataclass(frozen=True)
class PutResult:
    stored: bool
    matches: list[Match]
    """The documents that kept it out."""


@dataclass(frozen=True)
class Rejection:
    index: int
    """The position among all the documents given, from 0."""
    id: str
    reason: str


@dataclass(frozen=True)
class LoadResult:
    added: int
    replaced: int
    unchanged: int
    rejected: list[Rejection]


@dataclass(frozen=True)
class DeleteResult:
    deleted: int
    missing: list[str]


@dataclass(frozen=True)
class SimilarResult:
    query: str
    matches: list[Match]
    truncated: bool


@dataclass(frozen=True)
class Passage:
    query_start: int
    query_end: int
    source_start: int
    source_end: int
    score: float
    kind: Literal["identical", "edited"]
    words: int
    primary: bool
    match: int
    query_page: int | None
    source_page: int | None
    reason: Reason | None


@dataclass(frozen=True)
class Source:
    id: str
    similarity: float
    passages: list[Passage]
    primary: bool
    primary_similarity: float
    matched_words: int
    metadata: dict[str, str]
    excluded_passages: list[Passage]
    reason: Reason | None


@dataclass(frozen=True)
class ExcludedRange:
    start: int
    end: int
    reason: Reason


@dataclass(frozen=True)
class Disguise:
    kind: Literal["look_alike", "invisible", "styled_letters", "odd_spaces", "hidden_text"]
    start: int
    end: int
    words: int
    page: int | None


@dataclass(frozen=True)
class _Scored:
    query: str
    similarity: float
    words: int
    counted_words: int
    matched_words: int
    excluded_ranges: list[ExcludedRange]
    flags: list[Disguise]


@dataclass(frozen=True)
class CheckResult(_Scored):
    sources: list[Source]
    excluded_sources: list[Source]
    namesake: bool
    truncated: bool


@dataclass(frozen=True)
class Comparison(_Scored):
    source: str
    jaccard: float
    passages: list[Passage]
    excluded_passages: list[Passage]


Result = TypeVar("Result")

_PARTS = {kind.__name__: kind for kind in (Match, Passage, Source, ExcludedRange, Disguise)}


def from_message(kind: type[Result], message: Any) -> Result:
    return kind(**{field.name: _field(message, field.name) for field in fields(kind)})  # type: ignore[arg-type]


def _field(message: Any, name: str) -> Any:
    field, value = message.DESCRIPTOR.fields_by_name[name], getattr(message, name)
    if field.has_presence and not message.HasField(name):
        return None
    if field.enum_type:
        names = field.enum_type.values_by_number
        prefix = names[0].name.removesuffix("UNSPECIFIED")
        # A newer server may know more values.
        return names[value if value in names else 0].name.removeprefix(prefix).lower()
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return dict(value)
    if field.message_type:
        return [from_message(_PARTS[field.message_type.name], part) for part in value]
    return list(value)
