"""A wrong shape, type or value is named."""

import numpy as np
import pytest

import tailfit

CLICK = np.eye(1, 800)[0]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda _: tailfit.fit(CLICK), TypeError, "needs a rate"),
        (lambda _: tailfit.fit("a.wav", 8000), TypeError, "its own rate"),
        (lambda _: tailfit.fit(None, 8000), TypeError, "response must be .* not NoneType"),
        (lambda _: tailfit.fit(CLICK.astype(np.int16), 8000), TypeError, "not int16"),
        (lambda _: tailfit.fit(CLICK + 0j, 8000), TypeError, "not complex128"),
        (lambda _: tailfit.fit(CLICK, "8000"), TypeError, "rate must be a number, not str"),
        (lambda _: tailfit.fit(np.ones((800, 2)), 8000), ValueError, r"\(800, 2\).*channels come"),
        (lambda _: tailfit.fit(np.ones((2, 2, 9)), 8000), ValueError, r"not \(2, 2, 9\)"),
        (lambda _: tailfit.fit([[0.0, 1.0], [1.0]], 8000), ValueError, "different lengths"),
        (lambda _: tailfit.fit([1.0, np.nan], 8000), ValueError, r"a NaN at \[0, 1\]"),
        (lambda _: tailfit.match([1.0, np.inf], 8000), ValueError, "an infinity"),
        (lambda _: tailfit.match(CLICK, 8000, start=1), ValueError, "apply to a file"),
        (lambda _: tailfit.analyse(np.zeros(800), 8000), ValueError, "is silent"),
        (lambda _: tailfit.analyse(np.zeros(0), 8000), ValueError, "is empty"),
        (lambda _: tailfit.analyse(CLICK, np.nan), ValueError, "sample rate of nan"),
        (lambda _: tailfit.fit(CLICK, 8000, keep="some"), ValueError, "keep must be auto, "),
        (lambda _: tailfit.design((6, 5), 1), ValueError, "size must be three lengths"),
        (lambda _: tailfit.design((6, 5, np.nan), 1), ValueError, "size holds a NaN"),
        (lambda _: tailfit.design((6, 5, 3), np.nan), ValueError, "T60 .* not nan"),
        (lambda room: room.draw(mics=np.zeros((3, 4))), ValueError, r"\(n, 3\), not \(3, 4\)"),
        (lambda room: room.draw(mics=np.zeros((65, 3))), ValueError, "from 1 to 64"),
        (lambda room: room.draw(mics=[[0, np.nan, 0]]), ValueError, "mics holds a NaN"),
        (lambda room: room.draw(mics=[[0, 0, 0]], layout="5.1"), ValueError, "an array has"),
        (lambda room: room.draw(seed=1.5), TypeError, "seed must be a whole number"),
        (lambda room: room.draw(seed=10**6), ValueError, "seed must be"),
        (lambda room: room.draw(decay=np.nan), ValueError, "decay must be .* not 'nan'"),
        (lambda room: room.draw(decay=[1]), TypeError, "decay must be a number, not list"),
        (lambda room: room.draw(rate=0), ValueError, "rate must be"),
        (lambda room: room.draw(rate=1e9), ValueError, "rate must be"),
        (lambda room: room.draw(morph_to="Office"), TypeError, "morph_to must be a Room"),
        (lambda room: room.render(np.ones((4, 99)), 8000), ValueError, "4 channels"),
        (lambda room: tailfit.Player(room, 8000).process(np.ones((2, 9))), ValueError, "'mono'"),
        (lambda room: tailfit.Player(room, 8000).process(np.ones((64, 1))), ValueError, "use .T"),
        (lambda room: room.draw(mics=np.zeros((3, 4))), ValueError, "use .T"),
        (lambda _: tailfit.TrainingRooms(), ValueError, "at least one room"),
        (lambda room: tailfit.TrainingRooms(room, t60=(2, 1)), ValueError, "t60 must rise"),
        (lambda room: tailfit.TrainingRooms(room, drr=(1, 2, 3)), ValueError, "drr must be"),
        (lambda room: tailfit.TrainingRooms(room)(-1), ValueError, "seed must be"),
        (lambda room: tailfit.TrainingRooms(room)(1, [np.nan]), ValueError, "a NaN"),
        (lambda room: tailfit.TrainingRooms(room)(1, np.ones((2, 9))), ValueError, "one channel"),
    ],
)
@pytest.mark.filterwarnings("ignore:Creating an ndarray")
def test_a_fault_is_named(room, call, error, message):
    with pytest.raises(error, match=message):
        call(room)


def test_samples_may_lie_anywhere_in_memory(room):
    interleaved = np.ascontiguousarray(room.draw(rate=8000, layout="stereo").T)
    interleaved.flags.writeable = False
    plain = room.render(interleaved.T.copy(), 8000)
    assert np.array_equal(room.render(interleaved.T, 8000), plain)
    assert np.array_equal(room.render(interleaved.T.astype(">f8"), 8000), plain)


def test_every_name_is_documented():
    for name in tailfit.__all__:
        named = getattr(tailfit, name)
        assert named.__doc__
        members = vars(named) if isinstance(named, type) else {}
        assert all(member.__doc__ for key, member in members.items() if not key.startswith("_"))
