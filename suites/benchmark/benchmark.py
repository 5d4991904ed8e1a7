# SPDX-License-Identifier: GPL-3.0-or-later
"""benchmark.py BUILD: times a full check against sigrok-cli merely loading the same file."""
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

RUNS = 9
# Name, traffic, seconds, suffix, module, bus
WORKLOADS = [
    ("SPI, 10 s", "spi", "10", "sr", "NHD-1.5", "spi4"),
    ("SPI, 100 s", "spi", "100", "sr", "NHD-1.5", "spi4"),
    ("SPI at 3.93 MHz, 10 s", "drifting", "10", "sr", "NHD-1.5", "spi4"),
    ("I2C, 10 s", "i2c", "10", "sr", "NHD-C", "i2c"),
    ("8080, 10 s", "8080", "10", "sr", "NHD-5.5", "8080"),
    ("Mostly idle SPI, 10 s", "idle", "10", "sr", "NHD-1.5", "spi4"),
    ("SPI as VCD, 1 s", "spi", "1", "vcd", "NHD-1.5", "spi4"),
    ("SPI as CSV, 1 s", "spi", "1", "csv", "NHD-1.5", "spi4"),
]


def measure(command: list[str]) -> tuple[float, float]:
    """The median wall time in seconds, and the peak memory in MB."""
    times, peak = [], 0.0
    for _ in range(RUNS):
        began = time.perf_counter()
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        times.append(time.perf_counter() - began)
        peak = max(peak, usage.ru_maxrss / 1024)
        # At 24 MS/s a 250 ns clock cannot be told from a 220 ns one, so 3 is the right answer.
        if os.waitstatus_to_exitcode(status) not in (0, 3):
            sys.exit(f"{' '.join(command)} failed")
    return statistics.median(times), peak


def recompress(path: str) -> None:
    """Deflates a session file as sigrok does, with zlib, and not at our recorder's fast level."""
    os.rename(path, path + ".fast")
    with zipfile.ZipFile(path + ".fast") as source:
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                target.writestr(name, source.read(name))


def main(build: Path) -> None:
    print("| Workload | File | check | sigrok-cli load | Ratio | Peak memory |")
    print("|---|---|---|---|---|---|")
    for name, traffic, seconds, suffix, module, bus in WORKLOADS:
        with tempfile.TemporaryDirectory() as folder:
            path = f"{folder}/capture.{suffix}"
            subprocess.run([build / "suites/workload", traffic, seconds, path], check=True)
            if suffix == "sr":
                recompress(path)
            size = os.path.getsize(path) / 1e6
            ours, peak = measure([str(build / "panelproof"), "check", path, "--module", module,
                                  "--bus", bus, "--out", folder])
            against = f"not run | {size / ours:.0f} MB/s"
            if suffix == "sr":
                theirs, _ = measure(["sigrok-cli", "-i", path, "-O", "null"])
                against = f"{theirs:.3f} s | {ours / theirs:.2f}"
            print(f"| {name} | {size:.1f} MB | {ours:.3f} s | {against} | {peak:.0f} MB |",
                  flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
