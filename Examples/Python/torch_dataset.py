"""Feeds a PyTorch DataLoader with speech in a new room at every step.

python3 torch_dataset.py SPEECH_FOLDER
"""

import sys
from pathlib import Path

import numpy as np
import soundfile
import torch
from scipy.signal import resample_poly

import tailfit

ROOMS = ["Office", "Meeting Room", "Lecture Room", "Empty Bedroom", "Hotel Room", "Coffee Shop"]


class ReverberantSpeech(torch.utils.data.Dataset):
    """Gives (audio, target, T30). Set `epoch` before each pass, to get new rooms."""

    def __init__(self, rooms, speech_files, seconds=2):
        self.rooms = rooms
        self.speech_files = speech_files
        self.length = round(seconds * rooms.rate)
        self.epoch = 0

    def __len__(self):
        return len(self.speech_files)

    def __getitem__(self, index):
        seed = self.epoch * len(self) + index
        dry, rate = soundfile.read(self.speech_files[index], dtype="float32", always_2d=True)
        dry = resample_poly(dry[:, 0], self.rooms.rate, rate)
        dry = np.pad(dry, (0, max(self.length - len(dry), 0)))
        start = np.random.default_rng(seed).integers(len(dry) - self.length + 1)

        example = self.rooms(seed, dry[start : start + self.length])
        t30 = torch.tensor(example.labels["t30"])
        return torch.from_numpy(example.audio), torch.from_numpy(example.target), t30


def main():
    files = Path(sys.argv[1]).rglob("*")
    speech_files = sorted(file for file in files if file.suffix.lower() in (".wav", ".flac"))
    rooms = tailfit.TrainingRooms(ROOMS, t60=(0.2, 1.0), mics="line:2,0.1", early=0.05)
    dataset = ReverberantSpeech(rooms, speech_files)
    loader = torch.utils.data.DataLoader(dataset, batch_size=8, shuffle=True, num_workers=2)
    for epoch in range(2):
        dataset.epoch = epoch
        for audio, target, t30 in loader:
            print(epoch, tuple(audio.shape), tuple(target.shape), f"mean T30 {t30.mean():.2f} s")


if __name__ == "__main__":
    main()
