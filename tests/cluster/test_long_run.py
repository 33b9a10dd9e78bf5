"""Seeded faults under load, and then a check of every acknowledged write. It takes about 25 minutes.

REPRISE_LONG_TESTS=1 turns it on, REPRISE_TEST_SEED picks other faults, and `pytest -s` shows them.
"""

import os
import random
import signal
import time

import pytest
from cluster import Cluster
from harness import wait_until
from network import Network
from processes import freeze_family, send, wait_for
from workload import Workload

FAULTS = 50


class Faults:
    """Each method breaks something, leaves it so for a while, and mends it."""

    def __init__(self, cluster, network, rng):
        self.cluster, self.network, self.rng = cluster, network, rng

    def linger(self):
        """For less, or for more, than the timeouts of a lock, a lease and a silent server."""
        time.sleep(self.rng.choice([1, 3, 6, 12, 18, 28]))

    def restart(self, part):
        part.kill()
        self.linger()
        part.start()

    def fail_over(self, database):
        replicas = self.cluster.replica_sets[database]
        old = replicas.primary()
        old.kill()
        assert replicas.primary() is not old
        old.start()

    def cut(self, chosen):
        with self.network.cut(chosen):
            self.linger()

    def kill_primary(self):
        self.fail_over("db")

    def restart_primary(self):
        self.restart(self.cluster.primary())

    def freeze_primary(self):
        """Its whole machine. It wakes after the failover, and for a moment takes itself for the primary."""
        replicas = self.cluster.replica_sets["db"]
        old = replicas.primary()
        family = freeze_family(old.process)
        try:
            wait_for(
                lambda: any(each is not old and each.is_primary() for each in replicas.members), "a failover"
            )
            self.linger()
        finally:
            send(family, signal.SIGCONT)
        wait_for(lambda: not old.is_primary(), "the old primary to step down")

    def kill_standby(self):
        replicas = self.cluster.replica_sets[self.rng.choice(["db", "shard1"])]
        primary = replicas.primary()
        self.restart(self.rng.choice([member for member in replicas.members if member is not primary]))

    def kill_shard(self):
        self.restart(self.cluster.primary(self.rng.choice(["shard2", "shard3"])))

    def kill_primary_of_shard(self):
        self.fail_over("shard1")

    def kill_server(self):
        self.restart(self.rng.choice(self.cluster.servers))

    def freeze_server(self):
        process = self.rng.choice(self.cluster.servers).process
        process.send_signal(signal.SIGSTOP)
        self.linger()
        process.send_signal(signal.SIGCONT)

    def cut_off_server(self):
        name = self.rng.choice(self.cluster.servers).name
        self.cut(lambda source, _: source == name)

    def cut_off_shard(self):
        name = self.rng.choice(["shard1", "shard2", "shard3"])
        self.cut(lambda source, target: source == "db" and target.startswith(name))

    def cut_replication(self):
        name = self.cluster.primary(self.rng.choice(["db", "shard1"])).name
        self.cut(lambda source, target: (source, target) == ("standby", name))

    def cut_primary_from_its_peers(self):
        """The servers still reach it, and it the shards, until Patroni has replaced it."""
        self.isolate(lambda source: not source.startswith("server"))

    def cut_off_primary(self):
        self.isolate(lambda _: True)

    def isolate(self, is_cut_off):
        replicas = self.cluster.replica_sets["db"]
        old = replicas.primary()
        with self.network.cut(
            lambda source, target: source == old.name or (target == old.name and is_cut_off(source))
        ):
            wait_for(lambda: replicas.primary() is not old, "a failover")
            time.sleep(3)

    ALL = (
        kill_primary,
        restart_primary,
        freeze_primary,
        kill_standby,
        kill_shard,
        kill_primary_of_shard,
        kill_server,
        freeze_server,
        cut_off_server,
        cut_off_shard,
        cut_replication,
        cut_primary_from_its_peers,
        cut_off_primary,
    )


@pytest.mark.skipif(not os.environ.get("REPRISE_LONG_TESTS"), reason="REPRISE_LONG_TESTS is not set")
def test_no_fault_loses_an_acknowledged_write(connect, api):
    seed = int(os.environ.get("REPRISE_TEST_SEED", "1"))
    rng = random.Random(seed)
    plan = [fault for _ in range(FAULTS) for fault in rng.sample(Faults.ALL, len(Faults.ALL))][:FAULTS]
    with Network() as network, Cluster(coordinator=3, shards=[2, 1, 1], route=network.route) as cluster:
        servers = [cluster.serve("--table-size", "10000") for _ in range(2)]
        faults = Faults(cluster, network, rng)
        with Workload(
            api, [connect(server, timeout=40) for server in servers], seed, writers=4, pause=0.25
        ) as load:
            load.await_writes(10)
            for number, fault in enumerate(plan, 1):
                start = time.monotonic()
                print(f"{number:2} {fault.__name__:27}", end="", flush=True)
                fault(faults)
                for replicas in cluster.replica_sets.values():
                    replicas.settle()
                load.await_writes(10)
                seconds = time.monotonic() - start
                print(f"{seconds:3.0f} s, {sum(load.acknowledged)} writes, {dict(load.failures)}")
        assert load.failures
        # The first two answer from what they have cached, and the third from what is stored.
        for server in [*servers, cluster.serve()]:
            client = connect(server, timeout=600)
            wait_until(client.health)
            print(f"{server.name} has all {load.check(client)} documents")
