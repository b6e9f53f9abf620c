#!/usr/bin/env python3
"""Prints what fldigi reads as SITOR-B in a WAV file whose tones are centred on 1700 Hz.

fldigi listens only in real time, so the file is played to it through a sound server of its own.
"""

import os
import socket
import subprocess
import sys
import tempfile
import time
import xmlrpc.client
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

# With a call sign it asks no questions at the start. 2 is PulseAudio.
SETTINGS = """<FLDIGI_DEFS>
<MYCALL>TEST</MYCALL><AUDIOIO>2</AUDIOIO><CHECK_FOR_UPDATES>0</CHECK_FOR_UPDATES>
<FLDIGI_CLIENT_TO_FLRIG>0</FLDIGI_CLIENT_TO_FLRIG><XML_LOGBOOK>0</XML_LOGBOOK>
</FLDIGI_DEFS>
"""


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def wait_for(what: str, is_ready: Callable[[], object]) -> None:
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        try:
            if is_ready():
                return
        except OSError:
            pass
        time.sleep(0.2)
    sys.exit(f"{what} did not start")


def read(recording: Path, home: Path, running: ExitStack) -> str:
    environment = {
        "PATH": os.environ["PATH"],
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        "PULSE_SERVER": f"unix:{home}/pulse/native",
    }

    def start(*command: str) -> subprocess.Popen[str]:
        output = subprocess.PIPE if command[0] == "Xvfb" else subprocess.DEVNULL
        process = subprocess.Popen(command, env=environment, stdout=output, stderr=subprocess.DEVNULL, text=True)
        running.enter_context(process)
        # fldigi answers a polite signal with a question.
        running.callback(process.kill if command[0] == "fldigi" else process.terminate)
        return process

    def pactl(*words: str) -> bytes:
        return subprocess.run(["pactl", *words], env=environment, capture_output=True).stdout

    modules = ["-L", "module-native-protocol-unix auth-anonymous=1", "-L", "module-null-sink sink_name=air norewinds=1"]
    start("pulseaudio", "-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", *modules)
    wait_for("pulseaudio", lambda: pactl("list", "short", "sources"))
    display = start("Xvfb", "-displayfd", "1", "-nolisten", "tcp").stdout
    assert display is not None
    environment["DISPLAY"] = f":{display.readline().strip()}"

    (home / "fldigi_def.xml").write_text(SETTINGS)
    port = free_port()
    ports = ["--xmlrpc-server-port", str(port), "--arq-server-port", str(free_port())]
    start("fldigi", "--config-dir", str(home), *ports)
    fldigi = xmlrpc.client.ServerProxy(f"http://127.0.0.1:{port}", use_builtin_types=True)
    wait_for("fldigi", lambda: fldigi.fldigi.version() and pactl("list", "short", "source-outputs"))
    fldigi.modem.set_by_name("SITORB")
    wait_for("fldigi's modem", lambda: fldigi.modem.get_name() == "SITORB")
    fldigi.modem.set_carrier(1700)
    fldigi.main.set_squelch(False)
    subprocess.run(["paplay", "--device=air", str(recording)], env=environment, check=True)
    time.sleep(3)
    printed = fldigi.rx.get_data()
    assert isinstance(printed, bytes)
    return printed.decode(errors="replace").replace("\r", "")


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit("usage: fldigi-read.py FILE.wav")
    with tempfile.TemporaryDirectory() as home, ExitStack() as running:
        print(read(Path(sys.argv[1]), Path(home), running))


if __name__ == "__main__":
    main()
