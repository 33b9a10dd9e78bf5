"""Relays on loopback between the parts of a cluster, which a test can cut."""

import asyncio
import contextlib
import threading


class Network:
    """A cut link is silent: it holds back data, new connections and the end of old ones until it is mended.

    The relay's own kernel still answers TCP keepalives, so only a timeout of the program's can tell.
    """

    def __init__(self):
        self.loop = asyncio.new_event_loop()
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.links = {}
        self.relays = {}
        self.tasks = set()

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        async def close():
            for relay in self.relays.values():
                relay.close()
            for task in self.tasks:
                task.cancel()
            await asyncio.gather(*self.tasks, return_exceptions=True)

        self._run(close())
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
        self.loop.close()

    def route(self, source, target, port):
        """The port by which `source` reaches that port of `target`."""
        if (source, target) not in self.links:
            self.links[source, target] = asyncio.Event()
            self.links[source, target].set()

        def accept(reader, writer):
            task = self.loop.create_task(relay(self.links[source, target], port, reader, writer))
            self.tasks.add(task)
            task.add_done_callback(self.tasks.discard)

        if (source, port) not in self.relays:
            self.relays[source, port] = self._run(asyncio.start_server(accept, "127.0.0.1", 0))
        return self.relays[source, port].sockets[0].getsockname()[1]

    @contextlib.contextmanager
    def cut(self, chosen):
        """Cuts each link for which `chosen(source, target)` holds."""
        links = [is_up for ends, is_up in self.links.items() if chosen(*ends)]
        assert links

        async def each(action):
            for link in links:
                action(link)

        self._run(each(asyncio.Event.clear))
        try:
            yield
        finally:
            self._run(each(asyncio.Event.set))

    def _run(self, coroutine):
        return asyncio.run_coroutine_threadsafe(coroutine, self.loop).result()


async def relay(is_up, port, client_reader, client_writer):
    with contextlib.closing(client_writer), contextlib.suppress(OSError):
        await is_up.wait()
        server_reader, server_writer = await asyncio.open_connection("127.0.0.1", port)
        with contextlib.closing(server_writer):
            await asyncio.gather(
                forward(is_up, client_reader, server_writer), forward(is_up, server_reader, client_writer)
            )


async def forward(is_up, reader, writer):
    with contextlib.suppress(OSError):
        while data := await reader.read(1 << 16):
            await is_up.wait()
            writer.write(data)
            await writer.drain()
    await is_up.wait()
    writer.close()
