#!/usr/bin/env python3
"""Mirrors a drawing exactly, by piping its splines out of batten and back: mirror.py IN OUT"""

import json
import os
import subprocess
import sys

BATTEN = os.environ.get("BATTEN", "batten")


def mirror(source: str, target: str) -> None:
    command = [BATTEN, "convert", source, "-f", "json", "-o", "-"]
    splines = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)

    splines.pop("surfaces", None)
    for curve in splines["curves"]:
        curve["points"] = [[-x, y, z] for x, y, z in curve["points"]]

    command = [BATTEN, "convert", "-", "-o", target]
    subprocess.run(command, input=json.dumps(splines).encode(), check=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    mirror(sys.argv[1], sys.argv[2])
