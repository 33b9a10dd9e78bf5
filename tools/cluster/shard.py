#!/usr/bin/python3
"""Spreads the records and pages of a Reprise index over several PostgreSQL servers.

SHARDS is a file, or - for standard input, with one postgresql:// URL a line. Each has the user and the
password with which the index's own server, the coordinator, will log in there.

Queries go on while the rows are copied, and writes wait. The index changes in one step at the end, so
this may be interrupted and run again. It also moves a sharded index to other shards. Given the shards
that the index has, it copies nothing, and only takes over their addresses and passwords.
"""

import argparse
import contextlib
import io
import os
import re
import secrets
import signal
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

try:
    import psycopg2
    from psycopg2 import errors, extensions, sql
except ImportError:
    sys.exit("This needs Python's psycopg2, which Debian has in python3-psycopg2.")

SCHEMA_VERSION = 1

# The tables that are sharded, and the column whose hash picks the shard.
TABLES = {"records": "number", "pages": "key"}

# A shard's URL may override these. They turn a machine that has gone silent into an error.
CONNECTION_DEFAULTS = {
    "target_session_attrs": "primary",
    "connect_timeout": "3",
    "keepalives_idle": "5",
    "keepalives_interval": "2",
    "keepalives_count": "3",
    "tcp_user_timeout": "11000",
}

# For the coordinator's sessions on a shard.
SHARD_SETTINGS = {
    # Every statement goes by the primary key, whatever the statistics of a young table say.
    "enable_seqscan": "off",
    "enable_bitmapscan": "off",
    "jit": "off",
    # A coordinator that has gone silent would keep its connections and locks for hours.
    "tcp_keepalives_idle": "5",
    "tcp_keepalives_interval": "2",
    "tcp_keepalives_count": "3",
    "tcp_user_timeout": "11000",
    # A query may compute for long between two reads.
    "idle_in_transaction_session_timeout": "0",
}

# The options of postgres_fdw, each with the release of PostgreSQL that brought it.
WRAPPER_OPTIONS = {
    "batch_size": ("100", 14),
    "fetch_size": ("10000", 14),
    "async_capable": ("true", 14),
    "parallel_commit": ("true", 15),
    "parallel_abort": ("true", 16),
}

# A foreign server on the coordinator, and the schema on its shard, are both called PREFIX, a word that
# is new for each run, and the shard's position. So a run never touches the rows of another run or index.
PREFIX = "reprise_shard_"

Parameters = dict[str, str]


class Refusal(Exception):
    """A failure whose message is all that the user needs."""


def parse_url(url: str, what: str) -> Parameters:
    """libpq's parameters. Its own errors would quote the password, or parts that it took for a host."""
    scheme, _, rest = url.partition("://")
    if scheme in ("postgresql", "postgres") and re.fullmatch(r"([^@/?]*@)?[^@\0]*", rest):
        with contextlib.suppress(psycopg2.Error, UnicodeError):
            parameters: Parameters = extensions.parse_dsn(url)
            if re.fullmatch(r"[\d,]*", parameters.get("port", "")):
                return parameters
    raise Refusal(f"{what} is not a valid postgresql:// URL. In a password, percent-encode @ / ? & and %.")


def read_shards(name: str) -> list[Parameters]:
    try:
        text = (sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes()).decode("utf-8-sig")
    except (OSError, UnicodeError) as error:
        # Its name is not repeated, since a URL may have been given in its place.
        reason = error.strerror if isinstance(error, OSError) else "it is not UTF-8"
        raise Refusal(f"cannot read the file that lists the shards: {reason}") from None
    shards: list[Parameters] = []
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if line and not line.startswith("#"):
            shard = parse_url(line, f"line {number} of the shards")
            if missing := [key for key in ("host", "dbname", "user", "password") if not shard.get(key)]:
                raise Refusal(f"line {number} of the shards has no {' and no '.join(missing)}")
            if shard in shards:
                raise Refusal(f"line {number} of the shards repeats an earlier one")
            shards.append(shard)
    if not shards:
        raise Refusal("the list of shards is empty")
    return shards


class Session:
    """A connection whose statements commit one by one, except in `transaction`."""

    def __init__(self, role: str, parameters: Parameters) -> None:
        where = "/".join(parameters[key] for key in ("host", "port", "dbname") if key in parameters)
        self.name = f"{role} ({where})" if where else role
        with self.named_errors():
            self.connection = psycopg2.connect(**(CONNECTION_DEFAULTS | parameters))
        self.connection.autocommit = True
        self.cursor = self.connection.cursor()
        self.release: int = self.connection.server_version // 10_000
        if self.release < 14:
            raise Refusal(f"{self.name} has PostgreSQL {self.release}, and needs 14 or later")
        # The last one ends a long copy, and frees its locks, if this program is killed.
        self.run("""SET statement_timeout = 0; SET idle_in_transaction_session_timeout = 0;
                    SET default_transaction_isolation = 'read committed';
                    SET client_connection_check_interval = '1s'""")

    @contextlib.contextmanager
    def named_errors(self) -> Iterator[None]:
        try:
            yield
        except psycopg2.Error as error:
            parts = filter(None, (error.diag.message_primary, error.diag.message_detail))
            raise Refusal(f"{self.name}: {': '.join(parts) or str(error).strip()}") from error

    def run(self, statement: Any, *values: object) -> list[tuple[Any, ...]]:
        with self.named_errors():
            self.cursor.execute(statement, values or None)
            return list(self.cursor) if self.cursor.description else []

    def value(self, query: str, *values: object) -> Any:
        return self.run(query, *values)[0][0]

    @contextlib.contextmanager
    def transaction(self) -> Iterator[None]:
        """After an error the session is of no more use. Closing it rolls back."""
        self.run("BEGIN")
        yield
        self.connection.notices.clear()
        self.run("COMMIT")
        # This is all that PostgreSQL says if a commit's wait for the standby is cancelled.
        if self.connection.notices:
            raise Refusal(
                f"{self.name}: a commit may not be replicated: {self.connection.notices[0].strip()}"
            )


def enter_index(coordinator: Session) -> None:
    """Checks that the index can be sharded, becomes its owner, and keeps other runs out."""
    owners = coordinator.run(
        "SELECT tableowner FROM pg_tables WHERE (schemaname, tablename) = ('reprise', 'format')"
    )
    if not owners:
        raise Refusal(f"{coordinator.name} has no index. `reprise serve` makes an empty one when it starts.")
    coordinator.run(sql.SQL("SET ROLE {}").format(sql.Identifier(owners[0][0])))
    if (version := coordinator.value("SELECT version FROM reprise.format")) != SCHEMA_VERSION:
        raise Refusal(
            f"the index has version {version} of the schema, and this script knows {SCHEMA_VERSION}"
        )
    usable = "SELECT has_foreign_data_wrapper_privilege(oid, 'USAGE') FROM pg_foreign_data_wrapper"
    if coordinator.run(f"{usable} WHERE fdwname = 'postgres_fdw'") != [(True,)]:
        owner = coordinator.value("SELECT quote_ident(user)")
        raise Refusal(
            f"a superuser must first run this in the database of {coordinator.name}:\n"
            "  CREATE EXTENSION IF NOT EXISTS postgres_fdw;\n"
            f"  GRANT USAGE ON FOREIGN DATA WRAPPER postgres_fdw TO {owner};"
        )
    lock = "(hashtext('reprise-shard'))"
    if not coordinator.value(f"SELECT pg_try_advisory_lock{lock}"):
        print("Waiting for another run to end.", flush=True)
        coordinator.run(f"SELECT pg_advisory_lock{lock}")


def foreign_servers(coordinator: Session, in_use: bool) -> list[str]:
    """Those of ours that have tables, or else those that were retired or never came into use."""
    query = """SELECT srvname FROM pg_foreign_server server
               WHERE srvname ~ %s AND EXISTS (SELECT FROM pg_foreign_table WHERE ftserver = server.oid) = %s
               ORDER BY oid"""
    return [name for (name,) in coordinator.run(query, f"^{PREFIX}[0-9a-f]+_[0-9]+$", in_use)]


def options_of(coordinator: Session, server: str) -> Parameters:
    options = coordinator.value("SELECT srvoptions FROM pg_foreign_server WHERE srvname = %s", server)
    return dict(option.split("=", 1) for option in options or [])


def set_address(coordinator: Session, server: str, shard: Parameters) -> None:
    """Replaces a foreign server's options, and its login."""
    options = CONNECTION_DEFAULTS | {"application_name": "reprise coordinator"} | shard
    login = f"{options.pop('user').encode().hex()}\t{options.pop('password').encode().hex()}\n"
    settings = [f"-c {name}={value}" for name, value in SHARD_SETTINGS.items()]
    options["options"] = " ".join([*settings, shard.get("options", "")]).strip()
    options |= {
        name: value for name, (value, since) in WRAPPER_OPTIONS.items() if coordinator.release >= since
    }
    changes = [sql.SQL("DROP {}").format(sql.Identifier(name)) for name in options_of(coordinator, server)]
    changes += [
        sql.SQL("ADD {} {}").format(sql.Identifier(key), sql.Literal(options[key])) for key in options
    ]
    coordinator.run(sql.SQL(f"ALTER SERVER {server} OPTIONS ({{}})").format(sql.SQL(", ").join(changes)))

    # PostgreSQL may log a statement, but not the data of a COPY. The mapping is for every role, since the
    # grants on the tables say who may do what. Only the index's owner and superusers can read it.
    coordinator.run("CREATE UNLOGGED TABLE reprise.login (name text, password text)")
    with coordinator.named_errors():
        coordinator.cursor.copy_expert("COPY reprise.login FROM STDIN", io.StringIO(login))
    coordinator.run(f"""
        DROP USER MAPPING IF EXISTS FOR PUBLIC SERVER {server};
        DO $$ BEGIN
          EXECUTE (SELECT format('CREATE USER MAPPING FOR PUBLIC SERVER %I OPTIONS (user %L, password %L)',
                                 '{server}',
                                 convert_from(decode(name, 'hex'), 'UTF8'),
                                 convert_from(decode(password, 'hex'), 'UTF8'))
                   FROM reprise.login);
        EXCEPTION WHEN OTHERS OR query_canceled THEN
          RAISE EXCEPTION '%', SQLERRM;  -- Anew, without the statement as its context.
        END $$;
        DROP TABLE reprise.login""")


def try_shards(coordinator: Session, table: str) -> None:
    """Fails unless the coordinator itself reaches every shard, which may differ from what we reach."""
    coordinator.run(f"SELECT key FROM reprise.{table} WHERE key BETWEEN 0 AND 1")


def make_shard_tables(coordinator: Session, shard: Session, server: str) -> None:
    """A table's last column is its payload, which is compressed already. The others are its key."""
    with shard.transaction():
        shard.run(f"CREATE SCHEMA {server}")
        for table in TABLES:
            columns = coordinator.run(f"""
                SELECT quote_ident(attname), format_type(atttypid, atttypmod) FROM pg_attribute
                WHERE attrelid = 'reprise.{table}'::regclass AND attnum > 0 AND NOT attisdropped
                ORDER BY attnum""")
            definitions = ", ".join(f"{name} {kind} NOT NULL" for name, kind in columns)
            *key, payload = (name for name, _ in columns)
            shard.run(f"""
                CREATE TABLE {server}.{table} ({definitions}, PRIMARY KEY ({", ".join(key)}))
                  WITH (toast_tuple_target = 8160);
                ALTER TABLE {server}.{table} ALTER {payload} SET STORAGE EXTERNAL""")


def make_partitioned_table(coordinator: Session, table: str, servers: list[str]) -> None:
    """Makes reprise.new_TABLE, with the grants of reprise.TABLE."""
    new = f"reprise.new_{table}"
    coordinator.run(f"CREATE TABLE {new} (LIKE reprise.{table}) PARTITION BY HASH ({TABLES[table]})")
    for position, server in enumerate(servers):
        coordinator.run(f"""
            CREATE FOREIGN TABLE reprise.{table}_{server.removeprefix(PREFIX)} PARTITION OF {new}
              FOR VALUES WITH (MODULUS {len(servers)}, REMAINDER {position})
              SERVER {server} OPTIONS (schema_name '{server}', table_name '{table}')""")
    for privilege, role, may_grant in coordinator.run(f"""
            SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END,
                   is_grantable
            FROM pg_class, aclexplode(relacl) WHERE oid = 'reprise.{table}'::regclass"""):
        coordinator.run(f"GRANT {privilege} ON {new} TO {role}{' WITH GRANT OPTION' if may_grant else ''}")


def lock_tables(coordinator: Session, tables: list[str], mode: str) -> None:
    """Backs off before a deadlock is declared, so that no call of Reprise's fails for our sake."""
    coordinator.run("SET LOCAL lock_timeout = '500ms'; SAVEPOINT locking")
    while True:
        with coordinator.named_errors():
            try:
                coordinator.cursor.execute(
                    f"LOCK {', '.join(f'reprise.{name}' for name in tables)} IN {mode} MODE"
                )
                break
            except (errors.LockNotAvailable, errors.DeadlockDetected):
                coordinator.run("ROLLBACK TO locking")
        time.sleep(0.5)
    coordinator.run("RELEASE locking; SET LOCAL lock_timeout = 0")


def move_rows(coordinator: Session, servers: list[str]) -> None:
    """One transaction. postgres_fdw commits on the shards first, so a crash leaves at worst unused rows."""
    names = list(TABLES)
    with coordinator.transaction():
        for table in TABLES:
            make_partitioned_table(coordinator, table, servers)
        # With `collections` among them, a writer waits before it has locked anything that the swap needs.
        lock_tables(coordinator, ["collections", *names], "EXCLUSIVE")
        try_shards(coordinator, "new_pages")
        for name in names:
            print(f"Copying the {name}.", flush=True)
            coordinator.run(f"INSERT INTO reprise.new_{name} SELECT * FROM reprise.{name}")
        lock_tables(coordinator, names, "ACCESS EXCLUSIVE")
        for name in names:
            coordinator.run(f"DROP TABLE reprise.{name}; ALTER TABLE reprise.new_{name} RENAME TO {name}")


def drop_unused(coordinator: Session) -> None:
    """Removes the tables of earlier shards and of interrupted runs, on those shards that answer."""
    for server in foreign_servers(coordinator, in_use=False):
        # Once this commit is replicated, so is the one that retired the server: no failover brings it back.
        with coordinator.transaction():
            coordinator.run(f"COMMENT ON SERVER {server} IS 'Not in use'")
        login = coordinator.value("SELECT umoptions FROM pg_user_mappings WHERE srvname = %s", server)
        address = {
            key: value for key, value in options_of(coordinator, server).items() if key not in WRAPPER_OPTIONS
        }
        try:
            shard = Session("a former shard", address | dict(option.split("=", 1) for option in login))
            shard.run(f"DROP SCHEMA IF EXISTS {server} CASCADE")
            shard.connection.close()
        except Refusal as refusal:
            print(f"warning: the unused schema {server} is left on {refusal}", file=sys.stderr)
            print(
                f"If it is gone for good, run on the coordinator: DROP SERVER {server} CASCADE",
                file=sys.stderr,
            )
        else:
            coordinator.run(f"DROP SERVER {server} CASCADE")


def held_servers(coordinator: Session, sessions: list[Session]) -> list[str] | None:
    """The foreign server of each session, if the sessions are just the shards that the index has."""
    current = foreign_servers(coordinator, in_use=True)
    query = "SELECT nspname FROM pg_namespace WHERE nspname = ANY (%s)"
    held = [[name for (name,) in session.run(query, current)] for session in sessions]
    if sorted(held) != [[name] for name in sorted(current)]:
        return None
    return [name for (name,) in held]


def spread(index: Parameters, shards: list[Parameters]) -> None:
    coordinator = Session("the coordinator", index)
    enter_index(coordinator)
    sessions = [Session(f"shard {number}", shard) for number, shard in enumerate(shards, 1)]
    if servers := held_servers(coordinator, sessions):
        with coordinator.transaction():
            for server, shard in zip(servers, shards, strict=True):
                set_address(coordinator, server, shard)
            try_shards(coordinator, "pages")
        print("The index has these shards already. Their addresses and passwords are now as given.")
    else:
        drop_unused(coordinator)
        run = secrets.token_hex(6)
        servers = [f"{PREFIX}{run}_{position}" for position in range(len(shards))]
        # The servers come first, so that the next run finds whatever this one leaves on the shards.
        with coordinator.transaction():
            for server, shard in zip(servers, shards, strict=True):
                coordinator.run(f"CREATE SERVER {server} FOREIGN DATA WRAPPER postgres_fdw")
                set_address(coordinator, server, shard)
        for server, session in zip(servers, sessions, strict=True):
            make_shard_tables(coordinator, session, server)
        move_rows(coordinator, servers)
        print(f"The index now has {len(shards)} {'shard' if len(shards) == 1 else 'shards'}.")
    drop_unused(coordinator)


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shards", metavar="SHARDS")
    parser.add_argument(
        "--db",
        metavar="URL",
        default=os.environ.get("REPRISE_DB"),
        help="the index, by default $REPRISE_DB; its password belongs there or in libpq's password file",
    )
    arguments, others = parser.parse_known_args()
    if others or not arguments.db:
        parser.error("give --db URL, and one file that lists the shards")
    # Python would not act on it before a long copy has ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        spread(parse_url(arguments.db, "--db"), read_shards(arguments.shards))
    except Refusal as refusal:
        sys.exit(f"{parser.prog}: {refusal}")


if __name__ == "__main__":
    main()
