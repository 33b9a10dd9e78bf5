"""Tests of several servers together. They use the helpers of tests/end_to_end and tools/cluster."""

import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "tests" / "end_to_end"), str(ROOT / "tools" / "cluster")]

import importlib.util  # noqa: E402

from postgres_fixtures import database, new_database, postgres  # noqa: E402, F401

# Under another name, since this module has its own.
spec = importlib.util.spec_from_file_location(
    "end_to_end_fixtures", ROOT / "tests" / "end_to_end" / "conftest.py"
)
fixtures = importlib.util.module_from_spec(spec)
spec.loader.exec_module(fixtures)
api, connect, reprise, serve = fixtures.api, fixtures.connect, fixtures.reprise, fixtures.serve
