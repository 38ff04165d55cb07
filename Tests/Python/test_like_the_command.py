"""The package gives the command's samples, JSON and messages."""

import json

import numpy as np
import pytest
import soundfile
from numpy.testing import assert_array_equal
from scipy.signal import fftconvolve

import tailfit


def read(path):
    return soundfile.read(path, dtype="float32", always_2d=True)[0].T


def write(path, samples):
    soundfile.write(path, samples.T, 16000, "FLOAT")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, ""),
        (
            {"seed": 7, "decay": 1.2, "high_cut": "4kHz"},
            "--seed 7 --set decay=1.2 --set high_cut=4000",
        ),
        ({"layout": "5.1", "levelled": True}, "--layout 5.1 --levelled"),
        ({"layout": "mid-side", "reverse": True}, "--layout mid-side --set reverse=on"),
        ({"layout": "binaural", "mic_turn": 40}, "--layout binaural --set mic_turn=40"),
        ({"mics": "ortf", "conditioned": False}, "--mics ortf --unconditioned"),
        ({"mics": "circle:3,0.1", "mic_turn": 30}, "--mics circle:3,0.1 --set mic_turn=30"),
        ({"mics": np.array([[0, 0.1, 0], [0.05, 0, 0]])}, "--mics array:0,0.1,0;0.05,0,0"),
        ({"auralise": True, "size": np.float64(1.5)}, "--auralise --set size=1.5"),
    ],
)
def test_draw(command, options, words):
    command("draw", "Office", "-o", "drawn.wav", "--rate", 16000, *words.split())
    drawn = tailfit.load("Office").draw(rate=16000, **options)
    assert drawn.dtype == np.float32
    assert_array_equal(drawn, read("drawn.wav"))


def test_design_and_morph(command, room):
    summary = command("design", "-o", "a.tailfit", "--size", "6x5x3", "--t60", 0.4, "--json")
    command("draw", "a.tailfit", "-o", "a.wav", "--morph", "Office", "--set", "morph=0.3")
    assert room.named("a").summary() == json.loads(summary)
    assert_array_equal(room.draw(morph_to=tailfit.load("Office"), morph=0.3), read("a.wav"))


def test_fit_of_a_file_and_of_its_samples(command, room, tmp_path):
    response = room.draw(rate=16000, layout="stereo")
    write("room.wav", response)
    summary = json.loads(command("fit", "room.wav", "-o", "room.tailfit", "--json"))
    command("draw", "room.tailfit", "-o", "drawn.wav", "--seed", 2)

    fitted = tailfit.fit(tmp_path / "room.wav")
    fitted.save("saved.tailfit")
    assert fitted.summary() == summary
    assert (tmp_path / "saved.tailfit").read_text() == (tmp_path / "room.tailfit").read_text()
    assert_array_equal(fitted.draw(2), read("drawn.wav"))
    assert_array_equal(tailfit.fit(response.astype(float), 16000).draw(2), read("drawn.wav"))


def test_analyse(command, room):
    response = room.draw(rate=16000)
    write("Untitled.wav", response)
    printed = json.loads(command("analyse", "Untitled.wav", "--json"))
    assert tailfit.analyse("Untitled.wav") == printed
    assert tailfit.analyse(response[0], 16000) == printed


@pytest.mark.filterwarnings("ignore")
def test_match(command, room, bursts):
    wet = fftconvolve(bursts, room.draw(rate=16000)[0])
    write("wet.wav", wet)
    write("dry.wav", bursts)
    command("match", "wet.wav", "-o", "blind.tailfit")
    command("match", "wet.wav", "-o", "pair.tailfit", "--dry", "dry.wav")

    assert_array_equal(tailfit.match(wet, 16000).draw(), tailfit.load("blind.tailfit").draw())
    pair = tailfit.match("wet.wav", 16000, dry=bursts)
    assert_array_equal(pair.draw(), tailfit.load("pair.tailfit").draw())
    assert pair.summary()["octaves"][4]["t30"] == pytest.approx(0.4, rel=0.1)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"mix": 0.5}, "--set mix=0.5"),
        ({"layout": "binaural", "auralise": True}, "--layout binaural --auralise"),
        ({"mics": "line:3,0.05"}, "--mics line:3,0.05"),
    ],
)
def test_render_and_player(command, room, bursts, options, words):
    dry = bursts[:20000]
    write("dry.wav", dry)
    room.save("room.tailfit")
    command("render", "room.tailfit", "dry.wav", "-o", "wet.wav", *words.split())
    assert_array_equal(room.render(dry, 16000, **options), read("wet.wav"))

    player = tailfit.Player(room, 16000, **options)
    blocks = [player.process(block) for block in np.split(dry, [1, 1, 700, 9000])]
    assert_array_equal(np.hstack([*blocks, player.tail()]), read("wet.wav"))


def test_a_player_follows_its_controls(room, bursts):
    player = tailfit.Player(room, 16000, layout="mono")
    player.set(mix=1)
    assert np.abs(player.process(bursts)[0] - bursts).max() > 0.1
    player.set(mix=0)
    assert player.process(bursts)[0, 8000:] == pytest.approx(bursts[8000:], abs=1e-6)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: tailfit.load("Minster"), "draw Minster -o a.wav"),
        (lambda: tailfit.fit("none.wav"), "fit none.wav -o a.tailfit"),
        (lambda: tailfit.load("Office").draw(decay=9), "draw Office -o a.wav --set decay=9"),
        (lambda: tailfit.load("Office").draw(decy=2), "draw Office -o a.wav --set decy=2"),
        (lambda: tailfit.load("Office").draw(morph=1), "draw Office -o a.wav --set morph=1"),
        (lambda: tailfit.load("Office").draw(layout="5.2"), "draw Office -o a.wav --layout 5.2"),
        (
            lambda: tailfit.load("Office").draw(head="no.sofa"),
            "draw Office -o a.wav --head no.sofa",
        ),
        (lambda: tailfit.design((6, 5, 3)), "design -o a.tailfit --size 6x5x3"),
        (lambda: tailfit.design((6, 5, 0), 1), "design -o a.tailfit --size 6x5x0 --t60 1"),
    ],
)
def test_errors(command, call, words):
    with pytest.raises(tailfit.Error) as raised:
        call()
    assert len(str(raised.value)) > 20
    assert str(raised.value) in command(*words.split(), fails=True)


def test_a_control_with_no_effect_warns(room):
    with pytest.warns(UserWarning, match="mix acts while audio plays") as caught:
        room.draw(rate=8000, mix=0.5)
    assert caught[0].filename == __file__


def test_save_keeps_a_file_that_is_no_preset(room, tmp_path):
    notes = tmp_path / "notes.txt"
    notes.write_text("Bring cables.")
    with pytest.raises(tailfit.Error, match=r"notes\.txt"):
        room.save(notes)
    assert notes.read_text() == "Bring cables."
