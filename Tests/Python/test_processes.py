"""Threads, Ctrl-C, pickles and forks."""

import itertools
import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import tailfit


def copy_of(thing):
    return pickle.loads(pickle.dumps(thing))


def test_pickles_give_the_same_samples(room, bursts):
    fitted = tailfit.fit(room.draw(rate=16000), 16000)
    for original in (room, fitted, tailfit.load("Gated Snare")):
        assert_array_equal(copy_of(original).draw(3, rate=16000), original.draw(3, rate=16000))

    rooms = tailfit.TrainingRooms([room, fitted], mics="line:2,0.1")
    assert_array_equal(copy_of(rooms)(5, bursts).audio, rooms(5, bursts).audio)
    assert copy_of(rooms(5)).labels == rooms(5).labels

    player = tailfit.Player(room, 16000)
    player.process(bursts)
    player.set(mix=1)
    wet = room.render(bursts, 16000, mix=1)[:, : len(bursts)]
    assert_array_equal(copy_of(player).process(bursts), wet)
    assert type(copy_of(tailfit.Error("why"))) is tailfit.Error


def test_another_thread_runs_during_a_call():
    """No switch is forced, so this thread gets the GIL back only if the call gives it up."""
    minster = tailfit.load("York Minster")
    drawn = []
    thread = threading.Thread(target=lambda: drawn.append(minster.draw(layout="7.1.4")))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        ran_meanwhile = not drawn
    finally:
        sys.setswitchinterval(interval)
        thread.join()
    assert ran_meanwhile
    assert len(drawn[0]) == 12


def test_threads_share_a_room(room):
    def draw(seed):
        return room.draw(seed, rate=16000, decay=1 + seed / 10)

    with ThreadPoolExecutor(4) as pool:
        for seed, response in enumerate(pool.map(draw, range(12))):
            assert_array_equal(response, draw(seed))


def test_ctrl_c_stops_a_call_inside_the_core(room):
    """No Python runs between the call and the list, so a later interrupt would find it filled."""
    sound = tailfit._core.Sound(room.draw(decay=4, layout="5.1"), 48000)
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    arguments = (sound, "", "exact", "", False, "", True, 0, None, [])
    finished = []
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        with pytest.raises(KeyboardInterrupt):
            finished.extend(itertools.starmap(tailfit._core.fit, [arguments]))
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)
    assert not finished
    assert room.draw().any()


def test_a_fork_works_while_other_threads_draw(room, bursts):
    rooms = tailfit.TrainingRooms(room)
    expected = rooms(1).response
    player = tailfit.Player(room, 16000)
    played = player.process(bursts[:4000])
    stop = threading.Event()

    def keep_drawing():
        # Each new length needs a new plan, which is made under a lock.
        for step in itertools.takewhile(lambda _: not stop.is_set(), itertools.count()):
            room.draw(rate=8000 + step, decay=0.25)

    def child():
        assert_array_equal(rooms(1).response, expected)
        assert_array_equal(player.process(bursts[:4000]), played)
        assert np.any(room.draw(rate=11111))

    thread = threading.Thread(target=keep_drawing)
    thread.start()
    try:
        for _ in range(10):
            process = multiprocessing.get_context("fork").Process(target=child)
            process.start()
            process.join(120)
            process.kill()
            assert process.exitcode == 0
    finally:
        stop.set()
        thread.join()


def test_a_program_ends_while_a_daemon_thread_draws():
    program = """
import threading, tailfit
started = threading.Event()
def draw():
    while True:
        tailfit.design((6, 5, 3), 0.2).draw(rate=8000)
        started.set()
threading.Thread(target=draw, daemon=True).start()
started.wait()
"""
    for _ in range(5):
        subprocess.run([sys.executable, "-c", program], check=True, timeout=120)
