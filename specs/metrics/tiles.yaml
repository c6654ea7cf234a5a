# How the delivery is cut into files, and what the files are called.
arguments:
  size: {about: Side of a tile. Inferred from the files where it is not stated., unit: m, optional: true, positive: true}
  anchor: {about: "Tile corners lie on multiples of this; 0 for multiples of the tile's own size.", unit: m, default: 0}
  patterns:
    about: >-
      Regular expressions, one of which must match the whole name. These named groups are checked
      against the file: east and north (the south-west corner, in corner_unit), size_km, width_km,
      height_km, zone, year (flown), end_date (YYYYMMDD, the last day flown), sent_date (YYMMDD, not
      before the flight), bcgs (a map sheet such as 092l081_1_1_3), swath (the only source ID).
    kind: texts
  corner_unit: {about: The unit of east and north in a name., unit: m, default: 1000, positive: true}
metrics:
  tiles.misfits:
    about: Files that reach outside their square of one common grid, or share a square with another.
    unit: count
    arguments: [size, anchor]
  tiles.overlaps: {about: Pairs of files that cover the same ground., unit: count}
  tiles.gaps:
    about: Empty strips between neighbouring files, and tiles missing between others.
    unit: count
    arguments: [tolerance]
  names.faults:
    about: Point files whose name breaks the convention or disagrees with their content.
    unit: count
    arguments: [patterns, corner_unit]
