import os
from collections.abc import Sequence
from typing import overload

import numpy as np
from numpy.typing import NDArray

_Samples = NDArray[np.float32]
_Path = str | os.PathLike[str]
_Numbers = Sequence[float]
_Messages = list[tuple[bool, str]]

class Error(ValueError): ...

class Sound:
    @overload
    def __init__(self, file: _Path, /) -> None: ...
    @overload
    def __init__(self, samples: _Samples, rate: float, /) -> None: ...

class Room:
    def __init__(self, text: str, /) -> None: ...
    def text(self) -> str: ...
    def summary(self) -> str: ...
    def name(self) -> str: ...
    def named(self, name: str, /) -> Room: ...
    def save(self, file: _Path, /) -> None: ...

class Head:
    def __init__(self, file: _Path, /) -> None: ...

class Settings:
    def __init__(
        self,
        controls: Sequence[tuple[str, str]],
        layout: str,
        mics: Sequence[_Numbers],
        morph: Room | None,
        auralise: bool,
        ignore_controls: bool,
        head: Head | None,
        /,
    ) -> None: ...

class Player:
    def __init__(
        self,
        room: Room,
        settings: Settings,
        rate: float,
        input_layout: str,
        tempo: float,
        name: str,
        messages: _Messages,
        /,
    ) -> None: ...
    def num_inputs(self) -> int: ...
    def reset(self) -> None: ...
    def set(self, control: str, value: str, /) -> None: ...
    def render(self, samples: _Samples, rate: float, /) -> _Samples: ...
    def next_tail(self, count: int, /) -> _Samples: ...

class TrainingRooms:
    def __init__(
        self,
        rooms: Sequence[Room],
        rate: float,
        t60: _Numbers | None,
        drr: _Numbers | None,
        azimuth: _Numbers,
        elevation: _Numbers,
        mics: Sequence[_Numbers],
        array: str,
        early: float,
        /,
    ) -> None: ...
    def example(
        self, seed: int, dry: _Samples, /
    ) -> tuple[_Samples, _Samples, _Samples, _Samples, int, float, float]: ...

def version() -> str: ...
def presets() -> list[str]: ...
def load(name: bytes, messages: _Messages, /) -> Room: ...
def fit(
    sound: Sound,
    keep: str,
    method: str,
    layout: str,
    raw: bool,
    second: _Path,
    partners: bool,
    measurement: int,
    azimuth: float | None,
    messages: _Messages,
    /,
) -> Room: ...
def match(
    sound: Sound,
    dry: Sound | None,
    tone: Sound | None,
    channel: str,
    dry_channel: str,
    tone_channel: str,
    start: str,
    end: str,
    messages: _Messages,
    /,
) -> Room: ...
def design(
    size: _Numbers,
    t60: float | None,
    materials: str,
    source: _Numbers | None,
    listener: _Numbers | None,
    temperature: float | None,
    humidity: float | None,
    source_pattern: float | None,
    source_turn: float | None,
    diffusion: float | None,
    obstruction: float | None,
    air: bool,
    chamber: bool,
    plate: str,
    /,
) -> Room: ...
def analyse(
    sound: Sound,
    layout: str,
    second: _Path,
    thirds: bool,
    roots: bool,
    finds_take: bool,
    measurement: int,
    azimuth: float | None,
    messages: _Messages,
    /,
) -> str: ...
def draw(
    room: Room,
    settings: Settings,
    rate: float,
    levelled: bool,
    conditioned: bool,
    messages: _Messages,
    /,
) -> _Samples: ...
def render(
    room: Room,
    samples: _Samples,
    rate: float,
    input_layout: str,
    settings: Settings,
    tempo: float,
    name: str,
    messages: _Messages,
    /,
) -> _Samples: ...
