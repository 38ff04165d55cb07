"""Prints the tables of speed and of T30 in docs/reference/training-rooms.md.

    PYTHONPATH=build/python python3 Tools/Benchmarks/Python/speed.py

It needs pyroomacoustics. Each response is of a new room, at 16 kHz, on one core. The programs take
turns, and the time is the processor's, so other work on the machine disturbs the ratios little.
"""

import functools
import time

import numpy as np
import pyroomacoustics as pra

import tailfit

RATE = 16000
T60 = 0.5
ROUNDS = 7
ROOMS = ["Office", "Meeting Room", "Lecture Room", "Living Room", "Hotel Room", "Coffee Shop"]


@functools.cache
def geometry(seed):
    """Returns a size within 10% of 6 x 5 x 3 m, and places for the source and the listener."""
    random = np.random.default_rng(seed)
    size = np.array([6, 5, 3]) * random.uniform(0.9, 1.1, 3)
    source, listener = (
        size * (at + random.uniform(-0.1, 0.1, 3)) for at in ([0.7, 0.6, 0.5], 0.35)
    )
    return size, source, listener


def circle(count):
    angles = 2 * np.pi * np.arange(count) / count
    return 0.1 * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])


def with_pyroomacoustics(seed, mics, t60=T60):
    size, source, listener = geometry(seed)
    absorption, order = pra.inverse_sabine(t60, size)
    room = pra.ShoeBox(size, fs=RATE, materials=pra.Material(absorption), max_order=order)
    room.add_source(source)
    room.add_microphone_array((listener + (np.zeros((1, 3)) if mics is None else mics)).T)
    room.compute_rir()
    return room.rir[0][0]


def with_design(seed, mics, t60=T60):
    size, source, listener = geometry(seed)
    room = tailfit.design(size, t60, source=source, listener=listener)
    return room.draw(seed, rate=RATE, mics=mics)[0]


def seconds_each(make, seeds):
    for seed in seeds:
        geometry(seed)
    start = time.process_time()
    for seed in seeds:
        make(seed)
    return (time.process_time() - start) / len(seeds)


def print_speeds(mics):
    rooms = tailfit.TrainingRooms(ROOMS, t60=T60, mics=mics)
    makers = {
        "pyroomacoustics": (lambda seed: with_pyroomacoustics(seed, mics), 1),
        "`design` and `draw`": (lambda seed: with_design(seed, mics), 30),
        "`TrainingRooms`": (rooms, 30),
        "`TrainingRooms`, and its labels": (lambda seed: rooms(seed).labels, 30),
    }
    times = {name: [] for name in makers}
    for turn in range(ROUNDS):
        for name, (make, count) in makers.items():
            times[name].append(seconds_each(make, range(turn * count, (turn + 1) * count)))

    for name, seconds in times.items():
        ratio = np.median(np.divide(times["pyroomacoustics"], seconds))
        count = 1 if mics is None else len(mics)
        print(f"| {count} | {name} | {1000 * np.median(seconds):.1f} ms | {ratio:.0f} |")


def t30_of(response):
    """ISO 3382-1: a line through Schroeder's curve from -5 to -35 dB."""
    energies = np.trim_zeros(response.astype(float)) ** 2
    levels = 10 * np.log10(np.cumsum(energies[::-1])[::-1] / energies.sum())
    used = np.flatnonzero((levels <= -5) & (levels >= -35))
    return -60 / np.polyfit(used / RATE, levels[used], 1)[0]


def worst_miss(responses, t60):
    misses = [t30_of(response) / t60 - 1 for response in responses]
    return f"{100 * max(misses, key=abs):+.1f}%"


def print_decay_times():
    print("| T60 asked for | `design` and `draw` | `TrainingRooms` | pyroomacoustics |")
    print("|---|--:|--:|--:|")
    for t60 in (0.2, 0.5, 1, 2):
        rooms = tailfit.TrainingRooms(ROOMS, t60=t60)
        designed = worst_miss((with_design(seed, None, t60) for seed in range(50)), t60)
        varied = worst_miss((rooms(seed).response[0] for seed in range(50)), t60)
        peer = "not run"
        if t60 <= 1:
            peer = worst_miss((with_pyroomacoustics(seed, None, t60) for seed in range(3)), t60)
        print(f"| {t60} s | {designed} | {varied} | {peer} |")


def main():
    pra.constants.set("num_threads", 1)
    print(f"pyroomacoustics {pra.__version__}\n")
    print("| Microphones | Made by | Each room | Times as fast |\n|--:|---|--:|--:|")
    print_speeds(None)
    print_speeds(circle(8))
    print()
    print_decay_times()


if __name__ == "__main__":
    main()
