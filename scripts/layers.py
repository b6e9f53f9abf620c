#!/usr/bin/env python3
"""Checks that imports run one way: between modules in the order of src/lib.rs, and never in a circle among files.

A name is followed through `pub use` to the file that defines it. Tests may reach anywhere.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

RustPath = tuple[str, ...]


@dataclass
class Module:
    file: Path
    # Each name that a `use` brings in, and the path that it stands for.
    names: dict[str, RustPath] = field(default_factory=dict)
    paths_used: list[RustPath] = field(default_factory=list)


def expand(tree: str) -> Iterator[tuple[str, RustPath]]:
    """Turns `a::{b, c as d}` into its names and paths."""
    tree = tree.strip()
    if "{" not in tree:
        path, _, alias = tree.partition(" as ")
        parts = tuple(part.strip() for part in path.split("::"))
        if len(parts) > 1 and parts[-1] == "self":
            parts = parts[:-1]
        if tree:
            yield alias.strip() or parts[-1], parts
        return
    prefix, _, inner = tree[:-1].partition("{")
    depth = start = 0
    for index, letter in enumerate(inner + ","):
        depth += (letter == "{") - (letter == "}")
        if letter == "," and depth == 0:
            if inner[start:index].strip():
                yield from expand(prefix + inner[start:index].strip())
            start = index + 1


def read(file: Path) -> Module:
    code = re.split(r"#\[cfg\(test\)\]\nmod \w+ \{", file.read_text())[0]
    code = re.sub(r'"(?:\\.|[^"\\\n])*"|//.*', "", code)
    module = Module(file)
    use = r"^\s*(pub(?:\(\w+\))? )?use ([^;]+);"
    body = re.sub(use, "", code, flags=re.M)
    for public, tree in re.findall(use, code, flags=re.M):
        for name, path in expand(tree):
            module.names[name] = path
            if not public or re.search(rf"\b{re.escape(name)}\b", re.sub(r"mod \w+;", "", body)):
                module.paths_used.append(path)
    module.paths_used += [tuple(path.split("::")) for path in re.findall(r"\b[a-z_]+(?:::\w+)+", body)]
    return module


def modules() -> dict[RustPath, Module]:
    found = {}
    for file in sorted(SOURCE.rglob("*.rs")):
        parts = file.relative_to(SOURCE).with_suffix("").parts
        if not {"tests", "testing", "main"} & set(parts):
            found[tuple(part for part in parts if part not in ("mod", "lib"))] = read(file)
    return found


def resolve(path: RustPath, within: RustPath, known: dict[RustPath, Module]) -> RustPath | None:
    """The module that defines what the path names, or None if that is another crate's or a whole module."""
    for index, part in enumerate(path):
        names = known[within].names
        if part == "crate":
            within = ()
        elif part == "super":
            within = within[:-1]
        elif (*within, part) in known:
            within = (*within, part)
        elif part in names and names[part][0] != part:
            return resolve(names[part] + path[index + 1 :], within, known)
        elif part != "self":
            return within if index > 0 else None
    return None


def circles(imports: dict[RustPath, set[RustPath]]) -> Iterator[list[RustPath]]:
    reach = {}
    for start in imports:
        seen: set[RustPath] = set()
        waiting = list(imports[start])
        while waiting:
            module = waiting.pop()
            if module not in seen:
                seen.add(module)
                waiting += imports[module]
        reach[start] = seen
    for start in imports:
        circle = [module for module in imports if module in reach[start] and start in reach[module]]
        if circle and circle[0] == start:
            yield circle


def main() -> None:
    known = modules()
    order = re.findall(r"mod (\w+);", (SOURCE / "lib.rs").read_text())
    imports: dict[RustPath, set[RustPath]] = {}
    for name, module in known.items():
        targets = (resolve(path, name, known) for path in module.paths_used)
        imports[name] = {target for target in targets if target and target != name}

    def file(name: RustPath) -> str:
        return str(known[name].file.relative_to(SOURCE))

    faults = []
    for name, targets in imports.items():
        for target in sorted(targets):
            if name and order.index(target[0]) > order.index(name[0]):
                faults.append(f"{file(name)} uses {file(target)}, which comes after it in lib.rs")
    for circle in circles(imports):
        faults.append("These import each other in a circle:")
        faults += [f"    {file(name)}: {', '.join(file(to) for to in circle if to in imports[name])}" for name in circle]
    if faults:
        sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
