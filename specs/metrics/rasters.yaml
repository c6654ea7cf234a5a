# DEMs and other rasters, and their hydro-flattening.
arguments:
  cover:
    about: The checkpoints that count. All means open and vegetated.
    kind: text
    choices: [open, vegetated, all]
  product:
    about: The rasters that count. A DEM is bare earth; an orthophoto is not among the derived rasters.
    kind: text
    choices: [derived, dem, dsm, intensity, canopy, orthophoto]
    default: derived
  pond_area: {about: The smallest lake or pond that counts., unit: m2, default: 0}
  river_width: {about: The narrowest watercourse that counts., unit: m, default: 0}
  island_area: {about: The smallest island that counts., unit: m2, default: 0}
  distance: {about: How near to a breakline a point must lie to count., unit: m, positive: true}
  world_files: {about: A world file may stand in for the header., kind: flag, default: true}
  step: {about: The smallest step that counts., unit: m, default: 0.1, positive: true}
  tidal: {about: "The area has tidal water, whose steps are left to a person.", kind: flag, default: false}
  need_heights: {about: Breaklines without heights are a missing input. Otherwise the rule does not apply to them., kind: flag, default: true}
metrics:
  dem.rmse:
    about: Root mean square of the DEM's residuals at checkpoints, times a factor.
    unit: m
    arguments: [cover, factor]
  dem.percentile:
    about: A percentile of the DEM's absolute residuals at checkpoints.
    unit: m
    arguments: [cover, percentile]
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
  dsm.below_dem:
    about: Patches in which the surface model lies below the DEM.
    unit: count
    noun: [patch below the DEM, patches below the DEM]
    arguments: [buffer]
  raster.supplied:
    about: Whether such rasters were named or found. For `evaluate`, whether a figure of theirs is given.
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
  hydro.unflattened:
    about: Water bodies that are not level in the DEM, and watercourses that tilt between banks or run uphill.
    unit: count
    noun: [uneven water body, uneven water bodies]
    arguments: [pond_area, river_width]
  hydro.above_bank:
    about: Water bodies whose edge in the DEM stands above the ground beside it.
    unit: count
    noun: [water body above its bank, water bodies above their banks]
    arguments: [pond_area, river_width]
  hydro.missing_breaklines:
    about: Water bodies, watercourses and islands that no breakline outlines.
    unit: count
    noun: missing breakline
    arguments: [pond_area, river_width, island_area]
  hydro.breakline_heights:
    about: Outlines of lakes that are not level, and banks and centrelines that run uphill.
    unit: count
    noun: [uneven breakline, uneven breaklines]
    arguments: [tidal, need_heights, pond_area, river_width]
  hydro.points_on_breaklines:
    about: Breaklines that have points of the given classes right beside them.
    unit: count
    noun: [breakline with points beside it, breaklines with points beside them]
    arguments: [classes, distance, pond_area, river_width]
  hydro.class_reach:
    about: The greatest distance from a point of the given classes to a breakline.
    unit: m
    arguments: [classes]
