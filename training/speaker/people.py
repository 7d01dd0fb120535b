"""The speakers of a folder of recordings, each with their kind and their takes."""

import csv
import multiprocessing
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import repeat
from pathlib import Path

from .takes import Pair, Take, takes_of
from .tract import Person


def people_in(folder: Path, table: Path, seed: int, count: int) -> list[Person]:
    """Files are one speaker's if their names differ only after the last underscore. Each gives `count` pairs."""
    rows = csv.DictReader(table.read_text().splitlines(), delimiter="\t")
    kinds = {Path(row["file"]).name: row["kind"] for row in rows}
    paths = sorted(path for path in folder.rglob("*") if path.suffix.lower() in (".wav", ".flac"))
    seeds = [(seed, number) for number in range(len(paths))]
    recordings: dict[tuple[str, str], list[tuple[Take, list[Pair]]]] = defaultdict(list)
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("fork")) as pool:
        for path, takes in zip(paths, pool.map(takes_of, paths, seeds, repeat(count)), strict=True):
            if takes[1]:
                recordings[path.stem.rsplit("_", 1)[0], kinds.get(path.name, "")].append(takes)
    return [
        Person(kind, [pair for _, pairs in own for pair in pairs], [original for original, _ in own])
        for (_, kind), own in recordings.items()
    ]
