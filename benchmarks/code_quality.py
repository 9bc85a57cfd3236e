"""How many statements allocated programs execute, against a peer allocator's counts.

`python -m benchmarks.code_quality FOLDER` reads FOLDER/manifest.json: a list of entries with
`file`, `prints` (the lines it must print) and `peer_executed`.
"""

import json
import sys
import warnings
from pathlib import Path
from statistics import geometric_mean

import irlive


def executed_ratios(folder: Path) -> list[float]:
    ratios = []
    for entry in json.loads((folder / "manifest.json").read_text("utf-8")):
        if entry.get("peer_executed"):
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                kanga = irlive.allocate(irlive.load(folder / entry["file"])).kanga
            result = irlive.run(irlive.parse(kanga))
            if result.fault or list(result.output) != entry["prints"]:
                raise SystemExit(f"{entry['file']} prints something else once allocated")
            ratios.append(max(result.executed, 1) / entry["peer_executed"])
    return ratios


if __name__ == "__main__":
    found = executed_ratios(Path(sys.argv[1]))
    if not found:
        sys.exit("no entry of the manifest has a peer_executed")
    print(f"Statements executed, ours over the peer's, on {len(found)} programs:", end=" ")
    print(f"geometric mean {geometric_mean(found):.3f}, from {min(found):.2f} to {max(found):.2f}.")
