"""Clients that write and read through several servers at once, and remember what they were told."""

import collections
import itertools
import random
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
from harness import prose, wait_until

# What a call may end with while something is down or frozen.
OUTAGE = ("UNAVAILABLE", "DEADLINE_EXCEEDED")
ABSENT = None


class Workload:
    """From `with` on, each writer puts, replaces and deletes documents of its own through one server, and
    reads the change back through another. A document's text is that of its version, which is unique."""

    def __init__(self, api, clients, seed=1, writers=3, pause=0.05):
        self.api, self.clients, self.seed, self.pause = api, clients, seed, pause
        self.writers = writers
        self.ending = threading.Event()
        self.lock = threading.Lock()
        # The versions that each id may have: one after an acknowledged write, two after a failed one.
        self.possible = {}
        # The ids of equal texts that were put with skip_if_similar.
        self.rivals = []
        self.acknowledged = [0] * len(clients)
        self.failures = collections.Counter()

    def __enter__(self):
        self.pool = ThreadPoolExecutor(self.writers + len(self.clients))
        self.runs = [self.pool.submit(self._write, number) for number in range(self.writers)]
        return self

    def __exit__(self, *_):
        self.ending.set()
        for run in self.runs:
            run.result()
        self.pool.shutdown()

    def await_writes(self, count=3, servers=None):
        """Waits until each of those servers, or of all, has acknowledged that many more."""
        goals = {at: self.acknowledged[at] + count for at in servers or range(len(self.clients))}

        def reached():
            for run in self.runs:
                if run.done():
                    run.result()
            return all(self.acknowledged[at] >= goal for at, goal in goals.items())

        wait_until(reached, seconds=180)

    def check(self, client):
        """Compares all that the index holds with all that was acknowledged. Returns how many it holds."""
        stored, token = {}, ""
        while True:
            page = client.ListDocuments(with_text=True, page_token=token)
            stored |= {each.id: each.text for each in page.documents}
            if not (token := page.next_page_token):
                break
        assert stored.keys() <= self.possible.keys(), "an id that nobody put"
        wrong = [
            name for name, versions in self.possible.items() if stored.get(name) not in map(text_of, versions)
        ]
        assert wrong == [], "an acknowledged write is lost"
        assert [names for names in self.rivals if sum(name in stored for name in names) > 1] == []
        names = list(stored)
        for start in range(0, len(names), 200):
            batch = names[start : start + 200]
            requests = [
                self.api.FindSimilarRequest(document=self.api.Document(text=stored[name])) for name in batch
            ]
            responses = client.BatchFindSimilar(requests=requests).responses
            assert [[match.id for match in each.matches] for each in responses] == [[name] for name in batch]
        assert client.GetStats().documents == len(stored)
        report = client.VerifyCollection()
        assert report.ok, report.problems
        return len(stored)

    def _write(self, number):
        rng = random.Random(f"{self.seed} {number}")
        fresh = (f"{number}-{count}" for count in itertools.count())
        # A call that failed may still take effect later, so its ids never come back here.
        changeable = []
        while not self.ending.wait(rng.uniform(0, 2 * self.pause)):
            kind = rng.choices(["add", "replace", "delete", "race"], [5, 2, 1, 1])[0]
            if kind == "race":
                self._race([next(fresh) for _ in self.clients])
                continue
            size = rng.randint(1, 8)
            if kind == "add" or len(changeable) < size:
                kind, names = "add", [next(fresh) for _ in range(size)]
            else:
                names = [changeable.pop(rng.randrange(len(changeable))) for _ in range(size)]
            changes = {name: ABSENT if kind == "delete" else next(fresh) for name in names}
            (old,) = self.possible.get(names[0], {ABSENT})
            at = rng.randrange(len(self.clients))
            other = (at + 1) % len(self.clients)
            if self._change(at, changes):
                changeable += names
                self._read_back(other, names[0], old, changes[names[0]])
            elif rng.random() < 0.5:
                self._change(other, changes)

    def _change(self, at, changes):
        for name, version in changes.items():
            self.possible.setdefault(name, {ABSENT}).add(version)
        if ABSENT in changes.values():
            response = self._call(at, "DeleteDocuments", ids=changes)
        else:
            documents = [
                self.api.Document(id=name, text=text_of(version)) for name, version in changes.items()
            ]
            response = self._call(at, "PutDocuments", documents=documents)
            assert response is None or not response.rejected
        if response is None:
            return False
        self.possible.update({name: {version} for name, version in changes.items()})
        with self.lock:
            self.acknowledged[at] += 1
        return True

    def _read_back(self, at, name, old, new):
        for version, expected in ((new, [name]), (old, [])):
            if version is not ABSENT:
                response = self._call(at, "FindSimilar", document=self.api.Document(text=text_of(version)))
                assert response is None or [match.id for match in response.matches] == expected, (
                    name,
                    version,
                )

    def _race(self, names):
        version = names[0]
        self.rivals.append(names)
        self.possible.update({name: {ABSENT, version} for name in names})

        def put(at):
            document = self.api.Document(id=names[at], text=text_of(version))
            response = self._call(at, "PutDocument", document=document, skip_if_similar=0.8)
            if response is not None:
                self.possible[names[at]] = {version if response.stored else ABSENT}
                # The writer was told that its rival is there, so that must stay too.
                for match in response.matches:
                    self.possible[match.id] = {version}
                return response.stored

        outcomes = list(self.pool.map(put, range(len(names))))
        assert outcomes.count(True) == 1 or (None in outcomes and True not in outcomes), (names, outcomes)

    def _call(self, at, method, **fields):
        """The response, or None in an outage."""
        try:
            return getattr(self.clients[at], method)(**fields)
        except grpc.RpcError as error:
            assert error.code().name in OUTAGE, f"{method}: {error.code().name}: {error.details()}"
            with self.lock:
                self.failures[error.code().name] += 1
            return None


def text_of(version):
    return ABSENT if version is ABSENT else prose(version, words=60)
