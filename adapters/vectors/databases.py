"""GeoPackages and SpatiaLite files, rewritten as plain tables before anything reads them.

Views, triggers and virtual tables are programs: they can run for ever, or open other files. They are left
behind by copying the rest, since Apple's SQLite lets nobody edit a database's schema.
"""

import re
import sqlite3
from contextlib import closing
from pathlib import Path

SQLITE_SIGNATURE = b"SQLite format 3\0"
_TABLES = """SELECT name, sql FROM source.sqlite_master
    WHERE type = 'table' AND rootpage > 0 AND name NOT LIKE 'sqlite_%' LIMIT 10000"""
_COLUMNS = "SELECT name, type, pk FROM pragma_table_info(?, 'source')"
_PLAIN_TYPE = re.compile(r"\w+( ?\(\d+(, ?\d+)?\))?")


def plain_copy(data: bytes, journal: bytes, folder: Path) -> Path:
    """Copy a database's plain tables into `folder`, and return the copy.

    `journal` is its write-ahead log, which holds the latest edits while a GIS has the file open.
    """
    source, copy = folder / "source", folder / "copy.sqlite"
    source.write_bytes(data)
    if journal:
        (folder / "source-wal").write_bytes(journal)
    with closing(sqlite3.connect(copy, isolation_level=None)) as database:
        database.execute("PRAGMA synchronous = OFF")
        database.execute("ATTACH ? AS source", [str(source)])
        for setting in ("application_id", "user_version"):
            (value,) = database.execute(f"PRAGMA source.{setting}").fetchone()
            database.execute(f"PRAGMA main.{setting} = {int(value)}")
        names = [name for name, sql in database.execute(_TABLES) if "virtual" not in sql[:30].lower()]
        for name in names:
            _copy_table(database, name)
    return copy.rename(copy.with_suffix(".gpkg")) if "gpkg_contents" in names else copy


def _copy_table(database: sqlite3.Connection, name: str) -> None:
    columns = database.execute(_COLUMNS, [name]).fetchall()
    one_key = sum(bool(key) for _, _, key in columns) == 1
    declared = [
        f"{_quoted(column)} {kind if _PLAIN_TYPE.fullmatch(kind) else ''}{' PRIMARY KEY' * (key and one_key)}"
        for column, kind, key in columns
    ]
    table, fields = _quoted(name), ", ".join(_quoted(column) for column, _, _ in columns)
    database.execute(f"CREATE TABLE main.{table} ({', '.join(declared)})")
    database.execute(f"INSERT INTO main.{table} SELECT {fields} FROM source.{table}")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'
