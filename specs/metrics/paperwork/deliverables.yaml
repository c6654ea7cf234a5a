# Documents, layers, raw swaths and metadata in the delivery folder.
arguments:
  columns:
    about: >-
      Regular expressions, each of which must match a whole field name, whatever its case. `LABEL: ` before one names it in findings.
    kind: texts
  spelling:
    about: Whether the standard spells the field names out. If they are free, one that is not recognised is left to a person.
    kind: text
    choices: [exact, free]
    default: exact
  shapes:
    about: The geometries of which a vector file must hold one; empty for any.
    kind: texts
    choices: [points, lines, polygons]
    default: []
  shows:
    about: >-
      What the item's files must show of this survey. `the area`: they lie at the points. `extent`: polygons that
      outline the data. `stations`: points within 500 km. `reach`: circles of the radius. `flight lines`: lines that
      run over every tile. `trajectory`: the aircraft's place for the points. `raw swaths`: unclassified points.
    kind: text
    choices: [anything, the area, extent, stations, reach, flight lines, trajectory, raw swaths]
    default: anything
  radius: {about: Of the circles that show the stations' reach., unit: m, optional: true, positive: true}
  meanings:
    about: >-
      Each is `LABEL: MEANING`, for a field whose value is held against the points. The meanings are `LAS version`,
      `returns`, `classes`, `scan angle`, `flying height`, and `number` for any number.
    kind: texts
    default: []
  role: {about: The input's key in the project file., kind: text, choices: [aoi, checkpoints, water, test_areas]}
  schema: {about: The metadata standard., kind: text, choices: [FGDC, ISO 19115, NSDI]}
  elements: {about: "Names of XML elements, without their namespace, that must have content.", kind: texts}
  subjects:
    about: What must have a metadata record. One that is not in the delivery needs none.
    kind: texts
    choices: [project, field data, flight lines, points, dem, breaklines, orthophotos, other rasters]
  values:
    about: "Each is `FIELD: PATTERN`. The field must exist, and the regular expression match each of its values. A null is empty text."
    kind: texts
    default: []
  unique: {about: Fields in which no value may occur twice in a file., kind: texts, default: []}
  name: {about: "A regular expression for the file's name, without its extension.", kind: text, default: ".*"}
  axes: {about: What each layer's geometries must be able to hold., kind: texts, choices: [z, m], default: []}
  element: {about: "The name of an XML element, without its namespace.", kind: text}
metrics:
  inputs.from_vendor:
    about: Whether an input was found in the delivery, and not named by the buyer.
    kind: flag
    presence: true
    arguments: [role]
  deliverables.count:
    about: >-
      Files of an item that open, have content and agree with the points. A miss is in doubt while the folder has
      files of those formats whose names do not say what they are, and a pass if one file stands for several items.
    unit: count
    noun: file
    arguments: [keywords, formats, shapes, shows, radius]
  deliverables.missing_fields:
    about: Fields that an item's table, layer or XML file lacks, leaves empty or fills with what the points contradict.
    unit: count
    noun: faulty field
    arguments: [keywords, formats, columns, spelling, meanings, shows]
  deliverables.crs_faults: {about: Vector files whose CRS is absent or is not that of the points., unit: count, noun: faulty file}
  layers.value_faults:
    about: Fields of an item's layers that are absent, hold a wrong value or repeat one.
    unit: count
    noun: faulty field
    arguments: [keywords, formats, values, unique]
  layers.geopackage_faults:
    about: Faults in the name, axes and WKT of an item's GeoPackages. Their layers must share one CRS.
    unit: count
    noun: fault
    arguments: [keywords, name, axes, form]
  layers.swath_fit:
    about: Area that a swath shares with the polygon most like it, over the area of both; the worst swath.
    unit: "%"
    arguments: [keywords, formats]
  metadata.element_values:
    about: What the records in the given standard hold in an element.
    kind: texts
    arguments: [schema, element]
  metadata.undescribed:
    about: Subjects that have no well-formed XML record in the given standard.
    unit: count
    noun: undescribed subject
    arguments: [schema, subjects]
  metadata.missing_elements:
    about: Elements that a record in the given standard lacks or leaves empty.
    unit: count
    noun: missing element
    arguments: [schema, elements]
  metadata.disagreements:
    about: "Extents, reference systems and dates in the records that the data contradicts."
    unit: count
    noun: disagreement
    arguments: [schema]
  swaths.raw_faults:
    about: Source IDs of the tiles that lack a raw file of their own, or whose raw file is classified, lies elsewhere or has fewer points.
    unit: count
    noun: [swath without a whole file of its own, swaths without a whole file of their own]
  swaths.untiled:
    about: Raw swaths over the tested area whose source ID is in no tile. Not applicable without raw swaths.
    unit: count
    noun: untiled swath
    arguments: [buffer]
