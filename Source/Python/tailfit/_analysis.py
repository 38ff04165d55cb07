"""Measures impulse responses."""

from __future__ import annotations

import json
from typing import Any

from . import _arguments as check
from . import _core
from ._arguments import Messages, Path, Sound


def analyse(
    response: Sound,
    rate: float | None = None,
    *,
    layout: str | None = None,
    second: Path | None = None,
    thirds: bool = True,
    roots: bool = True,
    find_take: bool = True,
    measurement: int | None = None,
    azimuth: float | None = None,
) -> dict[str, Any]:
    """Measure a response by ISO 3382, and return what `tailfit analyse --json` prints.

    `result["channels"][0]["broadband"]["t30"]` is a decay time. A value that the response cannot
    support is None, with its reason under "missing".

    Args:
        response: A file, or samples of shape (samples,) or (channels, samples).
        rate: The sample rate of the samples, in hertz.
        layout: What the channels mean. The default is to detect it.
        second: The right-hand file of a pair.
        thirds: False leaves out the third-octaves, and is faster.
        roots: False leaves out the T60 from the response's roots, and is faster.
        find_take: False measures all of the sound, and does not check that it is a response.
        measurement: Which measurement of a SOFA file, from 1.
        azimuth: Instead, the one whose source is nearest to this many degrees to the left.
    """
    check.refuse_unused_rate(rate, response)
    messages: Messages = []
    result = _core.analyse(
        check.sound("response", response, rate),
        check.text("layout", layout),
        check.optional_path("second", second),
        bool(thirds),
        bool(roots),
        bool(find_take),
        check.measurement_number(measurement),
        check.optional_number("azimuth", azimuth),
        messages,
    )
    check.pass_on(messages)
    return dict(json.loads(result))
