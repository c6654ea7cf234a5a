"""Formats that deliveries hold and that are not read, by their endings. They are named, never damaged."""

UNREAD_POINTS = {
    ".zlas": "Esri zLAS",
    ".e57": "E57",
    ".ply": "PLY",
    ".pcd": "PCD",
    ".pts": "Leica PTS",
    ".ptx": "Leica PTX",
    ".bpf": "BPF",
    ".fbi": "TerraScan FastBinary",
    ".bin": "TerraScan binary",
    ".lda": "FUSION LDA",
    ".xyz": "XYZ text",
}
UNREAD_GRIDS = {
    ".adf": "Esri binary grid",
    ".bil": "BIL",
    ".flt": "Esri float grid",
    ".dem": "USGS DEM",
    ".grd": "Surfer or GMT grid",
    ".hgt": "SRTM",
    ".bag": "BAG",
    ".nc": "NetCDF",
    ".ers": "ER Mapper",
    ".xyz": "XYZ text",
}
UNREAD_OUTLINES = {
    ".dwg": "AutoCAD DWG",
    ".dgn": "MicroStation DGN",
    ".tab": "MapInfo TAB",
    ".mif": "MapInfo MIF",
    ".fgb": "FlatGeobuf",
    ".mdb": "personal geodatabase",
    ".e00": "ArcInfo export",
    ".parquet": "GeoParquet",
    ".gpx": "GPX",
}
UNREAD_TABLES = {".xls": "old Excel", ".xlsb": "binary Excel", ".ods": "OpenDocument"}
UNREAD_TRAJECTORIES = {".pof": "Riegl POF", ".sol": "Leica SOL", ".sbtc": "Inertial Explorer SBTC"}
UNREAD_ARCHIVES = {
    ".7z": "7-Zip",
    ".rar": "RAR",
    ".tar": "tar",
    ".tgz": "tar",
    ".gz": "gzip",
    ".bz2": "bzip2",
    ".xz": "xz",
    ".zst": "Zstandard",
    ".z01": "split zip",
}
UNREAD = (
    UNREAD_POINTS | UNREAD_GRIDS | UNREAD_OUTLINES | UNREAD_TABLES | UNREAD_TRAJECTORIES | UNREAD_ARCHIVES
)
