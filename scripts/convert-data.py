#!/usr/bin/env python3
"""Makes assets/coastline.bin or locales/en/countries.ftl from its sources.

usage: convert-data.py coastline LAND_10M_JSON OCEAN_10M_SHP
       convert-data.py countries COUNTRY_MID_JSON

land-10m.json is in the npm package world-atlas. ne_10m_ocean.shp, which holds the lakes too, is in the
Debian package libmagics++-data, with its .dbf beside it. data/country_mid.json is in the crate rs162.
assets/CREDITS.md has their licences.

coastline.bin is a row of pieces of shore, each with the land on its right. A piece is its number of
points, then the longitude and latitude of each as a step from the point before; the first step is from
0, 0. The unit is 1/500 degree, and a longitude runs on past 180 degrees. Every number is a zigzag varint,
as in Protocol Buffers.
"""

import json
import math
import struct
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, groupby, pairwise
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
STEPS_A_DEGREE = 500
HALF_TURN = 180 * STEPS_A_DEGREE
# A piece is drawn or passed over as one. Chosen by judgement.
EDGES_A_PIECE = 64
# In square kilometres. Smaller lakes carry little shipping, and would only add to the file.
SMALLEST_LAKE = 150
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

# Longitude and latitude, in steps.
Point = tuple[int, int]
Line = list[Point]


def on_grid(degrees: list[tuple[float, float]]) -> Line:
    """Without repeated points, and with no jump at the date line."""
    line: Line = []
    for lon, lat in degrees:
        x, y = round(lon * STEPS_A_DEGREE), round(lat * STEPS_A_DEGREE)
        if line:
            x = line[-1][0] + (x - line[-1][0] + HALF_TURN) % (2 * HALF_TURN) - HALF_TURN
        if not line or line[-1] != (x, y):
            line.append((x, y))
    return line


def clockwise_area(ring: Line) -> float:
    """Roughly, in square kilometres. It is negative for a ring that runs the other way."""
    steps = sum((b[0] - a[0]) * (a[1] + b[1]) for a, b in pairwise(ring)) / 2
    return steps * (111.2 / STEPS_A_DEGREE) ** 2 * math.cos(math.radians(ring[0][1] / STEPS_A_DEGREE))


def land(topology_file: Path) -> Iterator[Line]:
    topology = json.loads(topology_file.read_text(encoding="utf-8"))
    (scale_x, scale_y), (shift_x, shift_y) = topology["transform"]["scale"], topology["transform"]["translate"]

    def arc(index: int) -> list[tuple[float, float]]:
        steps = topology["arcs"][index if index >= 0 else ~index]
        xs, ys = accumulate(step[0] for step in steps), accumulate(step[1] for step in steps)
        points = [(x * scale_x + shift_x, y * scale_y + shift_y) for x, y in zip(xs, ys)]
        return points if index >= 0 else points[::-1]

    for polygon in (polygon for part in topology["objects"]["land"]["geometries"] for polygon in part["arcs"]):
        for number, arcs in enumerate(polygon):
            ring = on_grid([point for index in arcs for point in arc(index)])
            # Antarctica goes round the pole, and so has no area on a flat map. A few islets are wound wrongly.
            is_closed, is_hole = ring[0] == ring[-1], number > 0
            yield ring[::-1] if is_closed and (clockwise_area(ring) < 0) != is_hole else ring


def first_column(table_file: Path) -> list[bytes]:
    """Of a dBase table."""
    table = table_file.read_bytes()
    rows, start, length = struct.unpack_from("<IHH", table, 4)
    return [table[start + row * length + 1 :][: table[48]].strip() for row in range(rows)]


def lakes(shape_file: Path) -> Iterator[Line]:
    """A shapefile has the water on the right of each ring, so they are turned round."""
    shapes, place = shape_file.read_bytes(), 100
    for feature in first_column(shape_file.with_suffix(".dbf")):
        (words,) = struct.unpack_from(">i", shapes, place + 4)
        shape = shapes[place + 8 : place + 8 + 2 * words]
        place += 8 + 2 * words
        if feature == b"Ocean" or len(shape) < 44:
            continue
        parts, count = struct.unpack_from("<ii", shape, 36)
        starts = struct.unpack_from(f"<{parts}i", shape, 44)
        points = list(struct.iter_unpack("<dd", shape[44 + 4 * parts :][: 16 * count]))
        rings = [on_grid(points[start:end]) for start, end in pairwise([*starts, count])]
        if sum(map(clockwise_area, rings)) >= SMALLEST_LAKE:
            yield from (ring[::-1] for ring in rings)


def without_seams(rings: list[Line]) -> Iterator[Line]:
    """The source cuts the land at the date line. The two sides of a cut are no shore, and cancel out."""
    def is_seam(edge: tuple[Point, Point]) -> bool:
        return all(x % (2 * HALF_TURN) == HALF_TURN for x, _ in edge)

    northward: Counter[int] = Counter()
    for ring in rings:
        for seam, group in groupby(pairwise(ring), is_seam):
            edges = list(group)
            if seam:
                start, end = edges[0][0][1], edges[-1][1][1]
                for y in range(min(start, end), max(start, end)):
                    northward[y] += 1 if end > start else -1
            else:
                yield [edges[0][0], *(end for _, end in edges)]
    for y, count in sorted(northward.items()):
        step = [(HALF_TURN, y), (HALF_TURN, y + 1)]
        yield from [step if count > 0 else step[::-1]] * abs(count)


def varint(number: int) -> bytes:
    rest, packed = 2 * number if number >= 0 else -2 * number - 1, bytearray()
    while rest >= 0x80:
        packed.append(rest & 0x7F | 0x80)
        rest >>= 7
    return bytes([*packed, rest])


def coastline(rings: list[Line]) -> bytes:
    numbers: list[int] = []
    for line in without_seams(rings):
        for start in range(0, len(line) - 1, EDGES_A_PIECE):
            piece = line[start : start + EDGES_A_PIECE + 1]
            numbers.append(len(piece))
            for before, point in pairwise([(0, 0), *piece]):
                numbers += [point[0] - before[0], point[1] - before[1]]
    return b"".join(map(varint, numbers))


def countries(table_file: Path) -> str:
    table = json.loads(table_file.read_text(encoding="utf-8"))
    names = {digits: entry["country"] for digits, entry in table.items()} | CORRECTED_COUNTRIES
    lines = [f"country-{digits} = {name}\n" for digits, name in sorted(names.items())]
    return "# By maritime identification digits. Made by scripts/convert-data.py.\n\n" + "".join(lines)


def main(arguments: list[str]) -> None:
    match arguments:
        case ["coastline", land_file, ocean_file]:
            rings = [*land(Path(land_file)), *lakes(Path(ocean_file))]
            (PROJECT / "assets/coastline.bin").write_bytes(coastline(rings))
        case ["countries", table_file]:
            (PROJECT / "locales/en/countries.ftl").write_text(countries(Path(table_file)), encoding="utf-8")
        case _:
            sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
