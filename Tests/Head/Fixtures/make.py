"""Writes the SOFA files of the tests into this folder. It needs NumPy and netCDF4.

ring.sofa is a head of 12 directions on the horizon at two distances, in Cartesian coordinates. Its
responses are single pulses, and its interaural delay lies in Data.Delay.
room.sofa is a room of decaying noise at three azimuths, whose T60 is 0.2, 0.3 and 0.4 s.
The others are sound files that libmysofa cannot read whole: single-ir.sofa and single-sources.sofa
have one variable in single precision, and huge.sofa declares 40 million samples.
"""

import pathlib

import netCDF4
import numpy as np


def write(name, rate, responses, delays, sources, kind, single=None):
    with netCDF4.Dataset(pathlib.Path(__file__).with_name(name), "w") as file:
        file.setncatts(
            {
                "Conventions": "SOFA",
                "SOFAConventions": "SimpleFreeFieldHRIR",
                "DataType": "FIR",
                "Organization": "Tailfit",
                "License": "CC0 1.0",
            }
        )
        file.setncatts(
            dict.fromkeys(
                (
                    "APIName",
                    "APIVersion",
                    "AuthorContact",
                    "Title",
                    "DateCreated",
                    "DateModified",
                    "RoomType",
                ),
                "Test",
            )
        )
        for letter, size in zip("ICEMRN", (1, 3, 1, *responses.shape)):
            file.createDimension(letter, size)
        for variable, dimensions, values, coordinates in [
            ("ListenerPosition", "IC", [[0, 0, 0]], "cartesian"),
            ("ListenerView", "IC", [[1, 0, 0]], "cartesian"),
            ("ReceiverPosition", "RCI", [[[0], [0.09], [0]], [[0], [-0.09], [0]]], "cartesian"),
            ("SourcePosition", "MC", sources, kind),
            ("EmitterPosition", "ECI", [[[0], [0], [0]]], "cartesian"),
            ("Data.IR", "MRN", responses, None),
            ("Data.SamplingRate", "I", [rate], None),
            ("Data.Delay", "MR", delays, None),
        ]:
            made = file.createVariable(
                variable,
                "f4" if variable == single else "f8",
                tuple(dimensions),
                zlib=variable == "Data.IR",
            )
            if np.size(values) < 1e6:
                made[:] = values
            if coordinates:
                made.Type = coordinates


# The near ring has no level difference, so that a reader which takes it is found out.
azimuths = np.radians(np.tile(np.arange(0, 360, 30), 2))
metres = np.repeat([0.3, 2], 12)
sides = np.outer(np.sin(azimuths), [1, -1])
pulses = np.zeros((24, 2, 32))
pulses[:, :, 4] = 10 ** (0.25 * sides * (metres > 1)[:, None])
write(
    "ring.sofa",
    96000,
    pulses,
    96000 * (0.002 - 0.0003 * sides),
    np.c_[metres * np.cos(azimuths), metres * np.sin(azimuths), 0 * metres],
    "cartesian",
)

seconds = np.arange(3600) / 8000
decays = 10 ** (-3 * seconds / np.array([0.2, 0.3, 0.4])[:, None, None])
noise = np.round(2048 * np.random.default_rng(1).normal(size=(3, 2, 3600)) * decays) / 16384
noise[:, :, :8] = 0
noise[:, :, 8] = 1
write("room.sofa", 8000, noise, np.zeros((3, 2)), [[270, 0, 2], [0, 0, 2], [90, 0, 2]], "spherical")

pair = [np.zeros((2, 2)), [[90, 0, 2], [0, 0, 2]], "spherical"]
write("single-ir.sofa", 8000, pulses[:2], *pair, single="Data.IR")
write("single-sources.sofa", 8000, pulses[:2], *pair, single="SourcePosition")
write("huge.sofa", 8000, np.broadcast_to(0, (2, 2, 10_000_000)), *pair)
