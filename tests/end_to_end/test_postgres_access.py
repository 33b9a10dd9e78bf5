"""Getting into PostgreSQL: roles, TLS and passwords. Every connection goes to a server of this test's."""

import subprocess
import urllib.error
import urllib.request

import pytest
from harness import prose, wait_until
from postgres_fixtures import Database, Postgres, hand_over, reserved_port
from stock_client import refusal

pytest_plugins = ["postgres_fixtures"]

TEXTS = {f"d{number}": prose(number) for number in range(20)}


@pytest.fixture
def texts(reprise):
    return reprise.write("texts.jsonl", TEXTS)


def test_a_role_that_owns_only_an_empty_schema_can_do_everything(reprise, database, texts):
    role, url = database.add_role()
    database.sql(f"REVOKE TEMPORARY ON DATABASE {database.name} FROM PUBLIC")
    assert "permission denied" in reprise.run("index", texts, "--db", url, status=1).stderr
    database.sql(f"CREATE SCHEMA reprise AUTHORIZATION {role}")
    for command in (["index", texts], ["delete", "d1"], ["reindex"], ["purge"], ["stats"], ["verify"]):
        reprise.run(*command, "--db", url)
    assert len(reprise.json("list", "--db", url)) == len(TEXTS) - 1


def test_a_schema_of_that_name_with_other_tables_is_left_alone(reprise, database, texts):
    database.sql(
        "CREATE SCHEMA reprise AUTHORIZATION reprise; CREATE TABLE reprise.records AS SELECT 7 AS mine"
    )
    reprise.run("index", texts, "--db", database.url, status=1)
    assert database.sql("SELECT count(*) FROM pg_tables WHERE schemaname = 'reprise'") == 1
    assert database.sql("SELECT mine FROM reprise.records") == 7


def test_a_role_that_may_only_read_gets_all_answers(reprise, database, texts):
    reprise.run("index", texts, "--db", database.url)
    role, url = database.add_role()
    assert "permission denied" in reprise.run("list", "--db", url, status=1).stderr
    database.sql(
        f"GRANT USAGE ON SCHEMA reprise TO {role}; GRANT SELECT ON ALL TABLES IN SCHEMA reprise TO {role}"
    )
    essay = reprise.write("essay.txt", TEXTS["d3"])
    for command in (["similar", texts], ["check", essay], ["list"], ["export"], ["collections"], ["verify"]):
        assert reprise.run(*command, "--db", url).stdout == reprise.run(*command, "--db", database.url).stdout
    assert reprise.json("stats", "--db", url)[0]["documents"] == len(TEXTS)
    for command in (["index", essay], ["delete", "d1"], ["drop", "--collection", "default"], ["reindex"]):
        assert "permission denied" in reprise.run(*command, "--db", url, status=1).stderr
    assert database.count("ids") == len(TEXTS)


def test_the_settings_of_a_role_change_no_answer(reprise, database, texts):
    for setting in (
        "search_path = ''",
        "bytea_output = escape",
        "default_transaction_isolation = serializable",
        "standard_conforming_strings = off",
        "client_encoding = SJIS",
        "client_min_messages = debug1",
    ):
        database.sql(f"ALTER DATABASE {database.name} SET {setting}")
    assert reprise.run("index", texts, "--db", database.url).stderr == ""
    reprise.run("index", texts, "--db", "index")
    assert reprise.json("similar", texts, "--db", database.url) == reprise.json(
        "similar", texts, "--db", "index"
    )


def test_the_password_may_come_from_a_file_or_a_variable(reprise, database, texts):
    url, password = database.url_for("reprise", ""), database.server.password
    passwords = reprise.folder / reprise.write("pgpass", f"127.0.0.1:*:{database.name}:reprise:{password}\n")
    passwords.chmod(0o600)
    nowhere = {"PGPASSFILE": "missing", "PGPASSWORD": ""}
    assert "password" in reprise.run("index", texts, "--db", url, env=nowhere, status=1).stderr
    reprise.run("index", texts, "--db", url, env=nowhere | {"PGPASSFILE": str(passwords)})
    reprise.run("get", "d1", "--db", f"{url}?passfile={passwords}", env=nowhere)
    reprise.run("get", "d1", "--db", url, env=nowhere | {"PGPASSWORD": password})
    reprise.run(
        "get", "d1", "--db", f"{url}?password={password}".replace("postgresql:", "postgres:"), env=nowhere
    )


def certificate(folder, name, subject):
    """A certificate that is its own authority."""
    key, cert = folder / f"{name}.key", folder / f"{name}.crt"
    options = "-x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2".split()  # noqa: SIM905
    names = ["-subj", f"/CN={subject}", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(
        ["openssl", "req", *options, *names, "-keyout", key, "-out", cert], check=True, capture_output=True
    )
    return key, cert


def test_tls_checks_both_sides(reprise, texts):
    with Postgres() as server:
        key, cert = certificate(server.folder, "server", "127.0.0.1")
        client_key, client_cert = certificate(server.folder, "client", "reprise")
        server.stop()
        server.settings |= {
            "ssl": "on",
            "ssl_key_file": hand_over(key),
            "ssl_cert_file": cert,
            "ssl_ca_file": client_cert,
        }
        server.set_access(["local all all trust", "hostssl all all 127.0.0.1/32 cert"])
        server.start()
        url = Database(server).url_for("reprise", "")
        client = f"sslcert={client_cert}&sslkey={client_key}"

        reprise.run("index", texts, "--db", f"{url}?sslmode=verify-full&sslrootcert={cert}&{client}")
        for query, cause in {
            f"sslmode=verify-full&sslrootcert={client_cert}&{client}": "certificate verify failed",
            f"sslmode=verify-full&sslrootcert={cert}": "client certificate",
            "sslmode=disable": "no encryption",
        }.items():
            assert cause in reprise.run("list", "--db", f"{url}?{query}", status=1).stderr


# The password is HUNTER and SECRET, with something between them.
FAULTY_URLS = [
    "postgresql://reprise:HUNTERxSECRET@{here}/{name}",
    "postgresql://reprise:HUNTER%40SECRET@{closed}/{name}",
    "postgresql://reprise@{here}/{name}?password=HUNTERxSECRET",
    "postgresql://reprise@{here}/{name}?%70assword=HUNTERxSECRET",
    "postgresql://reprise@{here}/{name}?sslpassword=HUNTERxSECRET&sslmode=require",
    "postgresql://reprise@{here}/{name}?password=HUNTER&SECRET",
    "postgresql://reprise@{here}/{name}?password=HUNTER=SECRET",
    "postgresql://reprise@{here}/{name}?password=HUNTER@SECRET",
    "postgresql://reprise:HUNTERxSECRET@{here}/{name}?unknown=1",
    "postgresql://reprise:HUNTERxSECRET@[::1/{name}",
    "postgresql://reprise:HUNTERxSECRET@127.0.0.1:port/{name}",
    *(
        f"postgresql://reprise:HUNTER{between}SECRET@{{here}}/{{name}}"
        for between in ("@", "/", "?", "#", ":", "%zz", "%00", " ", ",", "\n")
    ),
    "postgresql://reprise:HUNTERxSECRET/{name}",
    "postgres://reprise:HUNTERxSECRET@{here}/{name}",
    "postgresql:/reprise:HUNTERxSECRET@{here}/{name}",
    "POSTGRESQL://reprise:HUNTERxSECRET@{here}/{name}",
    "postgresql+psycopg2://reprise:HUNTERxSECRET@{here}/{name}",
    "jdbc:postgresql://{here}/{name}?user=reprise&password=HUNTERxSECRET",
]


@pytest.fixture(scope="module")
def nowhere(postgres):
    """What FAULTY_URLS need, and variables that keep libpq here, whatever it takes for the host."""
    with reserved_port() as closed:
        places = {
            "here": f"127.0.0.1:{postgres.port}",
            "closed": f"127.0.0.1:{closed}",
            "name": Database(postgres).name,
        }
        yield places, {"PGHOSTADDR": "127.0.0.1", "PGPORT": str(closed)}


def assert_no_password(reprise, result):
    names = " ".join(str(path.relative_to(reprise.folder)) for path in reprise.folder.rglob("*"))
    assert result.returncode in (1, 2) and result.stderr
    for part in ("hunter", "secret"):
        assert part not in (result.stdout + result.stderr + names).lower()


@pytest.mark.parametrize("url", FAULTY_URLS)
def test_a_faulty_url_is_refused_without_its_password(reprise, texts, nowhere, url):
    places, env = nowhere
    for command in (["index", texts], ["list"]):
        assert_no_password(reprise, reprise.run(*command, "--db", url.format(**places), env=env, status=None))


@pytest.mark.parametrize(
    "command",
    [
        "serve --listen 127.0.0.1:0 --db URL",
        "copy --db index --to URL",
        "copy --db URL --to other",
        "copy --db URL --to URL",
        "backup saved --db URL",
        "restore saved --db URL",
        "dedup texts.jsonl --db URL",
        "check texts.jsonl --db URL",
        "list URL",
        "list --bd URL",
        "list --db URL --db URL",
        "list --db=URL --format nothing",
    ],
)
def test_no_command_repeats_a_password(reprise, texts, nowhere, command):
    places, env = nowhere
    reprise.run("index", texts, "--db", "index")
    arguments = command.replace("URL", FAULTY_URLS[0].format(**places)).split()
    assert_no_password(reprise, reprise.run(*arguments, env=env, status=None))


def test_a_server_logs_and_tells_no_password(database, serve, connect, api):
    role, url = database.add_role()
    database.sql(f"CREATE SCHEMA reprise AUTHORIZATION {role}")
    server = serve("--log-level", "debug", "--http", "127.0.0.1:0", db=url)
    client = connect(server)
    document = api.Document(id="a", text=prose(1))
    client.PutDocument(document=document)

    def page(path):
        try:
            return (
                urllib.request.build_opener(urllib.request.ProxyHandler({}))
                .open(f"http://{server.http}{path}")
                .read()
                .decode()
            )
        except urllib.error.HTTPError as error:
            return error.read().decode()

    database.sql(f"ALTER ROLE {role} PASSWORD 'another'")
    database.sql(f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE usename = '{role}'")
    wait_until(lambda: not client.health())
    code, message = refusal(client.FindSimilar, document=document)
    assert code == "UNAVAILABLE"
    told = message + page("/healthz") + page("/metrics")
    database.sql(f"ALTER ROLE {role} PASSWORD '{database.server.password}'")
    wait_until(client.health)
    assert client.FindSimilar(document=document).matches
    server.stop()
    log = server.log_path.read_text()
    assert "password authentication failed" in log
    assert database.server.password not in log + told
