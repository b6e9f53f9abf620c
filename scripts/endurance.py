#!/usr/bin/env python3
"""Measures the figures of docs/reliability.md on the real program. Linux only.

    scripts/endurance.py [--binary PATH] kills|million|month|ais|limits|window|start|standby
    scripts/endurance.py [--binary PATH] [--minutes N] replug

WATCHKEEPER and MINUTES in the environment stand in for the two options.
"""

import argparse
import contextlib
import functools
import itertools
import json
import os
import pty
import queue
import random
import statistics
import subprocess
import tempfile
import threading
import time
import tty
import wave
from array import array
from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

Event = dict[str, Any]
FIX = "$GPRMC,120000,A,5015.0000,N,00407.5000,W,8.0,90.0,010126,,,A"
# So that no run asks the real machine to stay awake.
NO_BUS = dict.fromkeys(["DBUS_SYSTEM_BUS_ADDRESS", "DBUS_SESSION_BUS_ADDRESS"], "unix:path=/dev/null")
SILENT = {**os.environ, **NO_BUS, "ALSA_CONFIG_PATH": os.devnull}


def checked(body: str) -> bytes:
    return f"{body}*{functools.reduce(int.__xor__, body[1:].encode()):02X}\r\n".encode()


def call(number: int, distress: bool) -> str:
    """A DSC sentence from a ship of its own."""
    sender = f"211{number:06}0"
    return f"$CDDSC,12,{sender},12,05,00,1502000410,1158,,,S," if distress else f"$CDDSC,20,{sender},00,00,26,900072,,,,R,"


def ais(ship: int) -> str:
    """Message 1, from one of a grid of ships around us."""
    lat, lon = 50.0 + ship % 50 / 100, -4.5 + ship // 50 % 80 / 100
    fields = [(1, 6), (0, 2), (235_000_000 + ship, 30), (0, 12), (80, 10), (0, 1)]
    fields += [(round(lon * 600_000), 28), (round(lat * 600_000), 27), (900, 12), (90, 9), (30, 6), (0, 25)]
    bits = "".join(format(value % 2**width, f"0{width}b") for value, width in fields)
    sixes = (int(bits[start : start + 6], 2) for start in range(0, 168, 6))
    return "!AIVDM,1,1,,A," + "".join(chr(six + 48 + 8 * (six >= 40)) for six in sixes) + ",0"


def usage(pid: int) -> str:
    status = dict(line.split(":", 1) for line in Path(f"/proc/{pid}/status").read_text().splitlines())
    now, peak = (int(status[key].split()[0]) / 1024 for key in ("VmRSS", "VmHWM"))
    return f"{now:.1f} MB (peak {peak:.1f}), {int(status['Threads'])} threads, {len(os.listdir(f'/proc/{pid}/fd'))} handles"


@contextlib.contextmanager
def running(command: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    process = subprocess.Popen(command, stderr=subprocess.DEVNULL, **options)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextlib.contextmanager
def cable() -> Iterator[tuple[int, str]]:
    ours, theirs = pty.openpty()
    tty.setraw(theirs)
    try:
        yield ours, os.ttyname(theirs)
    finally:
        os.close(ours)
        os.close(theirs)


class Terminal:
    """A headless terminal, whose events are each stamped with the time at which they were read."""

    def __init__(self, process: "subprocess.Popen[bytes]", port: int) -> None:
        self.process, self.port = process, port
        self.events: queue.SimpleQueue[Event] = queue.SimpleQueue()
        self.reader = threading.Thread(target=self.read, daemon=True)
        self.reader.start()

    def read(self) -> None:
        for line in self.process.stdout or []:
            if line.endswith(b"\n"):
                self.events.put({**json.loads(line), "read_at": time.monotonic()})

    def say(self, line: str) -> None:
        assert self.process.stdin
        os.write(self.process.stdin.fileno(), f"{line}\n".encode())

    def wait(self, **fields: str) -> Event:
        return next(event for event in iter(lambda: self.events.get(timeout=30), None) if fields.items() <= event.items())

    def state(self) -> Event:
        self.say("show")
        return self.wait(event="state")


@contextlib.contextmanager
def terminal(binary: str, folder: Path) -> Iterator[Terminal]:
    with cable() as (port, name):
        command = [binary, "terminal", "--headless", "--data-dir", str(folder), "--mmsi", "200000001", "--nmea", name]
        with running(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=SILENT) as process:
            yield Terminal(process, port)


def kills(binary: str, folder: Path) -> None:
    chance, numbers = random.Random(70), itertools.count(1)
    announced: dict[str, float] = {}
    faults = 0
    for _ in range(200):
        with terminal(binary, folder) as running_terminal:
            faults += sum(fault["part"] in ("file", "disk") for fault in running_terminal.state()["faults"])
            end = time.monotonic() + chance.uniform(0.0, 0.8)
            while time.monotonic() < end:
                os.write(running_terminal.port, checked(call(next(numbers), chance.random() < 0.1)))
                time.sleep(chance.uniform(0, 0.01))
            killed = time.monotonic()
            running_terminal.process.kill()
            running_terminal.reader.join()
            while not running_terminal.events.empty():
                if (event := running_terminal.events.get())["event"] == "receive":
                    sender = event["symbols"][1:6] if event["symbols"][0] == 112 else event["symbols"][7:12]
                    announced["".join(f"{pair:02}" for pair in sender)[:9]] = killed - event["read_at"]
    log = subprocess.run([binary, "log", "--data-dir", str(folder)], capture_output=True, check=True)
    logged = {json.loads(line)["from"] for line in log.stdout.splitlines()}
    lost = [age for sender, age in announced.items() if sender not in logged]
    print(f"{len(announced)} calls announced, {len(lost)} lost, {sum(age > 0.2 for age in lost)} of them over 200 ms old")
    print(f"the oldest lost was {max(lost, default=0) * 1000:.0f} ms old")
    print(f"{faults} faults of files at a start, {len(log.stderr.splitlines())} unreadable lines")


def write_log(path: Path, entries: int) -> None:
    routine = [120, 20, 0, 0, 0, 10, 100, 21, 10, 0, 0, 10, 100, 126, 90, 0, 72, 126, 126, 126, 117]
    entry = {"time": "2026-01-01T12:00:00Z", "direction": "received", "frequencies": ["70"], "symbols": routine}
    with path.open("w") as log:
        for number in range(1, entries + 1):
            line = {"version": 1, "id": number, **entry, "expansion": None, "copies": 1, "read": False}
            log.write(json.dumps(line, separators=(",", ":")) + "\n")


def million(binary: str, folder: Path) -> None:
    write_log(folder / "log.jsonl", 1_000_000)
    for number, where in enumerate(("in one file", "archived"), 1):
        began = time.monotonic()
        with terminal(binary, folder) as running_terminal:
            ready = running_terminal.state()["read_at"] - began
            os.write(running_terminal.port, checked(call(number, True)))
            running_terminal.wait(event="alarm", sound="two-tone")
            time.sleep(1)
            print(f"{where}: on watch after {ready:.2f} s, {usage(running_terminal.process.pid)}")


def month(binary: str, folder: Path) -> None:
    """A call every minute, every twentieth a distress; a fix and a ship's AIS every two."""
    lines = ["station 200000001 vhf"]
    for minute in range(30 * 1440):
        sentences = [call(minute, minute % 20 == 0), [FIX, ais(minute // 2 % 4000)][minute % 2]]
        lines += [f"nmea {checked(sentence).decode().strip()}" for sentence in sentences]
        lines += ["wait 60"] + ["do silence"] * (minute % 5 == 0) + ["show"] * (minute % 1440 == 1439)
    # More output than a pipe holds keeps the program alive for the last reading.
    (folder / "month").write_text("\n".join(lines + ["show"] * 500))
    with running([binary, "replay", str(folder / "month")], stdout=subprocess.PIPE) as process:
        states = (line for line in process.stdout or [] if b'"event":"state"' in line)
        for day, _ in zip(range(1, 31), states):
            if day in (1, 5, 10, 15, 20, 25, 30):
                print(f"day {day}: {usage(process.pid)}")


def crowd(binary: str, folder: Path) -> None:
    """2,000 ships and 1,000 sentences a second for two minutes, with five alerts a second."""
    ships, delays = itertools.cycle([checked(ais(ship)) for ship in range(2000)]), []
    with terminal(binary, folder) as running_terminal:
        running_terminal.state()
        began = time.monotonic()
        for tick in range(1, 12_001):
            os.write(running_terminal.port, b"".join(itertools.islice(ships, 10)) + checked(FIX) * (tick % 100 == 1))
            if tick % 20 == 0:
                sent = time.monotonic()
                os.write(running_terminal.port, checked(call(tick, True)))
                delays.append(running_terminal.wait(event="alarm", sound="two-tone")["read_at"] - sent)
                running_terminal.say("do silence")
            if tick % 3000 == 0:
                print(f"{tick // 100} s: {usage(running_terminal.process.pid)}")
            time.sleep(max(0.0, began + tick / 100 - time.monotonic()))
        print(f"lines: {running_terminal.state()['lines']}")
    delays.sort()
    shares = (f"{name} {delays[int(share * (len(delays) - 1))] * 1000:.1f} ms" for name, share in [("median", 0.5), ("99th", 0.99), ("worst", 1)])
    print(f"{len(delays)} alerts to the alarm:", ", ".join(shares))


def limits(binary: str, folder: Path) -> None:
    """Each input at a usual size, and at ten times that."""

    def sheet(size: int) -> list[str]:
        (folder / "in.csv").write_text("".join(f"{211_000_000 + row},Ship {row}\n" for row in range(size)))
        return ["directory", "import", str(folder / "in.csv")]

    def script(size: int) -> list[str]:
        calls = (f"nmea {checked(call(number, False)).decode()}wait 5\n" for number in range(size))
        (folder / "script").write_text("station 200000001 vhf\n" + "".join(calls))
        return ["replay", str(folder / "script")]

    def log(size: int) -> list[str]:
        write_log(folder / "log.jsonl", size)
        return ["log", "--search", "nowhere"]

    for make, usual in [(sheet, 5_000), (script, 10_000), (log, 100_000)]:
        for size in (usual, 10 * usual):
            command = ["time", "-f", "%U s, %M kB", binary, "--data-dir", str(folder), *make(size)]
            result = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
            print(f"{make.__name__} of {size}: {result.stderr.splitlines()[-1]}")


@contextlib.contextmanager
def sound_server(folder: Path, *sinks: str) -> Iterator[dict[str, str]]:
    """A sound server of our own, with a `speaker` and these other sinks."""
    modules = [word for name in ("speaker", *sinks) for word in ("-L", f"module-null-sink sink_name={name} norewinds=1")]
    server = ["pulseaudio", "-n", "--exit-idle-time=-1", "-L", "module-native-protocol-unix auth-anonymous=1", *modules]
    home = {"PATH": os.environ["PATH"], "HOME": str(folder), "XDG_RUNTIME_DIR": str(folder), **NO_BUS}
    home["PULSE_SERVER"] = f"unix:{folder}/pulse/native"
    with running(server, env=home):
        while subprocess.run(["pactl", "set-default-sink", "speaker"], env=home, capture_output=True).returncode:
            time.sleep(0.1)
        yield home


@contextlib.contextmanager
def desktop(folder: Path) -> Iterator[dict[str, str]]:
    """A display and a sound server of our own, with a `speaker` and a `radio`."""
    with running(["Xvfb", "-noreset", "-displayfd", "1", "-screen", "0", "1280x800x24"], stdout=subprocess.PIPE) as display:
        assert display.stdout
        with sound_server(folder, "radio") as home:
            yield {**home, "DISPLAY": f":{int(display.stdout.readline())}"}


def window(binary: str, folder: Path) -> None:
    """Half an hour of a fix and 20 AIS messages a second, and a call every ten by each way."""
    clip = str(folder / "call.wav")
    symbols = "120 20 0 0 0 10 100 20 0 0 0 20 100 126 90 0 72 126 126 126 117"
    subprocess.run([binary, "encode", "--band", "vhf", "--output", clip, *symbols.split()], check=True)
    with desktop(folder) as env, cable() as (port, name):
        command = [binary, "terminal", "--data-dir", str(folder), "--mmsi", "200000001", "--nmea", name]
        with running([*command, "--audio-in", "radio.monitor"], env=env) as process:
            time.sleep(5)
            began = time.monotonic()
            for second in range(1, 1801):
                traffic = [FIX, *(ais((20 * second + ship) % 500) for ship in range(20))]
                traffic += [call(second, second % 120 == 0)] * (second % 10 == 0)
                os.write(port, b"".join(map(checked, traffic)))
                if second % 10 == 5:
                    subprocess.run(["paplay", "--device=radio", clip], env=env, check=True)
                if second % 300 == 0:
                    print(f"{second // 60} min: {usage(process.pid)}", flush=True)
                time.sleep(max(0.0, began + second - time.monotonic()))
            time.sleep(1)
    log = subprocess.run([binary, "log", "--data-dir", str(folder)], capture_output=True, check=True).stdout
    by_sound = sum(json.loads(line)["from"] == "200000002" for line in log.splitlines())
    print(f"logged, of 180 each: {by_sound} calls by sound and {len(log.splitlines()) - by_sound} by serial")


def start(binary: str, folder: Path) -> None:
    """The window is shown only once its first frame has been drawn."""
    with desktop(folder) as env:
        for _ in range(5):
            began = time.monotonic()
            with running([binary, "terminal", "--data-dir", str(folder), "--mmsi", "200000001"], env=env):
                while subprocess.run(["xdotool", "search", "--onlyvisible", "--name", "Watchkeeper"], env=env, capture_output=True).returncode:
                    time.sleep(0.01)
                print(f"on show after {time.monotonic() - began:.2f} s")
            time.sleep(0.5)


def cpu_seconds(pid: int) -> Counter[str]:
    """By the name of the thread. The one that draws is `main`."""
    seconds: Counter[str] = Counter()
    for task in Path(f"/proc/{pid}/task").iterdir():
        name = "main" if task.name == str(pid) else (task / "comm").read_text().strip()
        seconds[name] += int((task / "schedstat").read_text().split()[0]) / 1e9
    return seconds


def standby(binary: str, folder: Path) -> None:
    """A minute of the standby screen on VHF, with a fix each second and noise on a sound input."""
    noise = folder / "noise.wav"
    with wave.open(str(noise), "wb") as clip:
        clip.setparams((1, 2, 48_000, 0, "NONE", ""))
        clip.writeframes(array("h", (round(random.gauss(0, 3000)) for _ in range(80 * 48_000))).tobytes())
    with desktop(folder) as env, cable() as (port, name):
        command = [binary, "terminal", "--data-dir", str(folder), "--mmsi", "200000001", "--nmea", name]
        with (
            running([*command, "--audio-in", "radio.monitor"], env=env) as process,
            running(["paplay", "--device=radio", str(noise)], env=env),
        ):
            def keep_watch(seconds: int) -> None:
                for _ in range(seconds):
                    os.write(port, checked(FIX))
                    time.sleep(1)

            keep_watch(10)
            if not pactl(env, "list", "short", "source-outputs"):
                raise SystemExit("the sound input is not open")
            began, before = time.monotonic(), cpu_seconds(process.pid)
            keep_watch(60)
            used, elapsed = cpu_seconds(process.pid) - before, time.monotonic() - began
    shares = {thread: 100 * seconds / elapsed for thread, seconds in used.most_common()}
    print(", ".join(f"{thread} {share:.2f} %" for thread, share in shares.items() if share >= 0.005))
    # Mesa's software renderer names its threads so.
    drawing = sum(share for thread, share in shares.items() if thread == "main" or thread.startswith("llvmpipe"))
    print(f"of one core: {sum(shares.values()) - drawing:.2f} % without drawing, and {drawing:.2f} % for drawing")


def pactl(env: dict[str, str], *words: str) -> str:
    result = subprocess.run(["pactl", *words], env=env, capture_output=True, text=True)
    if result.returncode:
        raise SystemExit(f"pactl {' '.join(words)}: {result.stderr.strip()}")
    return result.stdout.strip()


@contextlib.contextmanager
def sound_devices(env: dict[str, str], *names: str) -> Iterator[None]:
    modules = [pactl(env, "load-module", "module-null-sink", f"sink_name={name}", "rate=12000", "norewinds=1") for name in names]
    yield
    for module in modules:
        pactl(env, "unload-module", module)


@contextlib.contextmanager
def serial_adapter(path: Path) -> Iterator[int]:
    with cable() as (port, name):
        path.symlink_to(name)
        yield port
        path.unlink()


def held(pid: int, env: dict[str, str]) -> dict[str, int]:
    return {
        "threads": len(os.listdir(f"/proc/{pid}/task")),
        "handles": len(os.listdir(f"/proc/{pid}/fd")),
        # Less one for pactl itself.
        "sound-server clients": len(pactl(env, "list", "short", "clients").splitlines()) - 1,
    }


def alerts_recorded(binary: str, folder: Path, env: dict[str, str], running_terminal: Terminal) -> int:
    """Presses the button, and counts the alerts that reach the transmitter's sound input."""
    recorder = ["parec", "--device=transmitter.monitor", "--format=s16le", "--channels=1", "--rate=12000", "--latency-msec=50"]
    with (folder / "alert.raw").open("wb") as raw, running(recorder, env=env, stdout=raw):
        running_terminal.say("do open-cover")
        running_terminal.say("do press-distress")
        time.sleep(12)
    with wave.open(str(folder / "alert.wav"), "wb") as clip:
        clip.setparams((1, 2, 12_000, 0, "NONE", ""))
        clip.writeframes((folder / "alert.raw").read_bytes())
    decoded = subprocess.run([binary, "decode", "--band", "vhf", str(folder / "alert.wav")], capture_output=True, check=True)
    calls = map(json.loads, decoded.stdout.splitlines())
    return sum(heard["valid"] and heard["kind"] == "distress-alert" and heard["from"] == "200000001" for heard in calls)


def replug(binary: str, folder: Path, minutes: float) -> None:
    """A spare receiver and a serial port come and go every five seconds, and the radio every fifth time."""
    command = [binary, "terminal", "--headless", "--data-dir", str(folder), "--mmsi", "200000001", "--nmea", str(folder / "tty")]
    command += ["--audio-in", "receiver.monitor", "--audio-in", "spare.monitor=70", "--audio-out", "transmitter"]
    readings: list[dict[str, int]] = []
    with sound_server(folder) as env, running(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=env) as process:
        running_terminal, began = Terminal(process, -1), time.monotonic()
        while time.monotonic() < began + 60 * minutes or len(readings) < 10:
            with sound_devices(env, "receiver", "transmitter"):
                for _ in range(5):
                    time.sleep(2)
                    with sound_devices(env, "spare"), serial_adapter(folder / "tty") as port:
                        os.write(port, checked(FIX))
                        time.sleep(3)
                        # Always with everything plugged in, so that the readings can be compared.
                        readings.append(held(process.pid, env))
            counts = ", ".join(f"{count} {name}" for name, count in readings[-1].items())
            print(f"{(time.monotonic() - began) / 60:.1f} min: {counts}", flush=True)
            time.sleep(2)
        with sound_devices(env, "receiver", "transmitter", "spare"), serial_adapter(folder / "tty"):
            time.sleep(5)
            alerts = alerts_recorded(binary, folder, env, running_terminal)
            state = running_terminal.state()
    print(f"{len(readings)} replugs, then {alerts} of 5 alerts decoded")
    failures = [f"still at fault: {fault['detail']}" for fault in state["faults"]]
    if alerts != 5:
        failures.append("the alert did not get out whole")
    for name in readings[0]:
        # The median passes over a reading taken while a device was being opened.
        first, last = (statistics.median(reading[name] for reading in part) for part in (readings[:5], readings[-5:]))
        if last > first:
            failures.append(f"{name} grew from {first} to {last}")
    if failures:
        raise SystemExit("; ".join(failures))


def main() -> None:
    trials: dict[str, Callable[[str, Path], None]] = {"ais": crowd}
    trials |= {trial.__name__: trial for trial in (kills, million, month, limits, window, start, standby)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=os.environ.get("WATCHKEEPER", "target/release/watchkeeper"))
    parser.add_argument("--minutes", type=float, default=os.environ.get("MINUTES", "30"), help="for replug")
    parser.add_argument("trial", choices=[*trials, "replug"])
    arguments = parser.parse_args()
    trials["replug"] = functools.partial(replug, minutes=arguments.minutes)
    with tempfile.TemporaryDirectory() as folder:
        trials[arguments.trial](arguments.binary, Path(folder))


if __name__ == "__main__":
    main()
