"""Results, with the field names of proto/reprise/v1, which defines them.

Offsets count code points, so they slice Python's strings as they are.
"""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field, fields
from typing import Any, Literal, TypeAlias, TypeVar

Reason: TypeAlias = Literal[
    "source", "hidden", "template", "common", "bibliography", "quotation", "short", "loose", "own_work"
]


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
class SkippedDocument:
    index: int
    """The position among all the documents given, from 0."""
    id: str
    matches: list[Match]
    """The documents that kept it out, best first."""


@dataclass(frozen=True)
class LoadResult:
    added: int
    replaced: int
    unchanged: int
    rejected: list[Rejection]
    skipped: list[SkippedDocument] = field(default_factory=list)


@dataclass(frozen=True)
class DeleteResult:
    deleted: int
    missing: list[str]


@dataclass(frozen=True)
class SimilarResult:
    query: str
    matches: list[Match]
    truncated: bool
    limit_reached: bool | None = None
    without_words: bool | None = None


@dataclass(frozen=True)
class Lines:
    first: int
    last: int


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
    loose: bool = False
    classmate: bool = False
    query_lines: Lines | None = None
    source_lines: Lines | None = None
    query_ocr: bool = False
    source_ocr: bool = False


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
    verbatim_similarity: float = 0
    submission: str | None = None
    unusual_similarity: float | None = None
    score: float | None = None


@dataclass(frozen=True)
class Range:
    start: int
    end: int


@dataclass(frozen=True)
class ExcludedRange:
    start: int
    end: int
    reason: Reason


@dataclass(frozen=True)
class Disguise:
    kind: Literal["look_alike", "invisible", "styled_letters", "odd_spaces", "hidden_text", "split_words"]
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
    _: KW_ONLY
    verbatim_similarity: float = 0
    close_similarity: float = 0
    similarity_with_loose: float = 0
    warnings: list[str] = field(default_factory=list)
    ocr_ranges: list[Range] = field(default_factory=list)
    ocr_words: int = 0


@dataclass(frozen=True)
class CheckResult(_Scored):
    sources: list[Source]
    excluded_sources: list[Source]
    namesake: bool
    truncated: bool
    incomplete: bool = False
    submission: str | None = None


@dataclass(frozen=True)
class ClassPair:
    a: str
    b: str
    score: float


@dataclass(frozen=True)
class Group:
    members: list[str]


@dataclass(frozen=True)
class ProgramOverview:
    submissions: int
    outside_sources: int
    histogram: list[int]
    outlier_score: float | None
    outliers: int
    groups: list[Group]
    passed_over: list[str]


@dataclass(frozen=True)
class ClassResult:
    results: list[CheckResult]
    pairs: list[ClassPair]
    """The most unusual likeness first."""
    warnings: list[str]
    skipped: list[str]
    """The id and the cause, for each document that could not be read."""
    programs: ProgramOverview | None = None


@dataclass(frozen=True)
class Comparison(_Scored):
    source: str
    jaccard: float
    passages: list[Passage]
    excluded_passages: list[Passage]
    score: float | None = None


Result = TypeVar("Result")

_PARTS = {
    kind.__name__: kind
    for kind in (
        Match,
        Passage,
        Source,
        Range,
        ExcludedRange,
        Disguise,
        ClassPair,
        Lines,
        Group,
        ProgramOverview,
    )
} | {"CheckPlagiarismResponse": CheckResult}


def from_message(kind: type[Result], message: Any) -> Result:
    return kind(**{one.name: _field(message, one.name) for one in fields(kind)})  # type: ignore[arg-type]


def _field(message: Any, name: str) -> Any:
    descriptor, value = message.DESCRIPTOR.fields_by_name[name], getattr(message, name)
    if descriptor.has_presence and not message.HasField(name):
        return None
    if descriptor.enum_type:
        names = descriptor.enum_type.values_by_number
        prefix = names[0].name.removesuffix("UNSPECIFIED")
        # A newer server may know more values.
        return names[value if value in names else 0].name.removeprefix(prefix).lower()
    if isinstance(value, str | int | float):
        return value
    if isinstance(value, Mapping):
        return dict(value)
    if descriptor.message_type and descriptor.has_presence:
        return from_message(_PARTS[descriptor.message_type.name], value)
    if descriptor.message_type:
        return [from_message(_PARTS[descriptor.message_type.name], part) for part in value]
    return list(value)
