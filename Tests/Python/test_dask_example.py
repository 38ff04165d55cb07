"""The example writes the same files on a local cluster as in one process."""

import json
import os
import signal
import threading
import time
from pathlib import Path

import pytest
import soundfile
from dask.distributed import Client

import tailfit

COUNT = 200


def contents_of(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.filterwarnings("error:Couldn't detect")
def test_a_cluster_equals_one_process_though_a_worker_is_killed(
    bursts, tmp_path, monkeypatch, capsys
):
    monkeypatch.syspath_prepend(Path(__file__).parents[2] / "Examples/Python")
    import dask_dataset

    soundfile.write("dry.wav", bursts[:4000], 22050)
    rooms = tailfit.TrainingRooms(["Office", "Living Room"], t60=(0.2, 0.4), mics="line:2,0.1")
    speech = [tmp_path / "dry.wav"]
    dask_dataset.write_dataset(rooms, speech, tmp_path / "alone", COUNT)

    out = tmp_path / "cluster"
    written_at_kill = []
    with dask_dataset.local_cluster(2) as cluster, Client(cluster) as client:
        victim = min(client.run(os.getpid).values())

        def kill_once_files_appear():
            for _ in range(12000):
                if len(files := list(out.glob("*.wav"))) >= 50:
                    os.kill(victim, signal.SIGKILL)
                    written_at_kill.append(len(files))
                    return
                time.sleep(0.005)

        killer = threading.Thread(target=kill_once_files_appear)
        killer.start()
        dask_dataset.write_dataset(rooms, speech, out, COUNT, client)
        killer.join()

    assert written_at_kill[0] < 2 * COUNT
    assert contents_of(out) == contents_of(tmp_path / "alone")
    assert "100% Completed" in capsys.readouterr().out
    labels = [json.loads(line) for line in (out / "labels.jsonl").read_text().splitlines()]
    assert [each["seed"] for each in labels] == list(range(COUNT))
