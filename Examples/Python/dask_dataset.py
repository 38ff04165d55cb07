"""Writes a labelled data set of reverberant speech, on the cores of one machine or on a cluster.

    python3 dask_dataset.py SPEECH_FOLDER OUT_FOLDER --count 10000 --mics circle:4,0.05

Each seed gets SEED-audio.wav, SEED-target.wav and a line of labels.jsonl. They depend only on the
seed, so Dask may run a task anywhere, and again when a worker is lost.
"""

import argparse
import json
from pathlib import Path

import soundfile
from dask.distributed import Client, LocalCluster, progress
from scipy.io import wavfile
from scipy.signal import resample_poly

import tailfit

ROOMS = ["Office", "Meeting Room", "Lecture Room", "Empty Bedroom", "Hotel Room", "Coffee Shop"]
SEEDS_PER_TASK = 20


def write_whole(path, write):
    """A worker that dies leaves no half of a file, and the task's next try reuses the name."""
    unfinished = path.with_suffix(".part")
    write(unfinished)
    unfinished.replace(path)


def write_example(seed, rooms, speech_files, folder):
    source = speech_files[seed % len(speech_files)]
    dry, rate = soundfile.read(source, dtype="float32", always_2d=True)
    example = rooms(seed, resample_poly(dry[:, 0], rooms.rate, rate))
    for name, samples in {"audio": example.audio, "target": example.target}.items():
        path = folder / f"{seed:08}-{name}.wav"
        write_whole(path, lambda file, samples=samples: wavfile.write(file, rooms.rate, samples.T))
    return {"speech": source.name, **example.labels}


def write_examples(seeds, rooms, speech_files, folder):
    return [write_example(seed, rooms, speech_files, folder) for seed in seeds]


def write_dataset(rooms, speech_files, folder, count, client=None):
    """Without a client, this process does all of the work."""
    folder.mkdir(parents=True, exist_ok=True)
    tasks = [range(count)[at : at + SEEDS_PER_TASK] for at in range(0, count, SEEDS_PER_TASK)]
    if client is None:
        results = [write_examples(seeds, rooms, speech_files, folder) for seeds in tasks]
    else:
        # These are sent once. Unlike scattered data, a task's result is made again if it is lost.
        shared = client.submit(lambda: (rooms, speech_files, folder), pure=False)
        futures = client.map(lambda seeds, rest: write_examples(seeds, *rest), tasks, rest=shared)
        progress(futures)
        results = client.gather(futures)

    lines = "".join(json.dumps(labels) + "\n" for result in results for labels in result)
    write_whole(folder / "labels.jsonl", lambda file: file.write_text(lines))


def local_cluster(workers=None):
    """Only this machine can connect to it."""
    return LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("speech", type=Path, help="a folder of dry WAV or FLAC files")
    parser.add_argument("out", type=Path, help="a new or empty folder, which all workers can reach")
    parser.add_argument("--count", type=int, default=1000)
    parser.add_argument("--rooms", nargs="+", default=ROOMS, help="presets or responses")
    parser.add_argument("--mics", help="an array, such as circle:4,0.05 (default: one microphone)")
    parser.add_argument(
        "--workers", type=int, help="processes on this machine (default: all cores)"
    )
    parser.add_argument("--scheduler", help="the address of your own cluster, instead")
    options = parser.parse_args()

    files = options.speech.resolve().rglob("*")
    speech_files = sorted(file for file in files if file.suffix.lower() in (".wav", ".flac"))
    if not speech_files:
        parser.error(f"there is no WAV or FLAC file in {options.speech}")
    if any(options.out.glob("*")):
        parser.error(f"{options.out} is not empty")

    rooms = tailfit.TrainingRooms(options.rooms, t60=(0.2, 1.0), drr=(-8, 12), mics=options.mics)
    arguments = (rooms, speech_files, options.out.resolve(), options.count)
    if options.scheduler:
        with Client(options.scheduler) as client:
            write_dataset(*arguments, client)
    else:
        with local_cluster(options.workers) as cluster, Client(cluster) as client:
            write_dataset(*arguments, client)
    print(f"\nWrote {options.count} examples to {options.out}")


if __name__ == "__main__":
    main()
