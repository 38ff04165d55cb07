"""Prints the table of coverage in docs/reference/training-rooms.md.

    PYTHONPATH=build/python python3 Tools/Benchmarks/Python/held_out.py ../shared/rooms CACHE

It needs pyroomacoustics and soundfile. Each venue is held out in turn. For each of its responses,
this finds the nearest of a set of simulated ones, by T30, C50 and direct ratio in octaves. Fits and
shoeboxes are kept in the cache folder, since they take minutes.
"""

import argparse
import json
import re
import warnings
from pathlib import Path

import numpy as np
import pyroomacoustics as pra
import soundfile
from scipy.signal import resample_poly

import tailfit

RATE = 16000
OCTAVES_HZ = (250, 500, 1000, 2000, 4000)

# Image sources are too slow for the larger size.
SET_SIZES = (300, 2000)

# Every set is aimed at this range, and a response is held out only if its T30 lies within it.
T60_RANGE = (0.15, 1.5)

# The steps in which distances count: just-noticeable differences of T30 and clarity (ISO 3382-1),
# and 2 dB of direct ratio.
STEPS = np.array([np.log(1.05), 1, 2])[:, None]

VENUES = r"air_[a-z]+|mardy|openair_maes_howe|openair_st_andrews|old_home|college_house"


def venue_of(file):
    found = re.match(VENUES, file.stem)
    return found[0] if found else file.stem


def values_of(measured):
    """Returns rows of log T30, C50 and direct ratio. A gap is NaN."""
    bands = [band for band in measured["octaves"] if band["hz"] in OCTAVES_HZ]
    rows = np.array([[band[key] for band in bands] for key in ("t30", "c50", "drr")], float)
    rows[0] = np.log(rows[0])
    return rows / STEPS


def measure(response, find_take=False):
    result = tailfit.analyse(response, RATE, thirds=False, roots=False, find_take=find_take)
    return result["channels"][0]


def cached(path, make):
    if not path.exists():
        path.write_text(json.dumps(make()))
    return json.loads(path.read_text())


def fitted(file, cache):
    preset = cache / f"{file.stem}.tailfit"
    if not preset.exists():
        tailfit.fit(file, keep="nothing").save(preset)
    return tailfit.load(preset)


def measured_file(file):
    """The file's own samples, and not a fit's, at the rate of the simulations."""
    samples, rate = soundfile.read(file, always_2d=True)
    return measure(resample_poly(samples[:, 0], RATE, rate), find_take=True)


def geometry(random):
    """Returns sizes from a booth's to a hall's, with two places 0.5 to 8 m apart."""
    length = np.exp(random.uniform(np.log(3), np.log(25)))
    size = np.array(
        [length, length * random.uniform(0.6, 1), 2.2 + length * random.uniform(0, 0.3)]
    )
    while True:
        source, listener = random.uniform(0.5, [*(size[:2] - 0.5), 1.8], (2, 3))
        if 0.5 < np.linalg.norm(source - listener) < 8:
            return size, source, listener


def random_t60(random):
    """As TrainingRooms draws it."""
    return np.exp(random.uniform(*np.log(T60_RANGE)))


def image_source_shoebox(random, by_octave):
    """Walls absorb alike at all frequencies, as is usual, or each by a random curve of its own."""
    size, source, listener = geometry(random)
    absorption, order = pra.inverse_sabine(random_t60(random), size)
    if order > 70:
        raise ValueError("too slow to simulate")

    def material():
        curve = np.exp(random.normal(0.08, 0.15) * np.arange(-3, 4) + random.normal(0, 0.2, 7))
        coefficients = np.minimum(absorption * curve, 0.99).tolist()
        return pra.Material(
            {"coeffs": coefficients, "center_freqs": (125 * 2 ** np.arange(7)).tolist()}
        )

    walls = ("east", "west", "north", "south", "ceiling", "floor")
    materials = {wall: material() for wall in walls} if by_octave else pra.Material(absorption)
    room = pra.ShoeBox(size, fs=RATE, materials=materials, max_order=order, air_absorption=True)
    room.add_source(source).add_microphone(listener).compute_rir()
    return room.rir[0][0]


def designed_shoebox(random):
    size, source, listener = geometry(random)
    room = tailfit.design(size, random_t60(random), source=source, listener=listener)
    return room.draw(rate=RATE)


def shoeboxes(simulate, count):
    """A room that cannot be made, or whose T30 comes out beyond the range, is drawn again."""
    random, results = np.random.default_rng(1), []
    while len(results) < count:
        try:
            result = measure(simulate(random))
        except ValueError:
            continue
        if is_in_range(result):
            results.append(result)
    return results


def is_in_range(measured):
    return T60_RANGE[0] <= (measured["broadband"]["t30"] or 0) <= T60_RANGE[1]


def training_rooms(rooms):
    """Returns the values of new rooms, and the venue of the one room that each takes after."""
    named = [room.named(venue_of(file)) for file, room in rooms.items()]
    training = tailfit.TrainingRooms(named, rate=RATE, t60=T60_RANGE)
    labels = [training(seed).labels for seed in range(2 * max(SET_SIZES))]
    return np.array([values_of(each) for each in labels]), np.array([x["room"] for x in labels])


def distances(real, simulated):
    """Returns the RMS distance to the nearest: in each value alone, and then in all three."""
    squares = np.nan_to_num((simulated - real) ** 2, nan=100)
    known = np.isfinite(real)
    alone = [np.sqrt(squares[:, row, known[row]].mean(axis=1).min()) for row in range(3)]
    return [*alone, np.sqrt(squares[:, known].mean(axis=1).min())]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("rooms", type=Path)
    parser.add_argument("cache", type=Path)
    options = parser.parse_args()
    cache = options.cache
    cache.mkdir(exist_ok=True)
    warnings.simplefilter("ignore")
    pra.constants.set("num_threads", 1)

    small, large = SET_SIZES
    simulators = {
        "Image sources, flat walls": (lambda random: image_source_shoebox(random, False), small),
        "Image sources, walls by octave": (
            lambda random: image_source_shoebox(random, True),
            small,
        ),
        "`design` with a T60": (designed_shoebox, large),
    }
    sets = {
        name: cached(cache / f"shoeboxes-{index}.json", lambda each=each: shoeboxes(*each))
        for index, (name, each) in enumerate(simulators.items())
    }
    sets = {name: np.array([values_of(each) for each in results]) for name, results in sets.items()}

    files = [*options.rooms.glob("measured/*"), *options.rooms.glob("everyday/*")]
    rooms = {file: fitted(file, cache) for file in sorted(files) if "plate" not in file.stem}
    real = {file: measured_file(file) for file in rooms}
    real = {file: values_of(result) for file, result in real.items() if is_in_range(result)}

    venues = sorted({venue_of(file) for file in real})
    varied, parents = training_rooms(rooms)

    def venue_distances(venue, simulated):
        held_out = [values for file, values in real.items() if venue_of(file) == venue]
        return np.mean([distances(each, simulated) for each in held_out], axis=0)

    print(f"{len(real)} responses of {len(venues)} venues, held out from {len(rooms)}\n")
    print("| Set | Size | T30 | C50 | Direct ratio | All three |", end="")
    print(" Venues where `TrainingRooms` is nearer |\n|---|--:|--:|--:|--:|--:|--:|")
    for size in SET_SIZES:
        table = {
            name: np.array([venue_distances(venue, values[:size]) for venue in venues])
            for name, values in sets.items()
            if len(values) >= size
        }
        ours = table["`TrainingRooms`"] = np.array(
            [venue_distances(venue, varied[parents != venue][:size]) for venue in venues]
        )
        for name, rows in table.items():
            means = " | ".join(f"{mean:.2f}" for mean in rows.mean(axis=0))
            print(f"| {name} | {size} | {means} | {np.sum(ours[:, 3] < rows[:, 3]) or ''} |")


if __name__ == "__main__":
    main()
