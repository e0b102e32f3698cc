"""Writes the tables that say where coordinates are: lib/city/read/earth/{systems,land}.json.

    python3 scripts/earth-tables.py /usr/share/proj/proj.db land-10m.json

It needs GDAL's Python bindings. The systems are the EPSG dataset's and Esri's, as PROJ holds them.
The land is Natural Earth's, from the npm package world-atlas.
"""

import json
import math
import re
import sqlite3
import sys
from pathlib import Path

from osgeo import gdal, ogr, osr

OUT = Path(__file__).parent.parent / "lib/city/read/earth"
WGS84 = "6326"
COORDINATE_FRAME = {"9607", "1032", "9636"}
STATIC_METHODS = COORDINATE_FRAME | {"9603", "9606", "1031", "1033"}
ARC_SECOND = math.pi / 180 / 3600
UNKNOWN_ACCURACY_M = 999
NEEDLESS = re.compile(r" \+(no_defs|units=m|(x_0|y_0)=0|(towgs84|nadgrids|geoidgrids|vunits|vto_meter|geoid_crs)=\S+)(?= |$)")

gdal.PushErrorHandler("CPLQuietErrorHandler")
db = sqlite3.connect(f"file:{sys.argv[1]}?mode=ro", uri=True)
db.row_factory = sqlite3.Row


def rows(sql):
    return db.execute(sql).fetchall()


def words(numbers):
    return " ".join(f"{round(number, 6) + 0:.10g}" for number in numbers)


UNITS = {str(row["code"]): row["conv_factor"] for row in rows("SELECT * FROM unit_of_measure")}
AREAS = {
    (row[0], row[1], str(row[2])): words(row[3:])
    for row in rows(
        """SELECT object_table_name, object_auth_name, object_code,
             min(west_lon), min(south_lat), max(east_lon), max(north_lat)
           FROM usage JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
           WHERE west_lon IS NOT NULL GROUP BY 1, 2, 3"""
    )
}
DATUM_NAMES = {str(row["code"]): row["name"] for row in rows("SELECT * FROM geodetic_datum WHERE auth_name = 'EPSG'")}
DATUM_OF = {str(row["code"]): str(row["datum_code"]) for row in rows("SELECT * FROM geodetic_crs WHERE auth_name = 'EPSG'")}


def aliases(table):
    found = {}
    for row in rows(f"SELECT * FROM alias_name WHERE table_name = '{table}' AND source = 'ESRI'"):
        found.setdefault(str(row["code"]), []).append(row["alt_name"])
    return found


def helmert(row):
    """The seven parameters in the position vector convention, about the Earth's centre."""
    def value(name, unit):
        return (row[name] or 0) * UNITS.get(str(row[f"{unit}_uom_code"]), 0)

    sign = -1 if str(row["method_code"]) in COORDINATE_FRAME else 1
    rx, ry, rz = (sign * value(name, "rotation") for name in ("rx", "ry", "rz"))
    px, py, pz = (value(name, "pivot") for name in ("px", "py", "pz"))
    scale = value("scale_difference", "scale_difference")
    turned = (ry * pz - rz * py, rz * px - rx * pz, rx * py - ry * px)
    moved = [
        value(name, "translation") - scale * pivot - turn
        for name, pivot, turn in zip(("tx", "ty", "tz"), (px, py, pz), turned)
    ]
    return [*moved, rx / ARC_SECOND, ry / ARC_SECOND, rz / ARC_SECOND, scale * 1e6]


def shifts():
    """For each datum, its shifts to WGS 84 or to a datum as good as that, the most exact first."""
    superseded = {str(row[0]) for row in rows(
        "SELECT superseded_code FROM supersession WHERE replacement_table_name = 'helmert_transformation' AND same_source_target_crs")}
    known = [
        (DATUM_OF.get(str(row["source_crs_code"])), DATUM_OF.get(str(row["target_crs_code"])), helmert(row), row)
        for row in rows("SELECT * FROM helmert_transformation WHERE auth_name = 'EPSG' AND NOT deprecated")
        if str(row["method_code"]) in STATIC_METHODS and str(row["code"]) not in superseded
    ]
    direct = {source for source, target, _, _ in known if target == WGS84}
    modern = {source for source, target, shift, _ in known if target == WGS84 and not any(shift)}
    # Israel's grids stand on datums that are defined only from the modern one.
    known += [
        (target, WGS84, [-each for each in shift], row)
        for source, target, shift, row in known
        if target not in direct and (source == WGS84 or "Intermediate" in DATUM_NAMES.get(target, ""))
    ]
    found = {}
    for source, target, shift, row in known:
        if source != WGS84 and (target == WGS84 or (source not in direct and target in modern)):
            area = AREAS["helmert_transformation", "EPSG", str(row["code"])]
            west, south, east, north = map(float, area.split())
            rank = (row["accuracy"] or UNKNOWN_ACCURACY_M, (east - west) % 360.001 * (north - south))
            found.setdefault(source, []).append((rank, f"{area} {words(shift)}"))
    return {datum: [text for _, text in sorted(each)] for datum, each in found.items()}


def datums():
    by_datum, esri = shifts(), aliases("geodetic_datum")
    by_name = {name: code for code, name in DATUM_NAMES.items()}
    for code, name in DATUM_NAMES.items():
        # "Tananarive 1925 (Paris)" differs from "Tananarive 1925" only in its prime meridian.
        own = by_datum.get(code) or by_datum.get(by_name.get(re.sub(r" \([A-Z][a-z]+\)$", "", name)), [])
        yield "|".join([code, ";".join([name, *esri.get(code, [])]), ";".join(own)])


def systems():
    esri = aliases("projected_crs")
    for row in rows(
        """SELECT * FROM crs_view WHERE auth_name IN ('EPSG', 'ESRI') AND type NOT IN ('vertical', 'geocentric')
           GROUP BY code HAVING auth_name = min(auth_name) ORDER BY CAST(code AS INTEGER)"""
    ):
        code, system = str(row["code"]), osr.SpatialReference()
        system.SetFromUserInput(f"{row['auth_name']}:{code}")
        system.StripVertical()
        definition = NEEDLESS.sub("", system.ExportToProj4())
        # proj4js takes all angles for degrees.
        if not definition or (system.IsGeographic() and system.GetAngularUnitsName() == "grad"):
            continue
        is_north_first = system.EPSGTreatsAsLatLong() or system.EPSGTreatsAsNorthingEasting()
        name = esri.get(code, [row["name"] if row["auth_name"] == "ESRI" else ""])[0]
        area = AREAS.get((row["table_name"], row["auth_name"], code), "")
        datum = system.GetAuthorityCode("DATUM") or ""
        yield "|".join([code, name if system.IsProjected() else "", datum, "N" if is_north_first else "", area, definition])


def land():
    """A row for each degree of latitude from the north, with a bit for each degree that has land."""
    source = ogr.Open(sys.argv[2])
    shapes = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer = shapes.CreateLayer("land")
    for feature in source.GetLayer():
        for polygon in feature.GetGeometryRef():
            points = polygon.GetGeometryRef(0).GetPoints()
            # An outline that crosses the date line carries on past it.
            unwrapped = points[:1]
            for x, y in points[1:]:
                unwrapped.append((x + 360 * round((unwrapped[-1][0] - x) / 360), y))
            for turn in (-360, 0, 360):
                shape = ogr.Feature(layer.GetLayerDefn())
                ring = [(x + turn, y) for x, y in unwrapped + unwrapped[:1]]
                shape.SetGeometry(ogr.CreateGeometryFromJson(json.dumps({"type": "Polygon", "coordinates": [ring]})))
                layer.CreateFeature(shape)
    grid = gdal.GetDriverByName("MEM").Create("", 360, 180)
    grid.SetGeoTransform((-180, 1, 0, 90, 0, -1))
    gdal.RasterizeLayer(grid, [1], layer, burn_values=[1], options=["ALL_TOUCHED=TRUE"])
    cells = "".join(map(str, grid.ReadRaster()))
    return [f"{int(cells[at:at + 360], 2):090x}" for at in range(0, len(cells), 360)]


def write(name, value):
    (OUT / name).write_text(json.dumps(value, indent=2, ensure_ascii=False) + "\n")


version = rows("SELECT value FROM metadata WHERE key = 'EPSG.VERSION'")[0][0]
credit = f"Derived from the EPSG Dataset {version}, owned by IOGP (epsg.org/terms-of-use.html), and from Esri's definitions (Apache 2.0), through PROJ."
write("systems.json", {"credit": credit, "datums": list(datums()), "systems": list(systems())})
write("land.json", land())
