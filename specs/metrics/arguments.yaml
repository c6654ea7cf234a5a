# Arguments that metrics of several files take.
returns:
  about: Which returns count. First returns include single ones.
  kind: text
  choices: [first, last, single, all]
  default: first
classes:
  about: The classes that count; empty for all.
  kind: numbers
  default: []
noise:
  about: The classes left out as noise. Withheld points are always left out.
  kind: numbers
  default: []
buffer:
  about: How far beyond the AOI the test reaches.
  unit: m
  default: 0
cell:
  about: Side of a grid cell.
  unit: m
  positive: true
centre:
  about: The central share of each swath's width that is tested.
  unit: "%"
  default: 100
  positive: true
percentile:
  about: The percentile that is judged, interpolated linearly.
  unit: "%"
factor:
  about: What the RMSE is multiplied by, such as 1.96 for 95 % confidence.
  unit: ratio
  default: 1
  positive: true
cover:
  about: The checkpoints that count, by land cover.
  kind: text
  choices: [open, vegetated, all]
form:
  about: >-
    What is asked of the WKT. `ogc 2001`: version 1, without Esri's names or added elements. `compact`: one line,
    with spaces only in quotes. `compound`: a COMPD_CS with a VERT_CS and no code of its own. `geoid named`: in the
    name of the VERT_CS. `coded`: a valid EPSG code on each CRS, datum, ellipsoid, meridian and unit.
  kind: texts
  choices: [ogc 2001, compact, compound, geoid named, coded]
  default: []
tolerance:
  about: A gap narrower than this is taken as the space between points.
  unit: m
  default: 5
  positive: true
keywords:
  about: >-
    Whole words or phrases, one of which is in the name of the item's files or of their own folder, whatever
    the case, accents, separators and plural. Files that the project lists under the first phrase take their place.
  kind: texts
formats: {about: "The extensions, in lower case, that the item's files may have.", kind: texts}
