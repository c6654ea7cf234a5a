# Deliverables: the points, the DEM and the breaklines
parameters:
  file_formats: {about: "LAS, LAZ or both", kind: texts, value: [LAZ]}
  dem_cell: {about: Largest cell of the DEM, unit: m, formula: "dem_cell_feet * foot if in_feet else dem_cell_metric", positive: true}
  breakline_names: {about: Words in the name of the breaklines' file, kind: texts, value: [break lines]}
  bridge_points: {about: Points on bridge decks, unit: count, measure: {metric: classes.count, classes: [17]}}
  has_breaklines:
    about: The area has water or bridges that need breaklines
    kind: flag
    formula: "has_water or not stated(bridge_points) or bridge_points > 0"

rules:
  - id: all-points
    clause: Classified Point Data
    topic: all-points
    title: All project swaths are delivered, adjusted and classified
    obligation: shall
    category: format
    attest: Every point of every project swath is in the tiles, calibrated, adjusted to the ground and classified.

  - id: point-families
    clause: Classified Point Data
    topic: point-families
    title: No return of a pulse is missing
    obligation: shall
    category: format
    measure: {metric: pulses.broken_families}
    at_most: 0
    reading: All returns must be delivered. A pulse that a tile's edge splits is not broken.
    remedy: Export again with every return of each pulse, withholding bad returns instead of deleting them.

  - id: compression
    clause: Classified Point Data
    topic: compression
    title: Files are compressed as LAZ
    obligation: shall
    category: format
    measure: {metric: las.compression}
    one_of: file_formats
    remedy: Compress the files to LAZ 1.4.

  - id: compatibility-mode
    clause: Classified Point Data
    topic: compatibility-mode
    title: No file is compressed in compatibility mode
    obligation: shall
    category: format
    measure: {metric: las.compatibility_mode}
    at_most: 0
    remedy: Compress the files again as native LAZ 1.4.

  - id: cliffs-ignored
    clause: Classified Point Data
    title: Ground on cliffs and overhangs is in class 20
    obligation: shall
    attest: Bare earth on upright or overhanging faces is in class 20 wherever it would spoil the DEM.

  - id: dem-coverage
    clause: Bare-Earth Surface
    topic: dem-coverage
    title: A DEM covers the AOI
    obligation: shall
    measure: {metric: raster.coverage, product: dem}
    at_least: 100
    reading: The voids that may hold nodata are taken to be water and the ground outside the DPA.
    remedy: Extend the DEM to the edge of the DPA.

  - id: dem-buffer-coverage
    clause: Bare-Earth Surface, Collection Area
    topic: dem-buffer-coverage
    title: The DEM covers the buffer too
    obligation: shall
    measure: {metric: raster.buffer_coverage, product: dem}
    at_least: 100
    remedy: Extend the DEM to the edge of the DPA.

  - id: dem-follows-ground
    clause: Bare-Earth Surface, Bridges, Hydroflattening
    topic: dem-follows-ground
    title: The DEM follows the ground, with sinks and culverts but no bridges
    obligation: shall
    measure: {metric: dem.departures, classes: ground_classes}
    at_most: 0
    otherwise: review
    reading: Interpolation, breaklines and perennial snow also move the surface, so departures are left to a person.
    remedy: Make the DEM again from all ground points, without filling sinks.

  - id: dem-resolution
    clause: Bare-Earth Surface, Table 6
    topic: dem-resolution
    title: The DEM is fine enough
    obligation: shall
    category: format
    measure: {metric: raster.coarsest_cell, product: dem}
    at_most: dem_cell
    reading: Table 6 says "minimum cell size" and means the least resolution. Its column in feet holds for points in feet.
    remedy: Make the DEM again with the cell of Table 6.

  - id: dem-format
    clause: Bare-Earth Surface
    topic: dem-format
    title: The DEM is GeoTIFF
    obligation: shall
    category: format
    measure: {metric: raster.formats, product: dem}
    one_of: [GeoTIFF]
    remedy: Convert the DEM to GeoTIFF.

  - id: dem-data-type
    clause: Bare-Earth Surface
    topic: dem-data-type
    title: The DEM holds 32-bit floating-point heights
    obligation: shall
    category: format
    measure: {metric: raster.data_types, product: dem}
    one_of: [float32]
    remedy: Write the DEM again as 32-bit floating point.

  - id: dem-nodata-value
    clause: Bare-Earth Surface
    topic: dem-nodata-value
    title: The DEM declares the required nodata value
    obligation: shall
    category: format
    measure: {metric: raster.nodata_values, product: dem}
    matches: "-999999"
    remedy: Set the GDAL_NODATA tag to -999999.

  - id: raster-nodata
    clause: Bare-Earth Surface
    topic: raster-nodata
    title: The DEM's voids hold its nodata value
    obligation: shall
    category: format
    measure: {metric: raster.nodata_faults, product: dem}
    at_most: 0
    remedy: Use the nodata value for every empty cell.

  - id: raster-crs
    clause: Bare-Earth Surface, Coordinate Reference System
    topic: raster-crs
    title: Rasters are in the points' reference system
    obligation: shall
    category: format
    measure: {metric: raster.crs_faults, world_files: false}
    at_most: 0
    remedy: Write the points' reference system to each raster's GeoTIFF keys.

  - id: dem-heights
    clause: Bare-Earth Surface
    topic: dem-heights
    title: The DEM names its vertical system and geoid
    obligation: shall
    category: format
    measure: {metric: raster.unnamed_heights, product: dem}
    at_most: 0
    remedy: Write a compound CRS whose vertical name includes the geoid model.

  - id: dem-pixel-is-area
    clause: Bare-Earth Surface
    topic: dem-pixel-is-area
    title: The DEM's pixels stand for areas
    obligation: shall
    category: format
    measure: {metric: raster.point_pixels, product: dem}
    at_most: 0
    remedy: Set the GeoTIFF raster type to PixelIsArea.

  - id: dem-appearance
    clause: Bare-Earth Surface
    title: The DEM is made from all the ground, with no seams or patchwork
    obligation: shall
    attest: >-
      Every ground point that is not withheld went into it, and no point of class 20. A shaded view shows no edges of tiles,
      swaths or lifts. GDAL 2.4.1 or later wrote the keys and tags, and the files are tiled and compressed as the task order asks.

  - id: accuracy-report
    clause: Bare-Earth Surface, Positional Accuracy Validation, Absolute Vertical Accuracy
    topic: accuracy-report
    title: The accuracy of the points and the DEM is reported
    obligation: shall
    category: paperwork
    attest: A report gives NVA and VVA, for the points and for the DEM, as ASPRS 2024 prescribes, and the material behind it is delivered.

  - id: perennial-snow
    clause: Bare-Earth Surface
    title: Perennial snow is in the DEM and is outlined
    obligation: shall
    attest: The area has no perennial snow, or its points are in the DEM and each field of 0.8 ha or more has a polygon that the report describes.

  - id: breaklines
    clause: Breaklines, Hydroflattening
    topic: breaklines
    title: Breaklines outline the larger waters and islands
    obligation: shall
    category: paperwork
    measure: {metric: hydro.missing_breaklines, pond_area: pond_area, river_width: river_width, island_area: island_area}
    at_most: 0
    remedy: Draw breaklines for the listed features.

  - id: breaklines-file
    clause: Breaklines
    topic: breaklines-file
    title: The breaklines are delivered as a GeoPackage
    obligation: shall
    category: paperwork
    when: has_breaklines
    measure: {metric: deliverables.count, keywords: breakline_names, formats: [gpkg], shows: the area}
    at_least: 1
    reading: None is asked for where the data shows neither water nor a bridge. For another area that needs none, set has_breaklines to false.
    remedy: Add WORKUNIT_Breaklines.gpkg.

  - id: breaklines-form
    clause: Breaklines
    topic: breaklines-form
    title: The breaklines' GeoPackage has the required name, Z and M values and WKT
    obligation: shall
    category: paperwork
    when: has_breaklines
    measure: {metric: layers.geopackage_faults, keywords: breakline_names, name: '\w+_Breaklines', axes: [z, m], form: wkt_form}
    at_most: 0
    remedy: Name it for the work unit, enable Z and M in every layer, and write the WKT as for the point files.

  - id: breaklines-fields
    clause: Breaklines
    topic: breaklines-fields
    title: Each breakline has an identifier of its own
    obligation: shall
    category: paperwork
    when: has_breaklines
    measure: {metric: layers.value_faults, keywords: breakline_names, formats: [gpkg], values: ['unique_identifier: .+'], unique: [unique_identifier]}
    at_most: 0
    remedy: Fill in unique_identifier, with no value twice in the file.

  - id: breaklines-content
    clause: Breaklines, Bridges
    title: All breaklines are delivered, in a layer for each kind
    obligation: shall
    category: paperwork
    when: has_breaklines
    attest: >-
      Every breakline that was used is in the file, those under bridges too. Each kind of feature has a layer
      named for it, and each river a centre line at the height of its flattened surface. The file bears the work unit's
      USGS name, has the points' vertical CRS and follows the current GeoPackage standard.
