#!/usr/bin/python3
"""Compares two builds of the tailfit command, and prints Markdown tables.

    Tools/Benchmarks/compare_builds.py PEER [--tailfit build/bin/tailfit] [--only fit|match]

It measures the time of a default fit, and the peak memory of `match --dry` at 192 kHz. The builds
take turns, so that both meet the same load. Link them in the same way: loading shared libraries
adds about a tenth to a fit.

It makes its own audio, and also fits the measured rooms in $TAILFIT_SHARED or ../shared if they are
there. It needs Linux, NumPy, SciPy and soundfile.
"""

import argparse
import collections
import multiprocessing
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile
from scipy import signal

ROOT = Path(__file__).resolve().parents[2]
MATCH_RATE = 192000

# Rate, channels and decay time.
MADE_ROOMS = [
    (44100, 1, 0.4),
    (48000, 2, 0.5),
    (44100, 2, 1.2),
    (48000, 2, 2.5),
    (48000, 4, 1.5),
    (96000, 2, 2),
    (48000, 2, 6),
]

# Name, seconds, decay time, channels of the recording and channels of the dry take.
PAIRS = [
    ("Mono, 30 s", 30, 1, 1, 1),
    ("Stereo, 130 s, decay of 8 s", 130, 8, 2, 2),
    ("16 tracks, 30 s", 30, 1, 16, 1),
]

Cost = collections.namedtuple("Cost", "cpu wall megabytes")


def run(*command):
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen(command, stdout=log, stderr=log)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        if child.returncode != 0:
            log.seek(0)
            sys.exit(f"{' '.join(map(str, command))} failed: {log.read().decode()}")
    return Cost(usage.ru_utime + usage.ru_stime, wall, usage.ru_maxrss * 1024 / 1e6)


def apart(function, *arguments):
    """Makes audio in another process, since a child's peak memory starts at its parent's."""
    process = multiprocessing.Process(target=function, args=arguments)
    process.start()
    process.join()
    if process.exitcode != 0:
        sys.exit("could not make the audio")


def response(random, rate, t60):
    """A direct sound and decaying noise, whose treble dies away sooner."""
    seconds = np.arange(round(1.3 * t60 * rate)) / rate
    noise = random.standard_normal(len(seconds))
    bass = signal.sosfilt(signal.butter(2, 3000, fs=rate, output="sos"), noise)
    tail = bass * 1e-3 ** (seconds / t60) + (noise - bass) * 1e-3 ** (2 * seconds / t60)
    tail /= np.linalg.norm(tail)
    tail[0] = 0.7
    return tail


def write_room(path, rate, channels, t60):
    random = np.random.default_rng(1)
    room = np.stack([response(random, rate, t60) for _ in range(channels)], axis=1)
    soundfile.write(path, room + 3e-6 * random.standard_normal(room.shape), rate, "PCM_24")


def write_pair(wet_path, dry_path, seconds, t60, wet_channels, dry_channels):
    """Bursts of noise in a room, made at a quarter of the rate."""
    random, rate = np.random.default_rng(2), MATCH_RATE // 4
    dry = np.zeros(seconds * rate)
    for start in np.arange(0.2, seconds - 1, 0.6):
        length = round(random.uniform(0.05, 0.3) * rate)
        burst = signal.lfilter([1], [1, -random.uniform(0.5, 0.95)], random.standard_normal(length))
        dry[round(start * rate) :][:length] = burst * signal.windows.tukey(length, 0.2)

    def write(path, tracks):
        raised = np.stack([signal.resample_poly(track.astype("f"), 4, 1) for track in tracks], 1)
        soundfile.write(path, raised * (0.5 / np.abs(raised).max()), MATCH_RATE, "PCM_24")

    wet = [
        signal.oaconvolve(dry, response(random, rate, t60))[: len(dry)]
        + 1e-3 * random.standard_normal(len(dry))
        for _ in range(wet_channels)
    ]
    write(wet_path, wet)
    write(dry_path, [dry] * dry_channels)


def compare_fits(builds, work, repeats):
    made = [work / f"room{n}.wav" for n in range(len(MADE_ROOMS))]
    for path, room in zip(made, MADE_ROOMS):
        apart(write_room, path, *room)
    shared = Path(os.environ.get("TAILFIT_SHARED", ROOT.parent / "shared")) / "rooms"
    measured = sorted(
        path
        for folder in ("measured", "everyday")
        for path in (shared / folder).glob("*")
        if path.suffix in (".wav", ".flac")
    )

    print(
        "| A default fit, over the peer's | CPU, total | CPU, median | CPU, worst "
        "| Wall, total | Wall, median |\n|---|---|---|---|---|---|"
    )
    for name, rooms in (("simulated", made), ("measured", measured)):
        if not rooms:
            continue
        costs = []
        for room in rooms:
            turns = [
                [
                    run(build, "fit", room, "-o", work / f"{n}.tailfit")
                    for n, build in enumerate(builds)
                ]
                for _ in range(repeats)
            ]
            costs.append(np.min(turns, axis=0))
        ours, peers = np.moveaxis(costs, 1, 0)
        totals, ratios = ours.sum(axis=0) / peers.sum(axis=0), ours / peers
        cells = [
            totals[0],
            statistics.median(ratios[:, 0]),
            max(ratios[:, 0]),
            totals[1],
            statistics.median(ratios[:, 1]),
        ]
        print(f"| {len(rooms)} {name} rooms | " + " | ".join(f"{x:.2f}" for x in cells) + " |")


def compare_matches(builds, work):
    print(
        "| `match --dry` at 192 kHz | Peak memory | The peer's | Ratio | CPU, over the peer's |\n"
        "|---|---|---|---|---|"
    )
    wet, dry = work / "wet.wav", work / "dry.wav"
    for name, *pair in PAIRS:
        apart(write_pair, wet, dry, *pair)
        ours, peers = (
            run(build, "match", wet, "--dry", dry, "-o", work / f"{n}.tailfit")
            for n, build in enumerate(builds)
        )
        print(
            f"| {name} | {ours.megabytes:.0f} MB | {peers.megabytes:.0f} MB "
            f"| {ours.megabytes / peers.megabytes:.2f} | {ours.cpu / peers.cpu:.2f} |"
        )


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("peer", type=Path, help="the build to compare with")
    parser.add_argument("--tailfit", type=Path, default=ROOT / "build/bin/tailfit")
    parser.add_argument("--only", choices=("fit", "match"))
    parser.add_argument("--repeats", type=int, default=3, help="of each fit; the quickest counts")
    options = parser.parse_args()
    builds = [options.tailfit.resolve(), options.peer.resolve()]
    with tempfile.TemporaryDirectory() as work:
        if options.only != "match":
            compare_fits(builds, Path(work), options.repeats)
            print()
        if options.only != "fit":
            compare_matches(builds, Path(work))


if __name__ == "__main__":
    main()
