"""Keeps a seeded sample of the lines that crs_reference.py printed, for CoordinateSystemTest."""

import gzip
import pathlib
import random
import sys

SAMPLE = pathlib.Path(__file__).parent / "../src/test/resources/io/scopecast/formats/crs/sample.tsv.gz"
SEEDED_SYSTEMS = 200

# Each projection, unit and kind of shift, and the systems that people use most.
ALWAYS = {f"EPSG:{code}" for code in """2046 2056 2066 2154 2163 2193 2263 3031 3035 3168 3395
    3413 3857 3994 4087 4230 4258 4301 4807 5070 5174 5513 5514 5880 6247 6933 23700 24200 25832
    27200 27572 27700 28992 29873 31300 31370 31467 31700 32661""".split()}
ALWAYS |= {f"ESRI:{code}" for code in "54008 54009 54024 54030 54032 102005 102100".split()}

lines = sys.stdin.readlines()
seeded = set(random.Random(1).sample([line for line in lines if line.startswith("EPSG")], SEEDED_SYSTEMS))
kept = [line for line in lines if line in seeded or line.split("\t")[0] in ALWAYS]
SAMPLE.write_bytes(gzip.compress("".join(kept).encode(), mtime=0))
