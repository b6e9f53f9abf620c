#!/usr/bin/env python3
"""Builds the Windows installer, installs it under Wine and tries the program as its user would.

What the window shows is read by Tesseract, from pictures that are left in target/windows.
"""

import argparse
import codecs
import contextlib
import csv
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
WINE = str(PROJECT / "scripts/wine")
PREFIX = PROJECT / "target/wine"
PICTURES = PROJECT / "target/windows"
UNINSTALL_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Watchkeeper"
CASUALTY = "200000002"
ALERT = b"$CDDSC,12,2000000020,12,05,00,1502000410,1158,,,S,*27\r\n"
SYMBOLS = "112 20 0 0 0 20 105 15 2 0 4 10 11 58 100 127"
TIMEOUT = 120


def output(*command: str | Path) -> str:
    return subprocess.check_output(command, cwd=PROJECT, text=True)


def wine(*command: str | Path, folder: Path = PROJECT) -> "subprocess.CompletedProcess[str]":
    # Not a pipe, which Wine's own processes would inherit and hold open.
    with tempfile.TemporaryFile() as file:
        done = subprocess.run([WINE, *command], cwd=folder, stdin=subprocess.DEVNULL, stdout=file,
                              stderr=subprocess.DEVNULL, timeout=TIMEOUT)
        file.seek(0)
        printed = file.read()
    encoding = "utf-16" if printed.startswith(codecs.BOM_UTF16) else "utf-8"
    return subprocess.CompletedProcess(command, done.returncode, printed.decode(encoding, errors="replace"))


def check(claim: str, holds: object) -> None:
    if not holds:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def soon(holds: Callable[[], object]) -> bool:
    deadline = time.monotonic() + TIMEOUT
    while not holds():
        if time.monotonic() > deadline:
            return False
        time.sleep(1)
    return True


def special_folder(variable: str) -> Path:
    path = wine("cmd", "/c", f"echo %{variable}%").stdout.strip()
    return PREFIX / "drive_c" / path.removeprefix("C:\\").replace("\\", "/")


def running(name: str) -> set[str]:
    """Windows' numbers for the processes of that name."""
    table = wine("wmic", "process", "get", "name,processid").stdout
    return {row.split()[-1] for row in table.splitlines() if row.startswith(name)}


@contextlib.contextmanager
def display(number: str | None) -> Iterator[None]:
    command = ["Xvfb", *([number] if number else []), "-displayfd", "1", "-screen", "0", "1400x900x24", "-nolisten", "tcp"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout
        chosen = server.stdout.readline().strip()
        check("Xvfb starts", chosen)
        os.environ["DISPLAY"] = f":{chosen}"
        try:
            with subprocess.Popen(["openbox"], stderr=subprocess.DEVNULL) as window_manager:
                try:
                    yield
                finally:
                    window_manager.terminate()
        finally:
            server.terminate()


@contextlib.contextmanager
def idle_prompt() -> Iterator[None]:
    """Keeps Wine from starting anew for each command."""
    subprocess.run([WINE, "cmd", "/c", "exit"], check=True)
    with subprocess.Popen([WINE, "cmd"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as prompt:
        try:
            yield
        finally:
            prompt.communicate(b"exit\r\n")
    subprocess.run(["wineserver", "--wait"], env={**os.environ, "WINEPREFIX": str(PREFIX)}, check=True, timeout=TIMEOUT)


def read_screen(picture: str) -> list[dict[str, str]]:
    """Each word with its place, in a picture of twice the screen's size."""
    path = PICTURES / f"{picture}.png"
    output("import", "-window", "root", path)
    large = subprocess.check_output(["convert", path, "-colorspace", "Gray", "-resize", "200%", "pgm:-"])
    read = subprocess.run(["tesseract", "-", "-", "--psm", "11", "tsv"], input=large, capture_output=True, check=True,
                          env={**os.environ, "OMP_THREAD_LIMIT": "1"})
    return list(csv.DictReader(read.stdout.decode().splitlines(), delimiter="\t", quoting=csv.QUOTE_NONE))


def shows(picture: str, *words: str) -> bool:
    text = "".join(word["text"].strip() for word in read_screen(picture)).lower()
    return all(word.replace(" ", "") in text for word in words)


def press_yes() -> bool:
    for word in read_screen("question"):
        if word["text"].startswith("Yes"):
            x, y = (str(int(word[side]) // 2 + 5) for side in ["left", "top"])
            output("xdotool", "mousemove", x, y, "sleep", "0.5", "click", "1")
            return True
    return False


@contextlib.contextmanager
def double_click(shortcut: Path, keeps_watch: bool = True) -> Iterator[None]:
    """Afterwards its window is asked to close."""
    before = running("watchkeeper.exe")
    subprocess.run([WINE, "start", "C:\\" + "\\".join(shortcut.relative_to(PREFIX / "drive_c").parts)], check=True, timeout=TIMEOUT)
    started = running("watchkeeper.exe") - before
    try:
        yield
        # Not by taskkill, which closes the hidden window that wakes the event loop too.
        output("xdotool", "key", "alt+F4")
        if keeps_watch:
            check("it asks before it ends the watch", soon(press_yes))
        check("it ends when its window is closed", started and soon(lambda: not started & running("watchkeeper.exe")))
    finally:
        for process in started & running("watchkeeper.exe"):
            wine("taskkill", "/f", "/pid", process)


def check_files(installed: Path, archive: Path) -> None:
    with zipfile.ZipFile(archive) as files:
        names = [name for name in files.namelist() if not name.endswith("/")]
        check("the zip holds what is installed",
              names and all(files.read(name) == (installed.parent / name).read_bytes() for name in names))
    check("the licences are there", "SIL OPEN FONT LICENSE" in (installed / "LICENCES.txt").read_text().upper())
    for name, subsystem in [("watchkeeper.exe", "Windows GUI"), ("watchkeeper.com", "Windows CUI")]:
        check(f"{name} is for {subsystem}", subsystem in output("x86_64-w64-mingw32-objdump", "-p", installed / name))
    check("it has an icon", "group_icon" in output("wrestool", "--list", installed / "watchkeeper.exe"))


def check_prompt(installed: Path) -> None:
    def prompt(line: str) -> "subprocess.CompletedProcess[str]":
        return wine("cmd", "/c", line, folder=installed)

    statuses = [prompt(f"watchkeeper {words}").returncode for words in ["--version", "decode missing.wav", "nonsense"]]
    check("a prompt gets the statuses 0, 1 and 2", statuses == [0, 1, 2])
    prompt(rf"watchkeeper encode --band vhf --output %TEMP%\alert.wav {SYMBOLS}")
    piped = prompt(r"watchkeeper decode %TEMP%\alert.wav | more")
    check("its output goes through a pipe", CASUALTY in piped.stdout)


def check_com_port(installed: Path) -> None:
    ours, theirs = os.openpty()
    port = PREFIX / "dosdevices/com12"
    data = PREFIX / "drive_c/serial"
    for name in ["COM12:38400", r"\\.\COM12"]:
        shutil.rmtree(data, ignore_errors=True)
        port.unlink(missing_ok=True)
        port.symlink_to(os.ttyname(theirs))
        command = [WINE, installed / "watchkeeper.com", "terminal", "--headless", "--data-dir", r"C:\serial", "--nmea", name]
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as terminal:
            try:
                log = data / "log.jsonl"
                check(f"an alert on {name} is logged", soon(lambda: os.write(ours, ALERT) and log.exists()))
            finally:
                # Wine turns this into Ctrl+C.
                terminal.send_signal(signal.SIGINT)
            check("Ctrl+C ends the watch with status 0", terminal.wait(TIMEOUT) == 0)
    port.unlink()


def check_window(installer: Path, installed: Path, shortcut: Path, home: Path) -> None:
    with socket.create_server(("127.0.0.1", 0)) as radio:
        radio.settimeout(TIMEOUT)
        (home / "config").mkdir(parents=True)
        settings = {"version": 1, "mmsi": "200000001", "nmea": [f"tcp://127.0.0.1:{radio.getsockname()[1]}"]}
        (home / "config/settings.json").write_text(json.dumps(settings))
        with double_click(shortcut), radio.accept()[0] as link:
            check("the window opens", soon(lambda: shows("standby", "utc")))
            check("it shows no distress yet", not shows("standby", CASUALTY))
            link.sendall(ALERT)
            check("it shows an alert that came by TCP", soon(lambda: shows("alert", CASUALTY, "sinking")))
            with double_click(shortcut, keeps_watch=False):
                check("a second start is refused in a box", soon(lambda: shows("second", "already running")))
            check("the installer leaves a running program alone", wine(installer, "/S").returncode != 0)
        check("the window has gone", not shows("closed", CASUALTY))
        with double_click(shortcut):
            check("the alert is there after a restart", soon(lambda: shows("restarted", CASUALTY, "sinking")))
    log = wine(installed / "watchkeeper.com", "log", "--format", "csv").stdout
    check("the log has it once", [row["casualty"] for row in csv.DictReader(log.splitlines())] == [CASUALTY])
    check("Windows was asked to stay awake", "the computer is kept awake" in wine(installed / "watchkeeper.com", "report").stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--display", help="such as :9, for Xvfb; without this, any that is free")
    parser.add_argument("--built", nargs=2, metavar=("ZIP", "INSTALLER"), type=Path, help="try these, and build nothing")
    options = parser.parse_args()
    output("scripts/packages", "xvfb", "openbox", "xdotool", "imagemagick", "tesseract-ocr", "libgl1", "libgl1-mesa-dri", "fonts-liberation")
    built = options.built or [PROJECT / path for path in output("scripts/windows").split()]
    archive, installer = [path.resolve() for path in built]
    PICTURES.mkdir(parents=True, exist_ok=True)

    with display(options.display), idle_prompt():
        installed = special_folder("LOCALAPPDATA") / "Programs/Watchkeeper"
        roaming = special_folder("APPDATA")
        home, shortcut = roaming / "Watchkeeper", roaming / "Microsoft/Windows/Start Menu/Programs/Watchkeeper.lnk"
        for folder in [installed, home]:
            shutil.rmtree(folder, ignore_errors=True)
        shortcut.unlink(missing_ok=True)

        check("it installs", wine(installer, "/S").returncode == 0)
        check("it is in the Start menu and the list of programs",
              shortcut.exists() and wine("reg", "query", UNINSTALL_KEY).returncode == 0)
        check_files(installed, archive)
        check_prompt(installed)
        check_window(installer, installed, shortcut, home)
        check_com_port(installed)

        wine(installed / "uninstall.exe", "/S")
        check("it uninstalls", soon(lambda: not installed.exists() and wine("reg", "query", UNINSTALL_KEY).returncode))
        check("its Start-menu entry goes", not shortcut.exists())
        check("the settings and the log stay", (home / "config/settings.json").exists() and (home / "data/log.jsonl").exists())


if __name__ == "__main__":
    main()
