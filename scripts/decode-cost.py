#!/usr/bin/env python3
"""Measures the processor time and memory of a whole `watchkeeper decode`, reading included.

For I and Q it also measures Debian's rtl_fm, over the stand-in for a dongle, followed by `decode` on its audio.
"""

import argparse
import array
import cmath
import math
import random
import re
import subprocess
import tempfile
import wave
from dataclasses import dataclass
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
CALL = "120 20 1 23 45 60 100 20 6 54 32 10 109 126 12 34 50 12 34 50 117".split()
AMPLITUDE = 500.0
IQ_RATE = 1_024_000
IQ_SECONDS = 300
# rtl_fm tunes a quarter of its sample rate above the frequency that it is given.
IQ_OFFSET_HZ = -IQ_RATE // 4


@dataclass
class Cost:
    seconds: float
    megabytes: float
    output: str


def run(command: list[str | Path]) -> Cost:
    """The best of three runs, since other work only ever adds to the time."""
    costs = []
    for _ in range(3):
        timed = ["/usr/bin/time", "--format", "cost %U %S %M", *command]
        done = subprocess.run(timed, capture_output=True, text=True)
        user, system, kilobytes = done.stderr.split()[-3:]
        costs.append(Cost(float(user) + float(system), int(kilobytes) / 1000, done.stdout + done.stderr))
    return min(costs, key=lambda cost: cost.seconds)


def count_valid(cost: Cost) -> int:
    return cost.output.count('"valid":true')


def tones(binary: Path, folder: Path, band: str, rate: int) -> list[float]:
    """A pause, and then one call with a peak of 1."""
    file = folder / "call.wav"
    options = ["--band", band, "--rate", str(rate), "--dots", "20", "--output", str(file)]
    subprocess.run([binary, "encode", *options, *CALL], check=True)
    with wave.open(str(file)) as wav:
        samples = array.array("h", wav.readframes(wav.getnframes()))
    peak = max(samples)
    return [0.0] * int(rate * (0.5 if band == "vhf" else 1.5)) + [sample / peak for sample in samples]


def write_hour(file: Path, call: list[float], rate: int, baud: int, eb_n0_db: float, has_crashes: bool) -> None:
    deviation = AMPLITUDE * math.sqrt(rate / baud / 4 / 10 ** (eb_n0_db / 10))
    audio = [AMPLITUDE * sample + random.gauss(0, deviation) for sample in call * 20]
    for _ in range(10 * len(audio) // rate if has_crashes else 0):
        start = random.randrange(len(audio))
        for i in range(start, min(start + int(random.uniform(0.002, 0.02) * rate), len(audio))):
            audio[i] += random.gauss(0, AMPLITUDE * math.sqrt(1000 / 2))
    frames = array.array("h", (max(-32767, min(32767, round(sample))) for sample in audio)).tobytes()
    with wave.open(str(file), "wb") as wav:
        wav.setparams((1, 2, rate, 0, "NONE", ""))
        for _ in range(round(3600 * rate / len(audio))):
            wav.writeframes(frames)


def measure_audio(binary: Path, folder: Path) -> None:
    file = folder / "hour.wav"
    for band, rate, baud, eb_n0_db, has_crashes in [("hf", 12_000, 100, 8, True), ("vhf", 48_000, 1200, 10, False)]:
        write_hour(file, tones(binary, folder, band, rate), rate, baud, eb_n0_db, has_crashes)
        for options in [["--band", band], []]:
            cost = run([binary, "decode", *options, file])
            name = f"An hour of {band} at {rate} Hz{', with crashes' if has_crashes else ''}, options {options}"
            print(f"{name}: {cost.seconds:.1f} s, {cost.megabytes:.0f} MB, {count_valid(cost)} calls")


def write_iq(file: Path, call: list[float], rate: int) -> None:
    """Phase modulation with an index of 2, at 15 dB over the noise in 16 kHz."""
    step = IQ_RATE // rate
    values = bytearray()
    for i in [*range(len(call) * step)] * 4:
        sample = complex(random.gauss(0, 10), random.gauss(0, 10))
        if i >= IQ_RATE // 2:
            sample += cmath.rect(10, math.tau * IQ_OFFSET_HZ * i / IQ_RATE + 2 * call[i // step])
        values += bytes([round(127.5 + sample.real), round(127.5 + sample.imag)])
    with file.open("wb") as stream:
        for _ in range(round(2 * IQ_SECONDS * IQ_RATE / len(values))):
            stream.write(values)


def measure_iq(binary: Path, folder: Path) -> None:
    file, audio, stand_in = folder / "air.cu8", folder / "audio.wav", folder / "stand_in.so"
    write_iq(file, tones(binary, folder, "vhf", 256_000), 256_000)
    ours = run([binary, "decode", "--rate", str(IQ_RATE), "--centre", str(156_525_000 - IQ_OFFSET_HZ), file])
    share = 100 * ours.seconds / IQ_SECONDS
    print(f"1.024 MS/s: {share:.2f} % of a core, {ours.megabytes:.0f} MB, {count_valid(ours)} calls")

    subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", stand_in, PROJECT / "tests/librtlsdr_stand_in.c"], check=True)
    settings = [f"LD_PRELOAD={stand_in}", f"RTLSDR_FILE={file}", "RTLSDR_FAST=1"]
    rtl_fm = run(["env", *settings, "rtl_fm", "-f", "156.525M", "-s", "32000", folder / "audio.raw"])
    stand_in_seconds = float(re.findall(r"its own CPU seconds ([\d.]+)", rtl_fm.output)[-1])
    with wave.open(str(audio), "wb") as wav:
        wav.setparams((1, 2, 32_000, 0, "NONE", ""))
        wav.writeframes((folder / "audio.raw").read_bytes())
    after = run([binary, "decode", "--band", "vhf", audio])
    shares = [100 * seconds / IQ_SECONDS for seconds in (rtl_fm.seconds - stand_in_seconds, after.seconds)]
    print(f"rtl_fm {shares[0]:.2f} % and then decode {shares[1]:.2f} %, {count_valid(after)} calls")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, default=PROJECT / "target/release/watchkeeper")
    binary = parser.parse_args().binary
    subprocess.run([PROJECT / "scripts/packages", "rtl-sdr", "time"], check=True)
    random.seed(1)
    with tempfile.TemporaryDirectory() as folder:
        measure_iq(binary, Path(folder))
        measure_audio(binary, Path(folder))


if __name__ == "__main__":
    main()
