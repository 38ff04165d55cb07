"""The four ways to get a room."""

from __future__ import annotations

import os

from numpy.typing import ArrayLike

from . import _arguments as check
from . import _core
from ._arguments import Messages, Path, Sound
from ._room import Room


def presets() -> list[str]:
    """Return the names of the factory presets."""
    return _core.presets()


def load(name: Path) -> Room:
    """Load a `.tailfit` file, or else the factory preset, user preset or response of that name."""
    messages: Messages = []
    room = _core.load(os.fsencode(check.path("name", name)), messages)
    check.pass_on(messages)
    return Room(room)


def fit(
    response: Sound,
    rate: float | None = None,
    *,
    keep: str = "auto",
    method: str = "subband",
    layout: str | None = None,
    raw: bool = False,
    second: Path | None = None,
    partner: bool = True,
    measurement: int | None = None,
    azimuth: float | None = None,
) -> Room:
    """Fit a room to an impulse response, as `tailfit fit` does.

    Args:
        response: A file, or samples of shape (samples,) or (channels, samples).
        rate: The sample rate of the samples, in hertz.
        keep: How much of the recording to keep: "auto", "nothing", "early" or "all".
        method: "subband", or "exact" for Aknin and Badeau's EM.
        layout: What the channels mean. The default is to detect it.
        raw: With the exact method, fit the samples untouched.
        second: The right-hand file of a pair.
        partner: False does not join files whose names differ only by L and R.
        measurement: Which measurement of a SOFA file, from 1.
        azimuth: Instead, the one whose source is nearest to this many degrees to the left.
    """
    check.refuse_unused_rate(rate, response)
    messages: Messages = []
    room = _core.fit(
        check.sound("response", response, rate),
        check.text("keep", keep),
        check.text("method", method),
        check.text("layout", layout),
        bool(raw),
        check.optional_path("second", second),
        bool(partner),
        check.measurement_number(measurement),
        check.optional_number("azimuth", azimuth),
        messages,
    )
    check.pass_on(messages)
    return Room(room)


def match(
    recording: Sound,
    rate: float | None = None,
    *,
    dry: Sound | None = None,
    tone: Sound | None = None,
    channel: int | str | None = None,
    dry_channel: int | str | None = None,
    tone_channel: int | str | None = None,
    start: float | str | None = None,
    end: float | str | None = None,
) -> Room:
    """Find a room from speech, drums or music that was recorded in it, as `tailfit match` does.

    Args:
        recording: A file, or samples of shape (samples,) or (channels, samples).
        rate: The sample rate of whichever sounds are samples, in hertz.
        dry: The same sound without the room, which gives a far closer match.
        tone: A line that is to get the recording's level and tone.
        channel: A file's channel, from 1 or by name. The default is the one that hears the room.
        dry_channel: The same for the dry sound, which is in the recording if there is no `dry`.
        tone_channel: The same for the line.
        start: Where to start in a file: seconds, or such as "1:23.5" or a timecode.
        end: Where to end.
    """
    check.refuse_unused_rate(rate, recording, dry, tone)
    texts = ["" if x is None else str(x) for x in (channel, dry_channel, tone_channel, start, end)]
    messages: Messages = []
    room = _core.match(
        check.sound("recording", recording, rate),
        None if dry is None else check.sound("dry", dry, rate),
        None if tone is None else check.sound("tone", tone, rate),
        texts[0],
        texts[1],
        texts[2],
        texts[3],
        texts[4],
        messages,
    )
    check.pass_on(messages)
    return Room(room)


def design(
    size: ArrayLike,
    t60: float | None = None,
    *,
    materials: str | None = None,
    source: ArrayLike | None = None,
    listener: ArrayLike | None = None,
    temperature: float | None = None,
    humidity: float | None = None,
    source_pattern: float | None = None,
    source_turn: float | None = None,
    diffusion: float | None = None,
    obstruction: float | None = None,
    air: bool = True,
    chamber: bool = False,
    plate: str | None = None,
) -> Room:
    """Make a room from its dimensions, as `tailfit design` does, with the same defaults.

    Args:
        size: Length, width and height in metres.
        t60: The decay time in seconds.
        materials: Instead of `t60`, such as "brick" or "floor=carpet,walls=brick".
        source: Metres from the back wall, the right wall and the floor.
        listener: The same for the listener, who faces the front wall.
        temperature: Of the air, in degrees Celsius.
        humidity: Of the air, in percent.
        source_pattern: Omnidirectional (0), cardioid (0.5) or figure of eight (1).
        source_turn: Degrees by which the source faces away from the listener.
        diffusion: From mirror-like walls (0) to a diffuse field (1).
        obstruction: The share of reflections that furniture hides, up to 0.9.
        air: False leaves out absorption by the air.
        chamber: An echo chamber, with no direct sound.
        plate: A plate of "steel", "aluminium", "brass" or "gold", whose height is its thickness.
    """
    return Room(
        _core.design(
            check.position("size", size),
            check.optional_number("t60", t60),
            check.text("materials", materials),
            None if source is None else check.position("source", source),
            None if listener is None else check.position("listener", listener),
            check.optional_number("temperature", temperature),
            check.optional_number("humidity", humidity),
            check.optional_number("source_pattern", source_pattern),
            check.optional_number("source_turn", source_turn),
            check.optional_number("diffusion", diffusion),
            check.optional_number("obstruction", obstruction),
            bool(air),
            bool(chamber),
            check.text("plate", plate),
        )
    )
