"""Time and peak memory of `crosscheck ensemble` as the samples grow tenfold. Needs Linux or macOS.

python benchmarks/scaling.py [FLAGS OF THE COMMAND, such as --species 32 or --workers 1]
"""

import os
import subprocess
import sys
import tempfile
import time

ENSEMBLE = ["full", "--species", "8", "--until", "100"]
FEW, MANY = 1000, (100_000, 1_000_000)
BYTES_IN_RSS = 1 if sys.platform == "darwin" else 1024


def measure(samples: int) -> tuple[float, float]:
    """Seconds and megabytes of the whole command, in a process of its own."""
    with tempfile.TemporaryDirectory() as out, tempfile.TemporaryFile("w+") as log:
        flags = [*ENSEMBLE, *sys.argv[1:], "--samples", str(samples), "--out", out]
        start = time.perf_counter()
        process = subprocess.Popen([sys.executable, "-m", "crosscheck", "ensemble", *flags], stdout=log, stderr=log)
        _, status, usage = os.wait4(process.pid, 0)
        if status:
            log.seek(0)
            sys.exit(log.read())
        return time.perf_counter() - start, usage.ru_maxrss * BYTES_IN_RSS / 1e6


def main() -> None:
    print("crosscheck ensemble", *ENSEMBLE, *sys.argv[1:])
    measure(FEW)  # compiles the kernels, if they are not cached
    fixed, memory = measure(FEW)
    print(f"{'samples':>10} {'seconds':>8} {'µs a further sample':>20} {'peak MB':>8}")
    print(f"{FEW:>10,} {fixed:>8.1f} {'':>20} {memory:>8.0f}", flush=True)
    for samples in MANY:
        seconds, memory = measure(samples)
        each = 1e6 * (seconds - fixed) / (samples - FEW)
        print(f"{samples:>10,} {seconds:>8.1f} {each:>20.1f} {memory:>8.0f}", flush=True)


if __name__ == "__main__":
    main()
