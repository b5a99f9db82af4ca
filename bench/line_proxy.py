"""A TCP proxy on loopback that acts as a line between two organisations, with a round trip and a rate each way.

    python3 bench/line_proxy.py 127.0.0.1:7461 --round-trip-ms 30 --mbit 100

All connections share the rate. TCP's own slow start and losses are not modelled.
"""

import argparse
import contextlib
import ipaddress
import math
import queue
import socket
import threading
import time

Chunks = queue.SimpleQueue[tuple[float, bytes]]


def loopback_address(text: str) -> tuple[str, int]:
    """Reads HOST:PORT. Raises ValueError unless the host is on IPv4 loopback."""
    host, _, port = text.rpartition(":")
    host = "127.0.0.1" if host == "localhost" else host
    if not ipaddress.IPv4Address(host).is_loopback or not 0 <= int(port) <= 65535:
        raise ValueError(f"{text} is not HOST:PORT on loopback")
    return host, int(port)


class LineProxy:
    """Forwards connections at `address` to `target` until it is closed. Use it in a `with` statement."""

    def __init__(
        self,
        target: str,
        round_trip_ms: float,
        listen: str = "127.0.0.1:0",
        mbit: float = math.inf,
        mbit_up: float | None = None,
    ) -> None:
        mbit_up = mbit if mbit_up is None else mbit_up
        if not (mbit > 0 and mbit_up > 0):
            raise ValueError("the rate must be above 0")
        if not 0 <= round_trip_ms <= 60_000:
            raise ValueError("the delay must be from 0 to 60,000 ms")
        self.bytes_up = 0
        """From clients to the target, with the framing of HTTP/2 and TLS."""
        self.bytes_down = 0
        self._target = loopback_address(target)
        self._one_way = round_trip_ms / 2000
        self._seconds_per_byte = {True: 8e-6 / mbit_up, False: 8e-6 / mbit}  # Upwards or not.
        self._busy_until = {True: 0.0, False: 0.0}
        self._lock = threading.Lock()
        self._sockets: set[socket.socket] = set()
        self._listener = socket.create_server(loopback_address(listen))
        self.address = "{}:{}".format(*self._listener.getsockname())
        self._acceptor = threading.Thread(target=self._accept, daemon=True)
        self._acceptor.start()

    def __enter__(self) -> "LineProxy":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops listening, and drops the open connections."""
        with self._lock:
            for end in (self._listener, *self._sockets):
                with contextlib.suppress(OSError):
                    end.shutdown(socket.SHUT_RDWR)
        self._acceptor.join()
        self._listener.close()

    def _accept(self) -> None:
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=self._connect, args=(self._listener.accept()[0],), daemon=True).start()

    def _connect(self, client: socket.socket) -> None:
        time.sleep(2 * self._one_way)  # TCP's handshake, which loopback has answered at once.
        with contextlib.suppress(OSError), client, socket.create_connection(self._target) as server:
            with self._lock:
                self._sockets |= {client, server}
            threads = []
            for source, sink in ((client, server), (server, client)):
                sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                chunks: Chunks = queue.SimpleQueue()
                threads.append(threading.Thread(target=self._take, args=(source, chunks, sink is server), daemon=True))
                threads.append(threading.Thread(target=self._give, args=(sink, chunks), daemon=True))
            for thread in threads:
                thread.start()
            for thread in threads:
                thread.join()
            with self._lock:
                self._sockets -= {client, server}

    def _take(self, source: socket.socket, chunks: Chunks, upwards: bool) -> None:
        with contextlib.suppress(OSError):
            while data := source.recv(1 << 16):
                with self._lock:
                    self.bytes_up += len(data) if upwards else 0
                    self.bytes_down += 0 if upwards else len(data)
                    sent = max(time.monotonic(), self._busy_until[upwards])
                    sent += len(data) * self._seconds_per_byte[upwards]
                    self._busy_until[upwards] = sent
                chunks.put((sent + self._one_way, data))
        chunks.put((time.monotonic() + self._one_way, b""))

    @staticmethod
    def _give(sink: socket.socket, chunks: Chunks) -> None:
        with contextlib.suppress(OSError):
            while True:
                due, data = chunks.get()
                time.sleep(max(due - time.monotonic(), 0))
                if not data:
                    sink.shutdown(socket.SHUT_WR)
                    return
                sink.sendall(data)


def main() -> None:
    parser = argparse.ArgumentParser(description="Forward TCP on loopback, with a round trip and a rate.")
    parser.add_argument("target", help="HOST:PORT of the server")
    parser.add_argument("--round-trip-ms", type=float, default=30, help="the delay to add (default: 30)")
    parser.add_argument("--mbit", type=float, default=math.inf, help="Mbit/s each way (default: no limit)")
    parser.add_argument("--mbit-up", type=float, help="Mbit/s from the client, if that differs")
    parser.add_argument("--listen", default="127.0.0.1:0", help="HOST:PORT for clients (default: a free port)")
    arguments = parser.parse_args()
    try:
        proxy = LineProxy(
            arguments.target, arguments.round_trip_ms, arguments.listen, arguments.mbit, arguments.mbit_up
        )
    except (ValueError, OSError) as error:
        parser.error(str(error))
    with proxy, contextlib.suppress(KeyboardInterrupt):
        print(f"Listening on {proxy.address}", flush=True)
        threading.Event().wait()


if __name__ == "__main__":
    main()
