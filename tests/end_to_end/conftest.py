import pytest
import stock_client
from harness import Program, Server


@pytest.fixture
def reprise(tmp_path):
    return Program(tmp_path)


@pytest.fixture
def serve(tmp_path):
    """Starts servers, and stops them after the test."""
    servers = []

    def start(*arguments, **options):
        servers.append(Server(tmp_path, *arguments, **options))
        return servers[-1]

    yield start
    for server in servers:
        server.stop()


@pytest.fixture(params=["db", "server"])
def target(request, serve):
    """The TARGET arguments, each way in turn."""
    return ["--db", "index"] if request.param == "db" else ["--server", serve().address]


@pytest.fixture(scope="session")
def api(tmp_path_factory):
    return stock_client.generate(tmp_path_factory.mktemp("generated"))


@pytest.fixture
def connect(api):
    """Makes stock clients of a server, and closes them after the test."""
    clients = []

    def make(server, **options):
        clients.append(stock_client.Client(api, server.address, **options))
        return clients[-1]

    yield make
    for client in clients:
        client.channel.close()
