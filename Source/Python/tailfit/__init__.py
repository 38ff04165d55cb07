"""Fit a model to a measured room, and draw new responses from it.

    room = tailfit.fit("hall.wav")
    room = tailfit.load("York Minster")
    room = tailfit.design(size=(6, 5, 3), t60=0.5)
    response = room.draw(seed=1, rate=16000, decay=1.2)

Audio is a float32 array of shape (channels, samples). Calls release the GIL and stop at Ctrl-C.
Every object can be pickled, and used after a fork.
"""

from . import _core
from ._analysis import analyse
from ._core import Error
from ._making import design, fit, load, match, presets
from ._player import Player
from ._room import Room
from ._training import Example, TrainingRooms

__version__: str = _core.version()

__all__ = [
    "Error",
    "Example",
    "Player",
    "Room",
    "TrainingRooms",
    "analyse",
    "design",
    "fit",
    "load",
    "match",
    "presets",
]

# A pickle names its class by module, and only this module's name is released.
for _class in (Example, Player, Room, TrainingRooms):
    _class.__module__ = __name__
