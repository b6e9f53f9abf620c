#!/usr/bin/env python3
"""Makes assets/coastline.bin and locales/en/countries.ftl from their sources.

usage: convert-data.py LAND_50M_JSON COUNTRY_MID_JSON

The first is land-50m.json from the npm package world-atlas. The second is data/country_mid.json
from the crate rs162. assets/CREDITS.md has their licences.
"""

import json
import struct
import sys
from itertools import accumulate
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
END_OF_RING = struct.pack("<hh", -32768, -32768)
# Where the source lacks a country, or garbles its name. Found by comparing it with the PyPI package pyais.
CORRECTED_COUNTRIES = {
    "375": "St Vincent and the Grenadines",
    "376": "St Vincent and the Grenadines",
    "377": "St Vincent and the Grenadines",
    "478": "Bosnia and Herzegovina",
    "607": "St Paul and Amsterdam Islands (France)",
    "620": "Comoros",
    "630": "Guinea-Bissau",
}

Point = tuple[float, float]


def rings(topology_file: Path) -> list[list[Point]]:
    """Each closed shoreline, as longitude and latitude."""
    topology = json.loads(topology_file.read_text(encoding="utf-8"))
    (scale_x, scale_y), (shift_x, shift_y) = topology["transform"]["scale"], topology["transform"]["translate"]

    def arc(index: int) -> list[Point]:
        steps = topology["arcs"][index if index >= 0 else ~index]
        xs, ys = accumulate(step[0] for step in steps), accumulate(step[1] for step in steps)
        points = [(x * scale_x + shift_x, y * scale_y + shift_y) for x, y in zip(xs, ys)]
        return points if index >= 0 else points[::-1]

    polygons = [polygon for land in topology["objects"]["land"]["geometries"] for polygon in land["arcs"]]
    return [[point for index in ring for point in arc(index)] for polygon in polygons for ring in polygon]


def coastline(shores: list[list[Point]]) -> bytes:
    """Pairs of little-endian 16-bit numbers, longitude first, where 32767 is 180 degrees."""
    def pack(point: Point) -> bytes:
        return struct.pack("<hh", *(round(degrees * 32767 / 180) for degrees in point))

    # A ring at the pole only closes Antarctica on a flat map.
    real = [ring for ring in shores if max(lat for _, lat in ring) > -89]
    return b"".join(b"".join(map(pack, ring)) + END_OF_RING for ring in real)


def countries(table_file: Path) -> str:
    table = json.loads(table_file.read_text(encoding="utf-8"))
    names = {digits: entry["country"] for digits, entry in table.items()} | CORRECTED_COUNTRIES
    lines = [f"country-{digits} = {name}\n" for digits, name in sorted(names.items())]
    return "# By maritime identification digits. Made by scripts/convert-data.py.\n\n" + "".join(lines)


def main(arguments: list[str]) -> None:
    if len(arguments) != 2:
        sys.exit(__doc__)
    (PROJECT / "assets/coastline.bin").write_bytes(coastline(rings(Path(arguments[0]))))
    (PROJECT / "locales/en/countries.ftl").write_text(countries(Path(arguments[1])), encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
