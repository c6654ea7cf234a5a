# DEMs and other rasters.
arguments:
  product:
    about: The rasters that count. A DEM is bare earth; an orthophoto is not among the derived rasters.
    kind: text
    choices: [derived, dem, dsm, intensity, canopy, orthophoto]
    default: derived
  world_files: {about: A world file may stand in for the header., kind: flag, default: true}
  step: {about: The smallest step that counts., unit: m, default: 0.1, positive: true}
metrics:
  dem.departures:
    about: >-
      Patches where the DEM stands clear of all nearby points of the given ground classes, as it
      does over a filled sink, a bridge left in or a culvert cut out.
    unit: count
    noun: [raised or sunken patch, raised or sunken patches]
    arguments: [classes]
  dem.shift:
    about: Horizontal offset of the DEM from the ground points, in the whole DEM or its worst tile.
    unit: m
    arguments: [noise]
  dem.misfits:
    about: Areas in which the DEM misses most ground points, as one does that was made from other points.
    unit: count
    noun: [area that misses the points, areas that miss the points]
    arguments: [noise, buffer]
  dem.tile_steps:
    about: Edges at which two tiles of the DEM step or do not match.
    unit: count
    noun: [step between tiles, steps between tiles]
    arguments: [step, buffer]
  dsm.departures:
    about: Patches in which the surface model lies above or below all the points nearby.
    unit: count
    noun: [patch unlike the points, patches unlike the points]
    arguments: [noise, buffer]
  dsm.below_dem:
    about: Patches in which the surface model lies below the DEM.
    unit: count
    noun: [patch below the DEM, patches below the DEM]
    arguments: [buffer]
  raster.supplied:
    about: Whether such rasters were named or found. For `evaluate`, whether a value of theirs is given.
    kind: flag
    arguments: [product]
    presence: true
  raster.coverage: {about: Share of the AOI outside water polygons in which the rasters have values., unit: "%", arguments: [product]}
  raster.finest_cell: {about: The smallest cell size., unit: m, arguments: [product]}
  raster.coarsest_cell: {about: The largest cell size., unit: m, arguments: [product]}
  raster.formats: {about: "The file formats: GeoTIFF or another name.", kind: texts, arguments: [product]}
  raster.data_types: {about: "The types of the cells, such as float32.", kind: texts, arguments: [product]}
  raster.lossy: {about: Rasters whose compression loses data., unit: count, noun: lossy raster, arguments: [product]}
  raster.crs_faults:
    about: Rasters that neither header nor world file places, or whose CRS is not that of the points.
    unit: count
    noun: faulty raster
    arguments: [product, world_files]
  raster.nodata_faults:
    about: Rasters that declare no nodata value, or that fill empty ground with another value.
    unit: count
    noun: faulty raster
    arguments: [product]
  raster.misfits:
    about: Rasters that are not one tile of the points' grid. Not applicable to a delivery folder without rasters.
    unit: count
    noun: ill-fitting raster
    arguments: [product]
