"""Checks the types and shapes of arguments. The core checks their values."""

from __future__ import annotations

import logging
import numbers
import os
import warnings
from collections.abc import Mapping
from typing import Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Samples = NDArray[np.float32]
Path = Union[str, "os.PathLike[str]"]
Sound = Union[Path, ArrayLike]
ControlValue = Union[float, bool, str]
Messages = list[tuple[bool, str]]


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{name} must be {wanted}, not {type(value).__name__}")


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise wrong_type(name, "a number", value)
    return float(value)


def optional_number(name: str, value: object) -> float | None:
    return None if value is None else number(name, value)


def whole_number(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise wrong_type(name, "a whole number", value)
    return int(value)


def measurement_number(value: object) -> int:
    """None becomes 0, which lets the core choose."""
    if value is not None and not 1 <= whole_number("measurement", value) < 2**32:
        raise _core.Error(f"measurement counts from 1, and cannot be {value}")
    return 0 if value is None else whole_number("measurement", value)


def text(name: str, value: object) -> str:
    """None becomes the empty text, which selects the core's default."""
    if value is not None and not isinstance(value, str):
        raise wrong_type(name, "a str", value)
    return value or ""


def path(name: str, value: object) -> str:
    if not isinstance(value, (str, os.PathLike)):
        raise wrong_type(name, "a str or a path", value)
    result = os.fsdecode(value)
    if "\0" in result:
        raise _core.Error(f"{name} holds a null character")
    return result


def optional_path(name: str, value: object) -> str:
    return "" if value is None else path(name, value)


def _array(name: str, value: object) -> NDArray[np.generic]:
    """Returns an array of numbers. NumPy's own errors would not say which argument was wrong."""
    try:
        array: NDArray[np.generic] = np.asarray(value)
    except ValueError as error:
        raise _core.Error(f"{name} has rows of different lengths") from error
    if array.dtype.kind not in "fiu":
        given = array.dtype if isinstance(value, np.ndarray) else type(value).__name__
        raise TypeError(f"{name} must be an array of real numbers, not {given}")
    return array


def _finite(name: str, array: NDArray[np.generic]) -> NDArray[np.float64]:
    values = array.astype(np.float64)
    if not np.isfinite(values).all():
        raise _core.Error(f"{name} holds {'a NaN' if np.isnan(values).any() else 'an infinity'}")
    return values


def position(name: str, value: object) -> list[float]:
    array = _array(name, value)
    if array.shape != (3,):
        raise _core.Error(f"{name} must be three lengths in metres, not of shape {array.shape}")
    return list(_finite(name, array).tolist())


def positions(name: str, value: object) -> list[list[float]]:
    array = _array(name, value)
    if array.ndim != 2 or array.shape[1] != 3 or array.size == 0:
        hint = ": use .T" if array.ndim == 2 and len(array) == 3 else ""
        raise _core.Error(f"{name} must have the shape (n, 3), not {array.shape}{hint}")
    return list(_finite(name, array).tolist())


def value_range(name: str, value: object) -> list[float]:
    """One number is a range that holds only itself."""
    array = _array(name, value)
    if array.shape not in ((), (2,)):
        raise _core.Error(f"{name} must be a number or (low, high), not of shape {array.shape}")
    return list(np.broadcast_to(_finite(name, array), 2).tolist())


def samples(name: str, value: object, *, channels: int = 1) -> Samples:
    """Returns the shape (channels, samples). So many channels may have fewer samples than that."""
    array = _array(name, value)
    if array.dtype.kind != "f":
        raise TypeError(
            f"{name} must hold floating-point samples, not {array.dtype}: "
            "divide integers by their full scale"
        )
    if array.ndim not in (1, 2):
        raise _core.Error(
            f"{name} must have the shape (samples,) or (channels, samples), not {array.shape}"
        )
    if array.ndim == 2 and len(array) > max(array.shape[1], channels):
        raise _core.Error(f"{name} has the shape {array.shape}, but channels come first: use .T")
    return np.ascontiguousarray(np.atleast_2d(array), dtype=np.float32)


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def sound(name: str, value: object, rate: object) -> _core.Sound:
    if is_path(value):
        return _core.Sound(path(name, value))
    audio = samples(name, value)
    if rate is None:
        raise TypeError(f"{name} is an array, so it needs a rate")
    return _core.Sound(audio, number("rate", rate))


def refuse_unused_rate(rate: object, first: object, *others: object) -> None:
    if rate is not None and is_path(first) and all(x is None or is_path(x) for x in others):
        raise TypeError("a file has its own rate: give a rate only with samples")


def control_texts(controls: Mapping[str, object]) -> list[tuple[str, str]]:
    """Returns each id with its value, as the command's --set takes them."""

    def as_text(control: str, value: object) -> str:
        if isinstance(value, str):
            return value
        if isinstance(value, (bool, np.bool_)):
            return "on" if value else "off"
        if control == "seed" or isinstance(value, numbers.Integral):
            return str(whole_number(control, value))
        return repr(number(control, value))

    return [(control, as_text(control, value)) for control, value in controls.items()]


def pass_on(messages: Messages, *, notes_warn: bool = False) -> None:
    """Warns the caller of a public function. Notes are logged, unless they are of a mistake."""
    for is_warning, sentence in messages:
        if is_warning or notes_warn:
            warnings.warn(sentence, stacklevel=3)
        else:
            logging.getLogger("tailfit").info("%s", sentence)
