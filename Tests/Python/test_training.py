"""Training rooms are new for each seed, and their labels are true. SciPy and NumPy measure them."""

import json

import numpy as np
import pytest
from scipy.signal import butter, fftconvolve, sosfilt

import tailfit

RATE = 16000
NAMES = ["Office", "Living Room", "Lecture Room", "York Stairwell", "Echo Chamber"]


@pytest.fixture(scope="module")
def given():
    return [tailfit.load(name) for name in NAMES]


def onset_of(response):
    return np.argmax(np.abs(response) >= 0.1 * np.abs(response).max())


def t30_of(response):
    energies = np.trim_zeros(response[onset_of(response) :].astype(float)) ** 2
    levels = 10 * np.log10(np.cumsum(energies[::-1])[::-1] / energies.sum())
    used = np.flatnonzero((levels <= -5) & (levels >= -35))
    return -60 / np.polyfit(used / RATE, levels[used], 1)[0]


def ratio_db(response, seconds):
    early, late = np.split(response.astype(float), [onset_of(response) + round(seconds * RATE)])
    return 10 * np.log10((early @ early) / (late @ late))


@pytest.mark.parametrize("t60", [0.2, 0.5, 1, 2])
def test_t30_is_what_was_asked_for(given, t60):
    rooms = tailfit.TrainingRooms(given, t60=t60, drr=(-10, 15))
    for seed in range(10):
        assert t30_of(rooms(seed).response[0]) == pytest.approx(t60, rel=0.02)
    designed = tailfit.design((6, 5, 3), t60).draw(rate=RATE)
    assert t30_of(designed[0]) == pytest.approx(t60, rel=0.05)


def test_t30_is_met_from_rooms_that_are_mostly_echoes():
    outdoors = ["Suburban Street", "Open-Air Theatre", "Rome Alley"]
    rooms = tailfit.TrainingRooms(outdoors, t60=0.5, drr=(15, 25))
    for seed in range(60):
        assert t30_of(rooms(seed).response[0]) == pytest.approx(0.5, rel=0.05)


@pytest.mark.parametrize(
    ("names", "t60", "drr"),
    [
        (["Wood Studio", "Scoring Stage"], 0.5, 24),  # A gap follows the direct sound.
        (["Vocal Booth", "Concert Hall"], 0.2, -20),  # The bass lasts, and reflections are strong.
        (["Meeting Room", "Bridge Underpass"], 0.1, -16),
    ],
)
def test_the_ends_of_the_ranges_are_met_and_labelled(names, t60, drr):
    rooms = tailfit.TrainingRooms(names, t60=t60, drr=drr)
    for seed in range(100):
        example = rooms(seed)
        whole, direct = example.response[0], example.target_response[0]
        assert t30_of(whole) == pytest.approx(t60, rel=0.02)
        assert example.labels["t30"] == pytest.approx(t60, rel=0.025)
        assert example.labels["drr"] == pytest.approx(drr, abs=0.1)
        assert example.labels["onset"] * RATE == pytest.approx(np.argmax(direct), abs=1)
        rest = whole - direct
        assert 10 * np.log10((direct @ direct) / (rest @ rest)) == pytest.approx(drr, abs=0.1)


def test_labels_are_true_and_fill_their_ranges(given):
    rooms = tailfit.TrainingRooms(given, t60=(0.3, 0.9), drr=(-5, 10), azimuth=(20, 60))
    examples = [rooms(seed) for seed in range(40)]
    octave = butter(4, [707, 1414], "band", fs=RATE, output="sos")
    for example in examples:
        labels, response = json.loads(json.dumps(example.labels)), example.response[0]
        assert labels["onset"] * RATE == pytest.approx(onset_of(response), abs=1)
        assert labels["t30"] == pytest.approx(t30_of(response), rel=0.02)
        assert labels["drr"] == pytest.approx(ratio_db(response, 0.0025), abs=0.1)
        assert labels["c50"] == pytest.approx(ratio_db(response, 0.05), abs=0.1)
        (band,) = (band for band in labels["octaves"] if band["hz"] == 1000)
        assert band["t30"] == pytest.approx(t30_of(sosfilt(octave, response)), rel=0.03)

    for key, (low, high) in {"t30": (0.3, 0.9), "drr": (-5, 10), "azimuth": (20, 60)}.items():
        scale = np.log if key == "t30" else np.array
        values = scale([example.labels[key] for example in examples])
        places = (values - scale(low)) / (scale(high) - scale(low))
        assert -0.02 < min(places) < 0.15
        assert 0.85 < max(places) < 1.02
    assert len({example.labels["room"] for example in examples}) >= 4


def test_each_seed_is_a_new_room():
    rooms = tailfit.TrainingRooms("Office", t60=0.5, drr=0)
    examples = [rooms(seed) for seed in (1, 2, 3, 2**32 + 1, 2**63 + 1, 2**64 - 1)]
    wholes = np.array([example.response[0, :4000] for example in examples])
    tails = [
        example.response[0, onset_of(example.response[0]) + 40 :][:4000] for example in examples
    ]
    pairs = np.triu_indices(len(examples), 1)
    assert np.median(np.abs(np.corrcoef(wholes)[pairs])) < 0.1
    assert np.abs(np.corrcoef(tails)[pairs]).max() < 0.2
    assert np.std([example.labels["octaves"][3]["c50"] for example in examples]) > 0.3


def test_without_ranges_rooms_scatter_about_their_own(room):
    rooms = tailfit.TrainingRooms(room)
    labels = [rooms(seed).labels for seed in range(30)]
    own_ratio = ratio_db(room.draw(rate=RATE)[0], 0.0025)
    assert np.median([each["t30"] for each in labels]) == pytest.approx(0.4, rel=0.15)
    assert np.median([each["drr"] for each in labels]) == pytest.approx(own_ratio, abs=2.5)
    assert np.std([each["t30"] for each in labels]) > 0.04


@pytest.mark.filterwarnings("ignore")
def test_a_recording_gives_rooms_like_its_own(bursts):
    recording = fftconvolve(bursts, tailfit.design((9, 7, 3), 0.7).draw(rate=RATE)[0])
    rooms = tailfit.TrainingRooms(recording=recording)
    times = [rooms(seed).labels["t30"] for seed in range(20)]
    assert np.median(times) == pytest.approx(0.7, rel=0.3)


def test_the_direct_sound_comes_from_the_labelled_direction(given):
    mics = np.array([[0, 0, 0], [0.2, 0, 0], [0, 0.2, 0], [0, 0, 0.2]])
    rooms = tailfit.TrainingRooms(given, mics=mics, drr=5, elevation=(-30, 30), t60=0.3)
    for seed in range(6):
        example = rooms(seed)
        spectra = np.fft.rfft(example.response, 8192)
        arrivals = np.abs(np.fft.irfft(spectra, 32 * 8192)).argmax(axis=1) / (32 * RATE)
        found = (arrivals[0] - arrivals[1:]) * 343 / 0.2
        azimuth, elevation = np.radians([example.labels["azimuth"], example.labels["elevation"]])
        level = np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth)])
        assert found == pytest.approx([*level, np.sin(elevation)], abs=0.03)


@pytest.mark.parametrize("early", [0, 0.05])
def test_the_target_is_the_start_of_the_audio_s_response(given, bursts, early):
    example = tailfit.TrainingRooms(given, mics="line:2,0.1", early=early, t60=0.4)(3, bursts)
    for wet, response in (
        (example.audio, example.response),
        (example.target, example.target_response),
    ):
        assert wet.shape == (2, len(bursts))
        assert np.abs(wet - fftconvolve(bursts[None], response)[:, : len(bursts)]).max() < 1e-5

    whole, part = example.response[0], example.target_response[0]
    onset, margin = onset_of(whole), round(0.002 * RATE)
    end = onset + round(early * RATE)
    kept = max(end - 2 * margin, onset + 10)
    assert np.abs(whole - part)[:kept].max() < 0.01 * np.abs(part).max()
    assert np.abs(part[end + 2 * margin :]).max() < 1e-4
    assert whole @ whole == pytest.approx(1, abs=1e-3)
