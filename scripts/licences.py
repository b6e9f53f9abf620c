#!/usr/bin/env python3
"""Prints the licences that go with a built program: ours, those of its assets, and those of its crates.

    scripts/licences.py TARGET
"""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
NOTICES = ("LICENSE", "LICENCE", "COPYING", "COPYRIGHT", "NOTICE", "UNLICENSE")


def cargo(*arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--locked"], cwd=PROJECT, text=True)


def section(title: str, text: str) -> None:
    print(f"{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}\n")


def main(target: str) -> None:
    ours = [*PROJECT.glob("LICENSE-*"), PROJECT / "assets/CREDITS.md", *PROJECT.glob("assets/fonts/*.txt")]
    for path in sorted(ours):
        section(f"Watchkeeper: {path.name}", path.read_text())

    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none")
    linked = {" ".join(line.split()[:2]) for line in tree.splitlines()[1:]}
    metadata = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))
    crates: list[str] = []
    users: dict[str, list[str]] = defaultdict(list)
    for package in metadata["packages"]:
        name = f"{package['name']} v{package['version']}"
        if name not in linked:
            continue
        crates.append(f"{name}: {package['license']}, https://crates.io/crates/{package['name']}/{package['version']}")
        for path in sorted(Path(package["manifest_path"]).parent.iterdir()):
            if path.is_file() and path.name.upper().startswith(NOTICES):
                users[path.read_text(errors="replace").strip()].append(name)
    section("The crates in the program, their licences and their source", "\n".join(crates))
    for text, names in users.items():
        section("\n".join(names), text)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
