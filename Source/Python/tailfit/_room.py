"""A room, and what is drawn from it."""

from __future__ import annotations

import functools
import json
import os
from collections.abc import Mapping
from typing import Any

from numpy.typing import ArrayLike

from . import _arguments as check
from . import _core
from ._arguments import ControlValue, Messages, Path, Samples


class Room:
    """What a preset holds. It never changes, so threads may share one.

    Get one from `fit`, `match`, `design` or `load`.
    """

    __slots__ = ("_handle",)

    def __init__(self, handle: _core.Room) -> None:
        if not isinstance(handle, _core.Room):
            raise TypeError("get a Room from tailfit.fit, match, design or load")
        self._handle = handle

    def __getstate__(self) -> str:
        return self._handle.text()

    def __setstate__(self, text: str) -> None:
        self._handle = _core.Room(text)

    def __repr__(self) -> str:
        return f"<tailfit.Room {self.name!r}>"

    @property
    def name(self) -> str:
        """The name that a browser of presets shows."""
        return self._handle.name()

    @property
    def rate(self) -> int:
        """The sample rate of the measurement, which a draw has unless you choose another."""
        return round(self.summary()["sample_rate"])  # type: ignore[no-any-return]

    def named(self, name: str) -> Room:
        """Return the same room under another name."""
        return Room(self._handle.named(check.text("name", name)))

    def summary(self) -> dict[str, Any]:
        """Return what `tailfit fit --json` prints: layout, T30 by octave, match and findings."""
        return dict(json.loads(self._handle.summary()))

    def save(self, path: Path) -> None:
        """Write a `.tailfit` preset. A file that is there is replaced only if it is a preset."""
        self._handle.save(check.path("path", path))

    def draw(
        self,
        seed: int | None = None,
        *,
        rate: float | None = None,
        layout: str | None = None,
        mics: ArrayLike | str | None = None,
        head: Path | None = None,
        morph_to: Room | None = None,
        auralise: bool = False,
        ignore_controls: bool = False,
        levelled: bool = False,
        conditioned: bool = True,
        **controls: ControlValue,
    ) -> Samples:
        """Return the impulse response that `tailfit draw` writes, of shape (channels, samples).

        Args:
            seed: Which draw, from 0 to 999999. The default is the preset's, or 1.
            rate: The sample rate in hertz. The default is the room's own.
            layout: The channels, such as "mono", "5.1", "ambix1" or "binaural".
            mics: Positions in metres around the listener, of shape (n, 3), with x ahead, y to the
                left and z up. Or a name, such as "ortf" or "circle:8,0.1".
            head: A SOFA file of a head, which implies the layout "binaural".
            morph_to: A second room. The control `morph` starts halfway to it.
            auralise: Leave out the preset's shaping, and let the level follow decay and size.
            ignore_controls: Leave out the controls that the preset stores.
            levelled: Level it as the plugin does, instead of as it was measured.
            conditioned: False gives a plain sample of the random process.
            **controls: Any control by its id, such as `decay=1.2` or `high_cut="8kHz"`.
        """
        if seed is not None:
            controls = {"seed": seed, **controls}
        settings = settings_of(controls, layout, mics, head, morph_to, auralise, ignore_controls)
        if rate == 0:
            raise _core.Error("the rate must be a whole number from 8000 to 384000, not 0")
        messages: Messages = []
        hertz = check.optional_number("rate", rate) or 0
        response = _core.draw(
            self._handle, settings, hertz, bool(levelled), bool(conditioned), messages
        )
        check.pass_on(messages, notes_warn=True)
        return response

    def render(
        self,
        dry: ArrayLike,
        rate: float,
        *,
        layout: str | None = None,
        input_layout: str | None = None,
        mics: ArrayLike | str | None = None,
        head: Path | None = None,
        morph_to: Room | None = None,
        auralise: bool = False,
        ignore_controls: bool = False,
        tempo: float = 120,
        name: str = "",
        **controls: ControlValue,
    ) -> Samples:
        """Play audio through the room as the plugin does, until the tail has died away.

        It is 30% wet unless you set `mix`, `auralise` or an array. The arguments that it shares
        with `draw` mean the same.

        Args:
            dry: Samples of shape (samples,) or (channels, samples).
            rate: Their sample rate in hertz, which the result has too.
            layout: The output's channels. The default is stereo, or the input's if it has more.
            input_layout: What the input's channels mean, if there are more than two.
            tempo: Beats per minute, for the controls that follow the tempo.
            name: Room tone takes its noise from this, as it does from a file's name.
        """
        messages: Messages = []
        wet = _core.render(
            self._handle,
            check.samples("dry", dry),
            check.number("rate", rate),
            check.text("input_layout", input_layout),
            settings_of(controls, layout, mics, head, morph_to, auralise, ignore_controls),
            check.number("tempo", tempo),
            check.text("name", name),
            messages,
        )
        check.pass_on(messages, notes_warn=True)
        return wet


def handle_of(name: str, room: object) -> _core.Room:
    if not isinstance(room, Room):
        raise check.wrong_type(name, "a Room", room)
    return room._handle


def head_at(path: str) -> _core.Head:
    """Reading a head takes far longer than a draw, so it is done once while the file stays."""
    if not os.path.isfile(path):
        return _core.Head(path)
    status = os.stat(path)
    return _cached_head(os.path.abspath(path), status.st_mtime_ns, status.st_size)


@functools.lru_cache(maxsize=8)
def _cached_head(path: str, _time: int, _size: int) -> _core.Head:
    return _core.Head(path)


def settings_of(
    controls: Mapping[str, ControlValue],
    layout: str | None,
    mics: ArrayLike | str | None,
    head: Path | None,
    morph_to: Room | None,
    auralise: bool,
    ignore_controls: bool,
) -> _core.Settings:
    positions: list[list[float]] = []
    if isinstance(mics, str):
        controls = {"mics": mics, **controls}
    elif mics is not None:
        positions = check.positions("mics", mics)
    return _core.Settings(
        check.control_texts(controls),
        check.text("layout", layout),
        positions,
        None if morph_to is None else handle_of("morph_to", morph_to),
        bool(auralise),
        bool(ignore_controls),
        None if head is None else head_at(check.path("head", head)),
    )
