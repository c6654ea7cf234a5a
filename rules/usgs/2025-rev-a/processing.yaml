# Data Processing and Handling, as far as the source IDs
parameters:
  vendor_aoi: {about: The AOI was found in the delivery, kind: flag, measure: {metric: inputs.from_vendor, role: aoi}}
  las_versions: {about: LAS versions accepted, kind: texts, value: ["1.4"]}
  point_formats: {about: Point record formats accepted, kind: numbers, value: [6, 7, 8, 9, 10]}
  horizontal_datums: {about: Horizontal datums accepted, kind: texts, value: ["NAD83(2011)"]}
  vertical_datums: {about: Vertical datums accepted, kind: texts, value: [NAVD88]}
  geoids: {about: Geoid models accepted, kind: texts, value: [GEOID18]}
  vertical_datum: {about: Vertical datum of the heights, kind: text, declared: true}
  geoid: {about: Geoid model used, kind: text, declared: true}

rules:
  - id: file-integrity
    clause: ASPRS LAS File Format
    topic: file-integrity
    title: Every file reads whole
    obligation: shall
    category: format
    measure: {metric: las.unreadable}
    at_most: 0
    remedy: Export or copy the listed files again.

  - id: las-version
    clause: ASPRS LAS File Format, Classified Point Data
    topic: las-version
    title: Files are in the required LAS version
    obligation: shall
    category: format
    measure: {metric: las.version}
    one_of: las_versions
    remedy: Export again in the required LAS version.

  - id: header
    clause: ASPRS LAS File Format
    topic: header
    title: Headers follow the LAS specification
    obligation: shall
    category: format
    measure: {metric: las.header_faults}
    at_most: 0
    remedy: Rewrite the headers of the listed files from their points.

  - id: point-format
    clause: ASPRS LAS File Format, Classified Point Data
    topic: point-format
    title: Points are in an accepted record format
    obligation: shall
    category: format
    measure: {metric: las.point_format}
    one_of: point_formats
    remedy: Export again in an accepted point format.

  - id: system-identifier
    clause: System Identifier
    topic: system-identifier
    title: The system identifier has the form of the standard codes
    obligation: shall
    category: format
    measure: {metric: las.system}
    matches: '(?!OTHER|MERGE|LEICA|RIEGL)[A-Z][A-Z0-9]{4}(?: [A-Z][A-Z0-9]{4}){0,4}'
    in_words: one to five standard codes of five characters
    reading: A code is a letter for the platform and four characters for the sensor. Up to five stand with spaces between them.
    remedy: Write the codes from the LAS wiki's list of standard system identifiers to each header.

  - id: system-codes
    clause: System Identifier
    title: The codes name the systems that were flown
    obligation: shall
    category: format
    attest: The codes are those that the LAS wiki gives to the platforms and sensors used, or new ones that were added to it.
    reading: The wiki's list keeps growing, so no copy of it is used.

  - id: gps-time
    clause: Time of Global Positioning System Data, Classified Point Data
    topic: gps-time
    title: Times are adjusted GPS time, and the header says so
    obligation: shall
    category: format
    measure: {metric: las.gps_time}
    one_of: [adjusted]
    remedy: Store adjusted GPS time and set bit 0 of the global encoding.

  - id: pulse-times
    clause: Time of Global Positioning System Data, Point Duplication
    topic: pulse-times
    title: Each pulse has a time of its own
    obligation: shall
    category: format
    measure: {metric: pulses.shared_times}
    at_most: 0
    reading: This also finds near duplicates, where points that were copied and shifted keep their swath and time.
    remedy: Remove shifted copies, and export times at full precision with the scanner channel of each point.

  - id: horizontal-datum
    clause: Datums
    topic: horizontal-datum
    title: The horizontal datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.horizontal_datum}
    one_of: horizontal_datums
    reading: NAD83(2011) is at epoch 2010.00 by definition. Outside the conterminous states, set the agreed datum.
    remedy: Transform the points to the required datum and state it in the WKT.

  - id: vertical-datum
    clause: Datums
    topic: vertical-datum
    title: The vertical datum is the required one
    obligation: shall
    category: format
    measure: {metric: crs.vertical_datum}
    or_declared: vertical_datum
    one_of: vertical_datums
    reading: Outside the conterminous states, set the agreed datum.
    remedy: Convert the heights to the required datum and state it in the WKT.

  - id: geoid
    clause: Datums
    topic: geoid
    title: The geoid model is the required one
    obligation: shall
    category: format
    measure: {metric: crs.geoid}
    or_declared: geoid
    one_of: geoids
    reading: The latest hybrid model is required, and this edition names GEOID18. Set geoids for a later or an agreed one.
    remedy: Derive the heights with the required geoid, and name it in the WKT.

  - id: crs-agreed
    clause: Coordinate Reference System, Datums
    title: The reference system was agreed beforehand
    obligation: shall
    category: paperwork
    attest: >-
      USGS and the partners agreed the datums, the geoid and the whole CRS, with its WKT, before the flights, and any
      further CRS that was ordered is delivered. Subprojects in different systems meet on common boundaries.

  - id: single-crs
    clause: Coordinate Reference System
    topic: single-crs
    title: All point files share one reference system
    obligation: shall
    category: format
    measure: {metric: crs.count}
    at_most: 1
    remedy: Deliver each reference system's area as a subproject of its own.

  - id: projection
    clause: Coordinate Reference System
    topic: projection
    title: The projection used
    obligation: should
    category: format
    measure: {metric: crs.projection}
    reported: true
    reading: The projection is for the parties to agree.
    remedy: State the projection in the WKT.

  - id: published-crs
    clause: Coordinate Reference System
    topic: published-crs
    title: EPSG publishes the reference system
    obligation: shall
    category: format
    measure: {metric: crs.unpublished}
    at_most: 0
    remedy: Use a CRS from the EPSG dataset, and write its own definition and code to the WKT.

  - id: vector-crs
    clause: Coordinate Reference System, Survey Point Delivery, Breaklines
    topic: vector-crs
    title: Vector files are in the points' reference system
    obligation: shall
    category: format
    measure: {metric: deliverables.crs_faults}
    at_most: 0
    remedy: Project the listed files to the points' reference system.

  - id: crs
    clause: Well-Known Text, Classified Point Data
    topic: crs
    title: Every file states its reference system as WKT
    obligation: shall
    category: format
    measure: {metric: crs.faults, encoding: wkt}
    at_most: 0
    remedy: Write one valid OGC WKT record to each file and set the header's WKT bit.

  - id: wkt-dialect
    clause: Well-Known Text
    topic: wkt-dialect
    title: The WKT is that of OGC 2001, with nothing added
    obligation: shall
    category: format
    measure: {metric: crs.wkt_faults, form: [ogc 2001]}
    at_most: 0
    remedy: Write WKT 1 as GDAL does, and remove any EXTENSION or other added element.

  - id: wkt-spacing
    clause: Well-Known Text
    topic: wkt-spacing
    title: The WKT is one line, with spaces only in names
    obligation: shall
    category: format
    measure: {metric: crs.wkt_faults, form: [compact]}
    at_most: 0
    remedy: Remove the line breaks, and the spaces outside quotation marks.

  - id: wkt-compound
    clause: Well-Known Text
    topic: wkt-compound
    title: The WKT joins a horizontal and a vertical system
    obligation: shall
    category: format
    measure: {metric: crs.wkt_faults, form: [compound]}
    at_most: 0
    remedy: Wrap both systems in a COMPD_CS that has no AUTHORITY of its own.

  - id: wkt-geoid
    clause: Well-Known Text
    topic: wkt-geoid
    title: The vertical system's name gives the geoid
    obligation: shall
    category: format
    measure: {metric: crs.wkt_faults, form: [geoid named]}
    at_most: 0
    remedy: Add the model to the name of the VERT_CS, as in "NAVD88 height - GEOID18".

  - id: wkt-codes
    clause: Well-Known Text
    topic: wkt-codes
    title: The WKT's elements carry their EPSG codes
    obligation: shall
    category: format
    measure: {metric: crs.wkt_faults, form: [coded]}
    at_most: 0
    reading: The method, its parameters and the axes need none, since the GDAL output that the text accepts has none.
    remedy: Give each system, datum, ellipsoid, meridian and unit its AUTHORITY.

  - id: one-crs-record
    clause: Well-Known Text
    topic: one-crs-record
    title: One WKT record alone is in force
    obligation: shall
    category: format
    measure: {metric: crs.surplus_records}
    at_most: 0
    remedy: Remove the other CRS records or mark them as superseded, and set the header's WKT bit.

  - id: geoid-file
    clause: Well-Known Text
    topic: geoid-file
    title: The metadata names the geoid's file
    obligation: shall
    category: paperwork
    measure: {metric: metadata.element_values, schema: FGDC, element: ldrgeoid}
    matches: '(?is).*\w\.(?:bin|asc)\b.*'
    in_words: the name of a .bin or .asc file
    reading: Any name ending in .bin or .asc passes. The model itself is judged by the rule on the geoid.
    remedy: Put the name of the NGS file, such as g2018u0.bin, in the ldrgeoid element.

  - id: units
    clause: Units of Reference
    topic: units
    title: Coordinates are in metres or in a known foot
    obligation: shall
    category: format
    measure: {metric: crs.units}
    one_of: [metre, foot, US survey foot]
    reading: Metres are preferred. In a WKT the length of the unit says which foot is meant.
    remedy: Project the points, and state their units in the WKT.

  - id: mixed-units
    clause: Units of Reference
    topic: mixed-units
    title: Positions and heights share a unit
    obligation: shall
    category: format
    measure: {metric: crs.mixed_units}
    at_most: 0
    otherwise: review
    reading: Mixed units are a variance that the metadata must note, so they are left to a person.
    remedy: Convert the heights to the unit of the positions.

  - id: feet-named
    clause: Units of Reference
    title: Documents say which foot they mean
    obligation: shall
    category: paperwork
    attest: Wherever the reports and metadata speak of feet, they say whether these are international or US survey feet.
    reading: It holds for data in metres too, whose survey or reports may use feet.

  - id: precision
    clause: Units of Reference
    topic: precision
    title: Coordinates are stored to a hundredth of their unit
    obligation: shall
    category: format
    measure: {metric: las.scale}
    at_most: "0.01 * foot if in_feet else 0.01"
    reading: A finer step passes too.
    remedy: Export again from the source data with scale factors of 0.01.

  - id: swath-ids
    clause: File and Point Source Identification
    topic: swath-ids
    title: Every point names its swath
    obligation: shall
    category: format
    measure: {metric: swaths.id_faults}
    at_most: 0
    remedy: Give each swath its own ID and keep it as the point source ID through processing.

  - id: tile-source-ids
    clause: File and Point Source Identification
    topic: tile-source-ids
    title: Tiles have a file source ID of 0
    obligation: shall
    category: format
    measure: {metric: las.numbered_tiles}
    at_most: 0
    remedy: Set the file source ID of the listed tiles to 0.

  - id: aoi-agreed
    clause: Collection Area
    title: The AOI in the delivery is the one that was ordered
    obligation: shall
    category: paperwork
    when: vendor_aoi
    attest: The AOI that came with the delivery is the contract's. Naming the AOI with --aoi, or in the project file, settles this too.
    reading: The AOI decides which ground is tested, so the vendor's own cannot be taken on trust.
