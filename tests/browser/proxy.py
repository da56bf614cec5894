"""A proxy on loopback that makes our own server seem far away."""

import asyncio
import threading
from contextlib import suppress
from urllib.parse import urlsplit


class Proxy:
    """Delays every byte by `delay` seconds each way. While `is_cut`, it holds them all back."""

    def __init__(self, url, delay):
        self.port, self.delay, self.is_cut = urlsplit(url).port, delay, False

    def __enter__(self):
        ready = threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve(ready)))
        self._thread.start()
        ready.wait()
        return self

    def __exit__(self, *_):
        self._loop.call_soon_threadsafe(self._stop.set)
        self._thread.join()

    async def _serve(self, ready):
        self._loop, self._stop = asyncio.get_running_loop(), asyncio.Event()
        server = await asyncio.start_server(self._join, "127.0.0.1", 0)
        self.url = f"http://127.0.0.1:{server.sockets[0].getsockname()[1]}/"
        ready.set()
        await self._stop.wait()
        server.close()

    async def _join(self, from_browser, to_browser):
        with suppress(OSError, asyncio.CancelledError):
            from_server, to_server = await asyncio.open_connection("127.0.0.1", self.port)
            await asyncio.gather(
                self._carry(from_browser, to_server), self._carry(from_server, to_browser)
            )

    async def _carry(self, reader, writer):
        on_the_way = asyncio.Queue()

        async def read():
            with suppress(OSError):
                while data := await reader.read(1 << 16):
                    on_the_way.put_nowait((self._loop.time() + self.delay, data))
            on_the_way.put_nowait(None)

        reading = asyncio.create_task(read())
        try:
            while item := await on_the_way.get():
                await asyncio.sleep(item[0] - self._loop.time())
                while self.is_cut:
                    await asyncio.sleep(0.02)
                writer.write(item[1])
                await writer.drain()
        finally:
            reading.cancel()
            writer.close()
