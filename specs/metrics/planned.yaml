# Metrics that rules may name and that this version cannot measure yet. Their rules are not checked.
arguments:
  cover:
    about: The checkpoints that count. Horizontal ones are corners and targets; all means open and vegetated.
    kind: text
    choices: [open, vegetated, horizontal, all]
  area: {about: Area of the square about a checkpoint that is examined., unit: m2, default: 25, positive: true}
  site:
    about: Area of a test site. Checkpoints are clustered into sites of at most this area; without it the AOI is one site.
    unit: km2
    optional: true
    positive: true
  least: {about: The fewest checkpoints of each land-cover class that a site needs., unit: count}
  surface: {about: The classes that mark the water surface., kind: numbers}
  product:
    about: The rasters that count. A DEM is bare earth; an orthophoto is not among the derived rasters.
    kind: text
    choices: [derived, dem, dsm, intensity, canopy, orthophoto]
    default: derived
  pond_area: {about: The smallest lake or pond that counts., unit: m2, default: 0}
  river_width: {about: The narrowest watercourse that counts., unit: m, default: 0}
  island_area: {about: The smallest island that counts., unit: m2, default: 0}
  block: {about: Side of the squares of which the worst is judged; 0 for the whole area at once., unit: m, default: 0}
  cell: {about: Side of a tested cell., unit: m, default: 20, positive: true}
  by:
    about: What is counted. A cell is in error when one of its points is.
    kind: text
    choices: [points, cells]
    default: points
  keywords:
    about: >-
      Whole words or phrases, one of which is in the path of the item's files, whatever the case,
      accents, separators and plural. Files that the project lists under the first phrase count too.
    kind: texts
  formats: {about: "The extensions, in lower case, that the item's files may have.", kind: texts}
  columns:
    about: Regular expressions, each of which must match a whole field name, whatever its case.
    kind: texts
  schema: {about: The metadata standard., kind: text, choices: [FGDC, ISO 19115, NSDI]}
  elements: {about: "Names of XML elements, without their namespace, that must have content.", kind: texts}
  subjects:
    about: What must have a metadata record. One that is not in the delivery needs none.
    kind: texts
    choices: [project, field data, flight lines, points, dem, breaklines, orthophotos, other rasters]
  files:
    about: The files whose names are tested.
    kind: text
    choices: [all, trajectories, rasters, vectors, photographs]
  patterns: {about: As for the names of point files., kind: texts}
  corner_unit: {about: The unit of east and north in a name., unit: m, default: 1000, positive: true}
  flag: {about: The point flag., kind: text, choices: [withheld, overlap, synthetic, key_point]}
metrics:
  # Points
  flags.outside_classes:
    about: Points that carry a flag and are in none of the given classes.
    unit: count
    arguments: [flag, classes]
    planned: true
  swaths.uncrossed:
    about: Main flight lines that no other swath crosses at 45° or more.
    unit: count
    planned: true

  # Checkpoint design
  checkpoints.outside: {about: Checkpoints outside the AOI. Needs an AOI., unit: count, planned: true}
  checkpoints.reused: {about: Checkpoints that share a name or a position with a control point., unit: count, planned: true}
  checkpoints.control: {about: Control points in the checkpoint table., unit: count, planned: true}
  checkpoints.slope:
    about: Slope of the plane through the ground points about a checkpoint; the steepest.
    unit: deg
    arguments: [cover, area]
    planned: true
  checkpoints.obstructed:
    about: Open-terrain checkpoints whose square holds multiple returns or points well above the ground.
    unit: count
    arguments: [noise, area]
    planned: true
  checkpoints.horizon:
    about: The highest angle above the horizon at which an open-terrain checkpoint sees points.
    unit: deg
    arguments: [noise]
    planned: true
  checkpoints.spacing:
    about: The least distance between two checkpoints of one land cover, as a share of their site's diagonal.
    unit: "%"
    arguments: [site]
    planned: true
  checkpoints.quadrant_share:
    about: The least share of a site's checkpoints in one quadrant of its bounding rectangle.
    unit: "%"
    arguments: [site]
    planned: true
  checkpoints.sites:
    about: Test sites that hold enough checkpoints of each land-cover class found in them.
    unit: count
    arguments: [cover, site, least]
    planned: true

  # Vertical accuracy in detail
  accuracy.class_rmse:
    about: Root mean square of the residuals, times a factor, in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, factor]
    planned: true
  accuracy.class_percentile:
    about: A percentile of the absolute residuals in the worst land-cover class.
    unit: m
    arguments: [cover, returns, classes, noise, percentile]
    planned: true
  accuracy.normality:
    about: The Shapiro-Wilk p-value of the residuals. Their skew is shown beside it.
    unit: ratio
    arguments: [cover, returns, classes, noise]
    planned: true
  bathymetry.rmse:
    about: Root mean square of the residuals of submerged checkpoints on a TIN of the given bed classes, times a factor.
    unit: m
    arguments: [classes, factor]
    planned: true
  bathymetry.depth:
    about: Root mean square of the depths of submerged checkpoints.
    unit: m
    arguments: [surface]
    planned: true
  bathymetry.density:
    about: Points of the given bed classes over the area that the water-surface classes cover.
    unit: points/m2
    arguments: [classes, surface]
    planned: true

  # Horizontal accuracy: from a table of measured and surveyed pairs, or from corners and targets found in the points
  horizontal.rmse: {about: "Radial root mean square error, times a factor.", unit: m, arguments: [factor], planned: true}

  # DEMs and other rasters. A product of which no raster is given is a missing input.
  dem.rmse:
    about: Root mean square of the DEM's residuals at checkpoints, times a factor.
    unit: m
    arguments: [cover, factor]
    planned: true
  dem.percentile:
    about: A percentile of the DEM's absolute residuals at checkpoints.
    unit: m
    arguments: [cover, percentile]
    planned: true
  dem.departures:
    about: >-
      Patches outside water where the DEM stands clear of a TIN of the given ground classes, as it
      does over a filled sink, a bridge left in or a culvert cut out.
    unit: count
    arguments: [classes]
    planned: true
  raster.coverage: {about: Share of the AOI in which the rasters have values., unit: "%", arguments: [product], planned: true}
  raster.finest_cell: {about: The smallest cell size., unit: m, arguments: [product], planned: true}
  raster.coarsest_cell: {about: The largest cell size., unit: m, arguments: [product], planned: true}
  raster.formats: {about: "The file formats: GeoTIFF or another name.", kind: texts, arguments: [product], planned: true}
  raster.data_types: {about: "The types of the cells, such as float32.", kind: texts, arguments: [product], planned: true}
  raster.lossy: {about: Rasters whose compression loses data., unit: count, arguments: [product], planned: true}
  raster.crs_faults:
    about: Rasters that neither header nor world file places, or whose CRS is not that of the points.
    unit: count
    arguments: [product]
    planned: true
  raster.nodata_faults:
    about: Rasters that declare no nodata value, or that fill empty ground with another value.
    unit: count
    arguments: [product]
    planned: true
  raster.misfits:
    about: Rasters that are not one tile of the points' grid. Not applicable to a delivery folder without rasters.
    unit: count
    arguments: [product]
    planned: true

  # Hydro-flattening, against water polygons or breaklines. Not applicable where there is no water of the given sizes.
  hydro.unflattened:
    about: Water bodies that are not level in the DEM, and watercourses that tilt between banks or run uphill.
    unit: count
    arguments: [pond_area, river_width]
    planned: true
  hydro.above_bank:
    about: Water bodies whose edge in the DEM stands above the ground beside it.
    unit: count
    arguments: [pond_area, river_width]
    planned: true
  hydro.missing_breaklines:
    about: Water bodies, watercourses and islands that no breakline outlines.
    unit: count
    arguments: [pond_area, river_width, island_area]
    planned: true
  hydro.points_on_breaklines:
    about: Breaklines that have points of the given classes right beside them.
    unit: count
    arguments: [classes]
    planned: true
  hydro.class_reach:
    about: The greatest distance from a point of the given classes to a breakline.
    unit: m
    arguments: [classes]
    planned: true

  # Classification, against reference data or a filled-in review sheet. Withheld points are left out.
  classification.error_share:
    about: Share of the tested points, or cells, that are in the wrong class.
    unit: "%"
    arguments: [noise, block, cell, by]
    planned: true
  classification.class_accuracy:
    about: Share of a class's reference points that are in that class, in the worst of the given classes.
    unit: "%"
    arguments: [classes]
    planned: true
  classification.sampling:
    about: Cells that were tested, over the area of the AOI.
    unit: cells/km2
    arguments: [cell]
    planned: true
  classification.ground_artefacts:
    about: Spikes, pits and steps at tile edges in the given ground classes, and open ground left without them. Needs no reference.
    unit: count
    arguments: [classes]
    planned: true

  # Trajectories. Without one, the last three are unstated, so that a declared figure can stand in.
  trajectory.coverage: {about: Share of the points whose time a trajectory spans., unit: "%", planned: true}
  trajectory.bank_angle: {about: The largest roll while points were taken., unit: deg, planned: true}
  trajectory.height: {about: The median height above the ground while points were taken., unit: m, planned: true}
  trajectory.base_distance:
    about: The greatest distance to the nearest base station while points were taken.
    unit: km
    planned: true

  # Deliverables. Without a delivery folder these are missing an input.
  deliverables.count:
    about: >-
      Files of an item that open and are not empty. A miss is in doubt while the folder has files of
      those formats, since one of them may be the item under another name.
    unit: count
    arguments: [keywords, formats]
    planned: true
  deliverables.missing_fields:
    about: Fields that an item's table, layer or XML file lacks or leaves empty.
    unit: count
    arguments: [keywords, formats, columns]
    planned: true
  deliverables.crs_faults: {about: Vector files whose CRS is absent or is not that of the points., unit: count, planned: true}
  index.faults:
    about: Tiles that the index omits or misplaces, and entries without a tile. All tiles where there is no index in these formats.
    unit: count
    arguments: [formats]
    planned: true
  metadata.undescribed:
    about: Subjects that have no well-formed XML record in the given standard.
    unit: count
    arguments: [schema, subjects]
    planned: true
  metadata.missing_elements:
    about: Elements that a record in the given standard lacks or leaves empty.
    unit: count
    arguments: [schema, elements]
    planned: true
  metadata.disagreements:
    about: "Extents, reference systems and dates in the records that the data contradicts."
    unit: count
    arguments: [schema]
    planned: true
  names.other_faults:
    about: Files whose name breaks the convention or disagrees with their content. Not applicable without such files.
    unit: count
    arguments: [files, patterns, corner_unit]
    planned: true
