"""Endless new rooms, for training models of speech."""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as check
from . import _core
from ._analysis import analyse
from ._arguments import Path, Samples, Sound
from ._making import fit, load, match
from ._room import Room, handle_of

Range = Union[float, tuple[float, float]]

LABELLED_VALUES = ("t30", "t20", "edt", "c50", "c80", "drr")


@dataclass(eq=False)
class Example:
    """One seed of a `TrainingRooms`. Each array is float32, of shape (microphones, samples).

    Attributes:
        response: The new room. It has an energy of 1 at the first microphone.
        target_response: Its direct or early part, at the same time and level.
        audio: The dry sound through `response`, as long as the dry sound.
        target: The dry sound through `target_response`, so `audio - target` is the reverberation.
        rate: The sample rate in hertz.
    """

    response: Samples
    target_response: Samples
    audio: Samples
    target: Samples
    rate: int
    _labels: dict[str, Any] = field(repr=False)
    _unmeasured: Samples | None = field(repr=False)

    @property
    def labels(self) -> dict[str, Any]:
        """Plain data, which `json` can write. The values are measured when they are first read.

        "seed", and "room": the name of the room that this one takes after.
        "azimuth", "elevation": where the direct sound comes from, in degrees.
        "onset": when it reaches the first microphone, in seconds.
        "t30", "t20", "edt", "c50", "c80", "drr": as `analyse` measures the first channel.
        "octaves": the same values for each octave, with its "hz".
        """
        response = self._unmeasured
        if response is not None:
            result = analyse(response, self.rate, thirds=False, roots=False, find_take=False)
            channel = result["channels"][0]
            self._labels.update(
                {key: channel["broadband"][key] for key in LABELLED_VALUES},
                onset=channel["onset"],
                octaves=[
                    {key: band[key] for key in ("hz", *LABELLED_VALUES)}
                    for band in channel["octaves"]
                ],
            )
            self._unmeasured = None
        return self._labels


class TrainingRooms:
    """Makes a new room for each seed, with the character of one of the rooms that it was given.

        rooms = tailfit.TrainingRooms(["Office", "hall.wav"], t60=(0.2, 1), mics="circle:4,0.05")
        example = rooms(seed, speech)

    A seed gives the same example in any order and in any process. Each range is (low, high),
    between which a value is drawn uniformly, or is one number. T60 is uniform in its logarithm.

    Args:
        rooms: One or more of: a `Room`, a preset's name or file, or a response's file.
        recording: Instead or as well, speech or music from the target room: a file, or samples at
            `rate`.
        rate: The sample rate in hertz.
        t60: The broadband T30 at the first microphone, from 0.1 to 10 s. The default scatters about
            each room's own.
        drr: The same for the direct-to-reverberant ratio, from -20 to 25 dB.
        azimuth: The source's direction in degrees, to the left of straight ahead.
        elevation: The same above the horizon.
        mics: Positions of shape (n, 3) as for `Room.draw`, or an array such as "circle:8,0.1". The
            default is one microphone.
        early: How many seconds the target goes on after the direct sound, such as 0.05. At 0 it is
            the direct sound alone.
    """

    def __init__(
        self,
        rooms: Room | Path | Iterable[Room | Path] = (),
        *,
        recording: Sound | None = None,
        rate: int = 16000,
        t60: Range | None = None,
        drr: Range | None = None,
        azimuth: Range = (-180, 180),
        elevation: Range = 0,
        mics: ArrayLike | str | None = None,
        early: float = 0,
    ) -> None:
        self._options = (
            check.number("rate", rate),
            None if t60 is None else check.value_range("t60", t60),
            None if drr is None else check.value_range("drr", drr),
            check.value_range("azimuth", azimuth),
            check.value_range("elevation", elevation),
            [] if mics is None or isinstance(mics, str) else check.positions("mics", mics),
            mics if isinstance(mics, str) else "",
            check.number("early", early),
        )
        given = [rooms] if isinstance(rooms, (Room, str, os.PathLike)) else rooms
        self._rooms = [_room_of(room) for room in given]
        if recording is not None:
            self._rooms.append(match(recording, None if check.is_path(recording) else rate))
        self._start()

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key != "_handle"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()

    @property
    def rate(self) -> int:
        """The sample rate of the dry sound and of the examples."""
        return round(self._options[0])

    def __call__(self, seed: int, dry: ArrayLike | None = None) -> Example:
        """Return the example of a seed from 0 to 2**64 - 1.

        The dry sound is one channel at the rate. Without it, `audio` and `target` have no samples.
        """
        seed = check.whole_number("seed", seed)
        if not 0 <= seed < 2**64:
            raise _core.Error(f"seed must be from 0 to 2**64 - 1, not {seed}")
        samples = np.zeros((1, 0), np.float32) if dry is None else check.samples("dry", dry)
        if len(samples) != 1:
            raise _core.Error(f"dry must be one channel, not of shape {samples.shape}")

        response, part, audio, target, index, azimuth, elevation = self._handle.example(
            seed, samples
        )
        labels = {
            "seed": seed,
            "room": self._rooms[index].name,
            "azimuth": azimuth,
            "elevation": elevation,
        }
        return Example(response, part, audio, target, self.rate, labels, response[:1].copy())

    def _start(self) -> None:
        handles = [handle_of("rooms", room) for room in self._rooms]
        self._handle = _core.TrainingRooms(handles, *self._options)


def _room_of(room: Room | Path) -> Room:
    if isinstance(room, Room):
        return room
    name = check.path("each of rooms that is no Room", room)
    is_response = os.path.isfile(name) and not name.lower().endswith(".tailfit")
    return fit(name) if is_response else load(name)
