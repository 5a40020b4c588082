"""From `--scheduler ADDRESS` to a Dask client."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_SECONDS_TO_CONNECT = 10
_SECONDS_TO_CLOSE = 0.5
_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[\da-fA-F:.]+\]):(\d{1,5})")


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """None without an address."""
    if address is None:
        yield None
        return
    client = _client(address)
    try:
        yield client
    finally:
        with suppress(OSError):
            client.close(timeout=_SECONDS_TO_CLOSE)


def _client(address: str) -> Any:
    if not (match := _ADDRESS.fullmatch(address)) or not 0 < int(match[1]) < 2**16:
        raise ValueError(f"--scheduler is {address!r}; give the address that `dask scheduler` prints: tcp://HOST:PORT")
    try:
        from distributed import Client, Security
    except ImportError:
        raise ValueError('--scheduler needs Dask; install the extra `cluster`: pip install ".[cluster]"') from None
    for name in ("distributed", "distributed.client", "tornado.application"):  # tracebacks of what we say in a line
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    if address.startswith("tls") and not Security().get_connection_args("client")["ssl_context"]:
        raise ValueError(f"{address} needs certificates; name them in Dask's configuration, distributed.comm.tls")
    try:
        return Client(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False)
    except OSError:
        raise ValueError(
            f"no scheduler answers at {address}; start one with `dask scheduler`, or leave out --scheduler"
        ) from None
    except RuntimeError as error:  # as when Dask's configuration demands encryption
        raise ValueError(f"cannot connect to {address}: {error}") from None
