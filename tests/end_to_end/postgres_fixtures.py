"""Fixtures for tests on PostgreSQL: one server for the run, and a database for each test.

Tests both import it and load it as a plugin, which pytest would warn of without PYTEST_DONT_REWRITE.
"""

import contextlib
import itertools
import sys

import psycopg2
import pytest
from harness import ROOT, wait_until

sys.path.insert(0, str(ROOT / "tools" / "cluster"))
from postgres import Postgres, program, url_of  # noqa: E402, F401
from processes import hand_over, reserved_port  # noqa: E402, F401

numbers = itertools.count(1)


class Database:
    """An empty database. Its owner, whom `url` names, is no superuser."""

    def __init__(self, server):
        self.server, self.name = server, f"test{next(numbers)}"
        server.sql(f"CREATE DATABASE {self.name} OWNER reprise")
        self.url = self.url_for("reprise", server.password)

    def url_for(self, user, password):
        return url_of([self.server.port], password, self.name, user)

    def add_role(self):
        """The name and the URL of a new role that may do nothing but log in."""
        name = f"role{next(numbers)}"
        self.sql(f"CREATE ROLE {name} LOGIN PASSWORD '{self.server.password}'")
        return name, self.url_for(name, self.server.password)

    @contextlib.contextmanager
    def transaction(self):
        """A cursor of the superuser's. What it locks stays locked until the block ends."""
        connection = psycopg2.connect(self.server.admin_url(self.name))
        with contextlib.closing(connection), connection:
            yield connection.cursor()

    def sql(self, statement):
        """Runs it as the superuser, and gives the first value, if there is one."""
        with self.transaction() as cursor:
            cursor.execute(statement)
            row = cursor.fetchone() if cursor.description else None
            return row[0] if row else None

    def count(self, table):
        return self.sql(f"SELECT count(*) FROM reprise.{table}")

    @contextlib.contextmanager
    def gate(self, table, action, condition="true"):
        """Until the block ends, an INSERT or SELECT waits at each row that meets the condition.

        Gives a function that returns once one does. So a test can stop a program at a chosen step.
        """
        key = next(numbers)
        check = f"CASE WHEN {condition} THEN pg_advisory_xact_lock_shared({key}) IS NOT NULL ELSE true END"
        with self.transaction() as holder:
            holder.execute(f"SELECT pg_advisory_xact_lock({key})")
            self.sql(f"""ALTER TABLE {table} ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY;
                         CREATE POLICY open{key} ON {table} USING (true);
                         CREATE POLICY gate{key} ON {table} AS RESTRICTIVE FOR {action}
                           {"USING" if action == "SELECT" else "WITH CHECK"} ({check})""")
            yield lambda: wait_until(lambda: self.waiting("advisory"))

    def waiting(self, event="relation"):
        """The process of a session here that waits: by default, for the lock of a table."""
        return self.sql(
            f"SELECT pid FROM pg_stat_activity WHERE datname = '{self.name}' AND wait_event = '{event}'"
        )


@pytest.fixture(scope="session")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture
def new_database(postgres):
    return lambda: Database(postgres)


@pytest.fixture
def database(new_database):
    return new_database()
