"""Writes the tables of systems and datums that the package io.scopecast.formats.crs reads.

The facts are those of the EPSG dataset and of Esri, as PROJ's database holds them. Catalogue.java
describes the columns. Needs GDAL's Python bindings, NumPy and PROJ.
"""

import ctypes
import ctypes.util
import gzip
import math
import pathlib
import re
import sqlite3

import numpy
from osgeo import gdal, osr

gdal.PushErrorHandler("CPLQuietErrorHandler")
RESOURCES = pathlib.Path(__file__).parent / "../src/main/resources/io/scopecast/formats/crs"
ARC_SECOND = math.radians(1 / 3600)
WGS84_AXES = (6378137, 6356752.314245)
RETIRED_SPHERES = {"EPSG:2163", "EPSG:3408", "EPSG:3409", "EPSG:3410"}
BELGIAN_DEGREES = 29.2985 / 3600 / 0.7716421928
NOT_OF_THE_PROJECTION = set(
    "no_defs ellps datum towgs84 nadgrids a b rf f R pm units to_meter wktext vunits".split())


def query(sql, *arguments):
    paths = (pathlib.Path(folder, "proj.db") for folder in osr.GetPROJSearchPaths())
    database = next(path for path in paths if path.exists())
    return sqlite3.connect(f"file:{database}?mode=ro", uri=True).execute(sql, arguments).fetchall()


def system_of(code):
    system = osr.SpatialReference()
    # GDAL reads a retired code as its successor. For these spheres, that is another grid.
    gdal.SetConfigOption("OSR_USE_NON_DEPRECATED", "NO" if code in RETIRED_SPHERES else "YES")
    system.SetFromUserInput(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


def codes():
    rows = query("""select auth_name, code from crs_view where auth_name in ('EPSG', 'ESRI')
        and type in ('projected', 'geographic 2D', 'geographic 3D') order by 1, 2""")
    return [f"{authority}:{code}" for authority, code in rows]


def numbers(values, digits=12):
    return " ".join(f"{value + 0:.{digits}g}" for value in values)


class Proj:
    """The part of PROJ's C interface that lists transformations, which GDAL does not offer."""

    DISCARD_IF_GRID_IS_MISSING = PARTIAL_INTERSECTION = 1

    def __init__(self):
        self.library = ctypes.CDLL(ctypes.util.find_library("proj"))
        self.call("log_level", 0, gives=ctypes.c_int)

    def call(self, name, *arguments, gives=ctypes.c_void_p):
        function = getattr(self.library, "proj_" + name)
        function.restype = gives
        result = function(None, *arguments)
        return ctypes.c_void_p(result) if gives is ctypes.c_void_p else result

    def transformations(self, source, target):
        """Yields each transformation's pipeline, area and accuracy, in PROJ's order."""
        wishes = self.call("create_operation_factory_context", None)
        self.call("operation_factory_context_set_spatial_criterion", wishes, self.PARTIAL_INTERSECTION)
        self.call("operation_factory_context_set_grid_availability_use", wishes,
                  self.DISCARD_IF_GRID_IS_MISSING)
        ends = [self.call("create", end.encode()) for end in (source, target)]
        found = self.call("create_operations", *ends, wishes)
        for index in range(self.library.proj_list_get_count(found)):
            one = self.call("list_get", found, index)
            pipeline = self.call("as_proj_string", one, 0, None, gives=ctypes.c_char_p)
            guessed = self.call("coordoperation_has_ballpark_transformation", one, gives=ctypes.c_int)
            if pipeline and not guessed and not re.search(b"grid|defmodel|deformation|horner", pipeline):
                area = [ctypes.c_double(side) for side in (-180, -90, 180, 90)]
                self.call("get_area_of_use", one, *map(ctypes.byref, area), None)
                accuracy = self.call("coordoperation_get_accuracy", one, gives=ctypes.c_double)
                yield pipeline.decode(), [side.value for side in area], accuracy


def parameters(text):
    return dict(re.findall(r"\+(\w+)=?(\S*)", text))


def geocentric(lon, lat, a, b):
    lon, lat = math.radians(lon), math.radians(lat)
    n = a * a / math.hypot(a * math.cos(lat), b * math.sin(lat))
    ring = n * math.cos(lat)
    return numpy.array([ring * math.cos(lon), ring * math.sin(lon), n * (b / a) ** 2 * math.sin(lat)])


def helmert(pipeline, area, axes):
    """A pipeline as seven parameters, by position vector; none if it changes nothing."""
    total = numpy.zeros(7)
    for step in map(parameters, pipeline.split("+step")):
        value = lambda *names: numpy.array([float(step.get(name, 0)) for name in names])
        sign = -1 if "inv" in step else 1
        if step.get("proj") in ("helmert", "molobadekas"):
            turn = value("rx", "ry", "rz") * (-1 if step.get("convention") == "coordinate_frame" else 1)
            pivot, scale = value("px", "py", "pz"), value("s")
            move = value("x", "y", "z") - numpy.cross(turn * ARC_SECOND, pivot) - scale * 1e-6 * pivot
            total += sign * numpy.concatenate([move, turn, scale])
        elif step.get("proj") == "longlat" and re.match(r"-?0\.0", step.get("pm", "")):
            total[5] -= sign * 3600 * float(step["pm"])  # A correction of longitudes, as in Korea.
        elif step.get("proj") == "geogoffset":
            centre = numpy.array([area[0] + (area[2] - area[0]) % 360 / 2, (area[1] + area[3]) / 2])
            east, north = sign * value("dlon", "dlat")
            target = axes if "proj=cart" in pipeline else WGS84_AXES
            total[:3] += geocentric(centre[0], centre[1] + north / 3600, *target) - geocentric(*centre, *axes)
            total[5] += east
    return total.round(6) if total.any() else []


def datum_names(code):
    rows = query("""select d.name from geodetic_crs c join geodetic_datum d
            on d.auth_name = c.datum_auth_name and d.code = c.datum_code
            where c.auth_name = ?1 and c.code = ?2
        union select a.alt_name from geodetic_crs c join alias_name a
            on a.table_name = 'geodetic_datum' and a.auth_name = c.datum_auth_name
            and a.code = c.datum_code where c.auth_name = ?1 and c.code = ?2""", *code.split(":"))
    plain = (re.sub(r"^d_| ensemble$|[^a-z0-9]", "", name.lower()) for name, in rows)
    return " ".join(sorted(set(plain) - {""}))


def datum_line(code, proj):
    system = system_of(code)
    axes = (system.GetSemiMajor(), system.GetSemiMinor())
    # Where the direct ways all need a grid, there may be one to ETRS89, which is within a metre.
    ways = list(proj.transformations(code, "EPSG:4326")) or list(proj.transformations(code, "EPSG:4258"))
    shifts = [numbers([*area, accuracy, *helmert(pipeline, area, axes)], 9)
              for pipeline, area, accuracy in ways]
    return [code, datum_names(code), numbers(axes), ",".join(shifts)]


def projection(system):
    if system.IsGeographic():
        return "proj=longlat"
    found = parameters(system.ExportToProj4() or "")
    if not found:
        return "proj=" + (system.GetAttrValue("PROJECTION") or "unknown")
    if found["proj"] == "utm":
        found = dict(proj="tmerc", lon_0=6 * int(found["zone"]) - 183, k=0.9996, x_0=500000,
                     y_0=10000000 if "south" in found else "0")
    if found.get("nadgrids") == "@null":
        found["proj"] = "webmerc"
    if "R" in found:
        found["sphere"] = found["R"]
    elif "Equal Area (Spherical)" in system.ExportToWkt(["FORMAT=WKT2"]) and system.GetInvFlattening():
        found["R_A"] = ""
    if found.get("k") == "-1":  # Esri's way to make the axes point west and south.
        found.update(k=1, axis="wsu")
    if (system.GetAxisOrientation(None, 0), system.GetAxisOrientation(None, 1)) == (osr.OAO_South, osr.OAO_West):
        found["axis"] = "swu"
    if (system.GetAttrValue("PROJECTION") or "").endswith("Belgium"):  # PROJ leaves out its turn.
        found["lon_0"] = numbers([float(found["lon_0"]) + BELGIAN_DEGREES])
    return " ".join(f"{'k' if key == 'k_0' else key}={value if value != '' else 1}"
                    for key, value in found.items()
                    if key not in NOT_OF_THE_PROJECTION and (value != "0" or key.startswith(("lat_", "gamma"))))


def system_line(code):
    system = system_of(code)
    if abs(system.GetSemiMajor() - WGS84_AXES[0]) > 20_000:  # Another planet.
        return None
    base = system.CloneGeogCS()
    datum = f"{base.GetAuthorityName(None)}:{base.GetAuthorityCode(None)}"
    if "None" in datum:
        datum = "%s:%s" % query("""select geodetic_crs_auth_name, geodetic_crs_code from projected_crs
            where auth_name = ? and code = ?""", *code.split(":"))[0]
    unit = math.degrees(system.GetAngularUnits()) if system.IsGeographic() else system.GetLinearUnits()
    meridian = float(system.GetAttrValue("PRIMEM", 1) or 0)
    area = system.GetAreaOfUse()
    sides = [area.west_lon_degree, area.south_lat_degree, area.east_lon_degree,
             area.north_lat_degree] if area else [-180, -90, 180, 90]
    return [code, datum, numbers([unit, meridian]), numbers(sides), projection(system)]


def write(name, lines):
    text = "".join("\t".join(line) + "\n" for line in lines)
    (RESOURCES / name).write_bytes(gzip.compress(text.encode(), mtime=0))


def main():
    systems = [line for line in map(system_line, codes()) if line]
    proj = Proj()
    retired = {f"{authority}:{code}" for authority, code in
               query("select auth_name, code from geodetic_crs where deprecated or type != 'geographic 2D'")}
    # A name finds the first datum that has it, so the current ones come first.
    datums = sorted({line[1] for line in systems}, key=lambda code: (code in retired, code))
    write("datums.tsv.gz", [datum_line(code, proj) for code in datums])
    compound = query("""select auth_name || ':' || code, horiz_crs_auth_name || ':' || horiz_crs_code
        from compound_crs where auth_name in ('EPSG', 'ESRI') order by 1""")
    write("systems.tsv.gz", systems + compound)


if __name__ == "__main__":
    main()
