"""Plays a stream, a block at a time."""

from __future__ import annotations

import os
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments as check
from . import _core
from ._arguments import ControlValue, Messages, Path, Samples
from ._room import Room, handle_of, settings_of

TAIL_PIECE_SAMPLES = 1 << 15


class Player:
    """The plugin's reverb, for audio that comes in blocks. It has no latency.

    A block waits for any draw that a control needs, so the result does not depend on timing. After
    a pickle or a fork the player has its controls, and starts from silence. The arguments are those
    of `Room.render`.
    """

    def __init__(
        self,
        room: Room,
        rate: float,
        *,
        layout: str | None = None,
        input_layout: str = "mono",
        mics: ArrayLike | str | None = None,
        head: Path | None = None,
        morph_to: Room | None = None,
        auralise: bool = False,
        ignore_controls: bool = False,
        tempo: float = 120,
        name: str = "",
        **controls: ControlValue,
    ) -> None:
        self._room = room
        self._rate = check.number("rate", rate)
        self._input_layout = check.text("input_layout", input_layout)
        self._tempo = check.number("tempo", tempo)
        self._name = check.text("name", name)
        self._settings = (layout, mics, head, morph_to, auralise, ignore_controls)
        self._controls = controls
        check.pass_on(self._start(controls), notes_warn=True)

    def __getstate__(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if key not in ("_handle", "_lock")}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start(self._controls)

    def process(self, block: ArrayLike) -> Samples:
        """Play the next block, of any length, and return as many samples of each output."""
        inputs = self._handle.num_inputs()
        dry = check.samples("block", block, channels=inputs)
        if len(dry) != inputs:
            raise _core.Error(
                f"block has the shape {dry.shape}, but the player's input_layout is "
                f"{self._input_layout!r}"
            )
        with self._own_lock():
            self._has_played |= dry.size > 0
            return self._handle.render(dry, self._rate)

    def tail(self) -> Samples:
        """Return what follows the last block, until the reverberation has died away."""
        with self._own_lock():
            self._has_played = True
            pieces = [self._handle.next_tail(TAIL_PIECE_SAMPLES)]
            while pieces[-1].size > 0:
                pieces.append(self._handle.next_tail(TAIL_PIECE_SAMPLES))
        return np.concatenate(pieces, axis=1)

    def set(self, **controls: ControlValue) -> None:
        """Move controls by their ids, such as `set(mix=0.5, decay=2)`. They change smoothly."""
        with self._own_lock():
            # Until it has played, the core's player would draw on its own thread, which a fork
            # does not wait for.
            if not self._has_played:
                self._start({**self._controls, **controls})
                return
            for control, value in check.control_texts(controls):
                self._handle.set(control, value)
                self._controls[control] = value

    def reset(self) -> None:
        """Start the next block from silence."""
        with self._own_lock():
            self._handle.reset()

    def _start(self, controls: dict[str, ControlValue]) -> Messages:
        messages: Messages = []
        self._handle = _core.Player(
            handle_of("room", self._room),
            settings_of(controls, *self._settings),
            self._rate,
            self._input_layout,
            self._tempo,
            self._name,
            messages,
        )
        self._controls = controls
        self._has_played = False
        if not hasattr(self, "_lock") or self._process_id != os.getpid():
            self._lock = threading.Lock()
        self._process_id: int = os.getpid()
        return messages

    def _own_lock(self) -> threading.Lock:
        """The child of a fork has neither the core's thread nor one that held the lock."""
        if self._process_id != os.getpid():
            self._start(self._controls)
        return self._lock
