"""Finds near-duplicate documents and copied passages, in process or through a Reprise server."""

from ._client import Client
from ._compare import compare, compare_columns, compare_parquet
from ._dedup import dedup
from ._dedup_parquet import dedup_parquet
from ._dedup_result import DedupResult
from ._dedup_table import dedup_table
from ._inputs import Document, Exclusions
from ._loss import DataLossWarning
from ._results import (
    CheckResult,
    ClassPair,
    ClassResult,
    Comparison,
    DeleteResult,
    Disguise,
    ExcludedRange,
    Group,
    Lines,
    LoadResult,
    Match,
    Passage,
    ProgramOverview,
    PutResult,
    Range,
    Rejection,
    SimilarResult,
    SkippedDocument,
    Source,
)
from ._retries import ServiceError
from ._settings import DedupOptions

__all__ = [
    "CheckResult",
    "ClassPair",
    "ClassResult",
    "Client",
    "Comparison",
    "DataLossWarning",
    "DedupOptions",
    "DedupResult",
    "DeleteResult",
    "Disguise",
    "Document",
    "ExcludedRange",
    "Exclusions",
    "Group",
    "Lines",
    "LoadResult",
    "Match",
    "Passage",
    "ProgramOverview",
    "PutResult",
    "Range",
    "Rejection",
    "ServiceError",
    "SimilarResult",
    "SkippedDocument",
    "Source",
    "compare",
    "compare_columns",
    "compare_parquet",
    "dedup",
    "dedup_parquet",
    "dedup_table",
]
