"""Prints what PROJ makes of points all over each system's area of use.

A line holds a code, its points as "x y lon lat" with commas between them, its ESRI WKT and its
OGC WKT 1. docs/coordinate-systems.md tells how it is used. Needs GDAL's Python bindings.
"""

import math
import multiprocessing
import random

from osgeo import osr

from crs_tables import codes, system_of

CORNERS_AND_CENTRE = [(0.05, 0.05), (0.05, 0.95), (0.95, 0.05), (0.95, 0.95), (0.5, 0.5)]
SEEDED_POINTS = 4


def spread(code, area):
    seeded = random.Random(code)
    width = (area.east_lon_degree - area.west_lon_degree) % 360 or 360
    height = area.north_lat_degree - area.south_lat_degree
    shares = CORNERS_AND_CENTRE + [(seeded.random(), seeded.random()) for _ in range(SEEDED_POINTS)]
    return [(area.west_lon_degree + u * width, area.south_lat_degree + v * height) for u, v in shares]


def points(code, system):
    base = system.CloneGeogCS()
    base.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    meridian = float(base.GetAttrValue("PRIMEM", 1) or 0)
    unit = math.degrees(base.GetAngularUnits())
    project = osr.CoordinateTransformation(base, system)
    to_wgs84 = osr.CoordinateTransformation(system, system_of("EPSG:4326"))
    for lon, lat in spread(code, system.GetAreaOfUse()):
        x, y, _ = project.TransformPoint(((lon - meridian + 180) % 360 - 180) / unit, lat / unit)
        lon, lat, _ = to_wgs84.TransformPoint(x, y)
        if math.isfinite(x + y + lon + lat):
            digits = 8 if system.IsGeographic() else 3
            yield f"{x:.{digits}f} {y:.{digits}f} {lon:.8f} {lat:.8f}"


def line(code):
    system = system_of(code)
    try:
        found = ",".join(points(code, system))
    except (RuntimeError, TypeError):  # PROJ lacks the projection.
        found = ""
    texts = [system.ExportToWkt(["FORMAT=" + form]) or "" for form in ("WKT1_ESRI", "WKT1_GDAL")]
    return "\t".join([code, found, *texts])


if __name__ == "__main__":
    with multiprocessing.Pool() as pool:
        for text in pool.imap(line, codes(), 50):
            print(text)
