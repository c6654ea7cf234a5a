# 6.2 Derived rasters, 6.3 and 7.4 Photographs
parameters:
  dem_cell: {about: Cell size of the DEM, unit: m, positive: true}
  data_spacing: {about: Mean spacing of the delivered pulses, unit: m, measure: {metric: density.spacing, returns: first}}
  anps: {about: "The data's pulse spacing, or the required one where there is no data", unit: m, formula: "data_spacing if stated(data_spacing) else nps"}
  dsm: {about: A surface model is ordered or supplied, kind: flag, formula: dsm_supplied}
  intensity_images: {about: Intensity images are ordered or supplied, kind: flag, formula: intensity_supplied}
  canopy_models: {about: Canopy models are ordered or supplied, kind: flag, formula: canopy_supplied}
  dsm_supplied: {about: A surface model is supplied, kind: flag, measure: {metric: raster.supplied, product: dsm}}
  intensity_supplied: {about: Intensity images are supplied, kind: flag, measure: {metric: raster.supplied, product: intensity}}
  canopy_supplied: {about: Canopy models are supplied, kind: flag, measure: {metric: raster.supplied, product: canopy}}
  orthophotos_supplied: {about: Orthophotos are supplied, kind: flag, measure: {metric: raster.supplied, product: orthophoto}}
  breakline_clearance: {about: Distance from a breakline within which no ground may remain, unit: m, formula: "nps / 4", positive: true}
  water_found: {about: The data or the project shows water, kind: flag, measure: {metric: water.present}}
  has_water: {about: The area may hold water, kind: flag, formula: "water_found if stated(water_found) else true"}
  pond_area: {about: Smallest pond or lake that is flattened, unit: m2, formula: "1000 if urban else 8000"}
  river_width: {about: Narrowest watercourse that is flattened, unit: m, formula: "10 if urban else 30"}
  island_area: {about: Smallest island that gets a breakline, unit: m2, formula: "1000 if urban else 4000"}

rules:
  - id: raster-lossless
    clause: "6.2 b"
    topic: raster-lossless
    title: Rasters lose nothing to compression
    obligation: shall
    category: format
    measure: {metric: raster.lossy}
    at_most: 0
    remedy: Write the rasters again with lossless compression or none.

  - id: raster-format
    clause: "6.2 b"
    topic: raster-format
    title: Rasters are GeoTIFF
    obligation: should
    category: format
    measure: {metric: raster.formats}
    one_of: [GeoTIFF]
    remedy: Convert the rasters to GeoTIFF.

  - id: raster-cell
    clause: "6.2 c, 6.2.5 b"
    topic: raster-cell
    title: Raster cells are no smaller than the pulse spacing
    obligation: should
    category: format
    measure: {metric: raster.finest_cell}
    at_least: anps
    reading: The draft calls this a general guideline. For the DEM it is a requirement of its own.
    remedy: Make the rasters again with larger cells.

  - id: raster-crs
    clause: "6.2 d"
    topic: raster-crs
    title: Rasters are georeferenced
    obligation: shall
    category: format
    measure: {metric: raster.crs_faults}
    at_most: 0
    remedy: Write the points' reference system to each raster, or add a world file.

  - id: raster-nodata
    clause: "6.2 e"
    topic: raster-nodata
    title: Empty cells hold one nodata value
    obligation: shall
    category: format
    measure: {metric: raster.nodata_faults}
    at_most: 0
    remedy: Declare a nodata value and use it for every empty cell.

  - id: raster-tiling
    clause: "6.2 f, 7.3"
    topic: raster-tiling
    title: Rasters use the same tiles as the points
    obligation: shall
    category: format
    measure: {metric: raster.misfits}
    at_most: 0
    otherwise: review
    reading: The example of Table 13 is a raster larger than a point tile, so another tiling is left to a person.
    remedy: Cut the rasters on the grid of the point tiles.

  - id: intensity-images
    clause: "6.2.1"
    topic: intensity-images
    title: Intensity images cover the AOI
    obligation: shall
    category: paperwork
    when: intensity_images
    measure: {metric: raster.coverage, product: intensity}
    at_least: 100
    reading: The draft gives this product no extent, so it takes the DEM's.
    remedy: Add intensity images of the whole AOI.

  - id: dsm
    clause: "6.2.2"
    topic: dsm
    title: A surface model covers the AOI
    obligation: shall
    category: paperwork
    when: dsm
    measure: {metric: raster.coverage, product: dsm}
    at_least: 100
    reading: The draft gives this product no extent, so it takes the DEM's.
    remedy: Add a surface model of the whole AOI.

  - id: raster-methods
    clause: "6.2.1, 6.2.2, 6.2.5"
    title: Derived rasters are made as specified
    obligation: shall
    when: intensity_images or dsm or canopy_models
    attest: Intensity images and the surface model come from first returns, the latter through a TIN, and each raster has the specified cell and interpolation.

  - id: dem-coverage
    clause: "6.2.3 a, 7.1"
    topic: dem-coverage
    title: The DEM covers the AOI
    obligation: shall
    measure: {metric: raster.coverage, product: dem}
    at_least: 100
    remedy: Extend the DEM to the edge of the project area.

  - id: dem-follows-ground
    clause: "6.2.3 b, 6.2.3 e, 6.2.3 f, 6.2.3 g"
    topic: dem-follows-ground
    title: The DEM follows the ground, with sinks and culverts but no bridges
    obligation: shall
    measure: {metric: dem.departures, classes: ground_classes}
    at_most: 0
    otherwise: review
    reading: Interpolation and breaklines also move the surface, so departures are left to a person.
    remedy: Make the DEM again from all ground points, without filling sinks.

  - id: dem-cell
    clause: "6.2.3 c"
    topic: dem-cell
    title: DEM cells are no smaller than the pulse spacing
    obligation: shall
    category: format
    measure: {metric: raster.finest_cell, product: dem}
    at_least: anps
    reading: The spacing is that of the delivered pulses, not the one that the contract asks for.
    remedy: Make the DEM again with larger cells.

  - id: dem-resolution
    clause: "6.2.3 c"
    topic: dem-resolution
    title: The DEM is as fine as ordered
    obligation: shall
    category: format
    measure: {metric: raster.coarsest_cell, product: dem}
    at_most: dem_cell
    reading: The draft leaves the resolution to the user, so the contract must state dem_cell.
    remedy: Make the DEM again with the ordered cell size.

  - id: dem-format
    clause: "6.2.3 d"
    topic: dem-format
    title: The DEM is GeoTIFF
    obligation: shall
    category: format
    measure: {metric: raster.formats, product: dem}
    one_of: [GeoTIFF]
    remedy: Convert the DEM to GeoTIFF.

  - id: dem-data-type
    clause: "6.2.3 d"
    topic: dem-data-type
    title: The DEM holds 32-bit floating-point heights
    obligation: shall
    category: format
    measure: {metric: raster.data_types, product: dem}
    one_of: [float32]
    remedy: Write the DEM again as 32-bit floating point.

  - id: breaklines
    clause: "6.2.4 a, 6.2.4 d, 7.2.3 f, Table 7"
    topic: breaklines
    title: Breaklines outline the larger waters and islands
    obligation: shall
    category: paperwork
    measure: {metric: hydro.missing_breaklines, pond_area: pond_area, river_width: river_width, island_area: island_area}
    at_most: 0
    reading: The file names of 7.5 allow other vector formats than the shapefile of 6.2.4, so any that can be read counts.
    remedy: Draw breaklines for the listed features and deliver them as a shapefile.

  - id: points-unchanged
    clause: "6.2.4 b"
    topic: points-unchanged
    title: Flattening leaves the points where they were
    obligation: shall
    when: has_water
    screen: true
    measure: {metric: hydro.flattened_points}
    at_most: 0
    or_attest: No point was moved to flatten water.
    reading: Measured points scatter, so points on water that lie exactly on a plane were moved or made.
    remedy: Deliver the points at their measured heights, and flatten the DEM alone.

  - id: ignored-ground
    clause: "6.2.4 c"
    topic: ignored-ground
    title: Ground beside breaklines is in class 20
    obligation: shall
    category: format
    measure: {metric: hydro.points_on_breaklines, classes: ground_classes, distance: breakline_clearance,
              pond_area: pond_area, river_width: river_width}
    at_most: 0
    reading: The producer chooses the distance, so only ground within a quarter of the pulse spacing counts as a fault.
    remedy: Move the ground points beside breaklines to class 20, and leave them out of the DEM.

  - id: ignored-ground-reach
    clause: "6.2.4 c"
    topic: ignored-ground-reach
    title: Class 20 keeps close to the breaklines
    obligation: should
    category: format
    measure: {metric: hydro.class_reach, classes: [20]}
    at_most: "2 * nps"
    reading: The distance is the producer's choice and the limit holds only in general, so it is advice.
    remedy: Return the points far from breaklines to class 2.

  - id: hydro-flattening
    clause: "6.2.4 d, Table 7"
    topic: hydro-flattening
    title: Water in the DEM is flat and runs downhill
    obligation: shall
    measure: {metric: hydro.unflattened, pond_area: pond_area, river_width: river_width}
    at_most: 0
    remedy: Flatten the listed water bodies with breaklines and make the DEM again.

  - id: water-below-bank
    clause: "6.2.4 d"
    topic: water-below-bank
    title: Water in the DEM is no higher than its banks
    obligation: shall
    measure: {metric: hydro.above_bank, pond_area: pond_area, river_width: river_width}
    at_most: 0
    remedy: Lower the breaklines of the listed water bodies and make the DEM again.

  - id: canopy-models
    clause: "6.2.5"
    topic: canopy-models
    title: Canopy models cover the AOI
    obligation: shall
    category: paperwork
    when: canopy_models
    measure: {metric: raster.coverage, product: canopy}
    at_least: 100
    reading: The draft gives this product no extent, so it takes the DEM's.
    remedy: Add the ordered canopy models for the whole AOI.

  - id: orthorectification
    clause: "6.3"
    title: Orthophotos are rectified by a sound, stated method
    obligation: shall
    when: orthophotos
    attest: Each pixel was rectified with the GNSS/IMU orientation, ground control and the LiDAR DEM, and the method and resampling are described.

  - id: orthophoto-appearance
    clause: "6.3 e, 6.3 f"
    title: Orthophotos join without seams or warping
    obligation: shall
    when: orthophotos
    attest: Tone and geometry match across tiles, smear is slight, and bridges and flyovers are neither warped nor displaced beyond the accuracy.

  - id: photographs
    clause: "7.4.1, 7.1"
    topic: photographs
    title: The photographs are delivered as taken
    obligation: shall
    category: paperwork
    when: photographs
    measure: {metric: deliverables.count, keywords: [photo, rgb, pan, thm, hyp, nir], formats: [tif, tiff]}
    at_least: 1
    remedy: Add the raw photographs.

  - id: exposure-data
    clause: "7.4.1"
    topic: exposure-data
    title: Photographs come with their exposure data
    obligation: shall
    category: paperwork
    when: photographs
    measure:
      metric: deliverables.missing_fields
      keywords: [exposure, exterior orientation, photo]
      formats: [txt, csv, xml, xlsx]
      columns: ['focal length: focal.*', 'ECEF X: (ecef.?)?x', 'ECEF Y: (ecef.?)?y', 'ECEF Z: (ecef.?)?z',
                'easting: east.*', 'northing: north.*', 'up: up|height|elev.*', 'roll: roll.*', 'pitch: pitch.*',
                'heading: heading.*', 'X velocity: x.?vel.*|v(el.*)?.?x', 'Y velocity: y.?vel.*|v(el.*)?.?y',
                'Z velocity: z.?vel.*|v(el.*)?.?z']
      spelling: free
    at_most: 0
    reading: The draft does not name the fields, so one that is not recognised is left to a person.
    remedy: Give each photograph's focal length, ECEF and map position, attitude and velocity.

  - id: orthophoto-coverage
    clause: "7.4.2, 7.3.3 c"
    topic: orthophoto-coverage
    title: Orthophotos cover the AOI
    obligation: shall
    category: paperwork
    when: orthophotos
    measure: {metric: raster.coverage, product: orthophoto}
    at_least: 100
    remedy: Add GeoTIFF orthophotos of the whole AOI.

  - id: orthophoto-format
    clause: "7.3.3 c, 7.5.2 d"
    topic: orthophoto-format
    title: Orthophotos are GeoTIFF
    obligation: shall
    category: format
    when: orthophotos
    measure: {metric: raster.formats, product: orthophoto}
    one_of: [GeoTIFF]
    reading: The sentence on photographs that strays into 7.3.3 c is taken to be about orthophotos, which alone have a map position.
    remedy: Convert the orthophotos to GeoTIFF.

  - id: orthophoto-tiling
    clause: "7.4.2"
    topic: orthophoto-tiling
    title: Orthophotos use the same tiles as the points
    obligation: shall
    category: format
    when: orthophotos
    measure: {metric: raster.misfits, product: orthophoto}
    at_most: 0
    remedy: Cut the orthophotos on the grid of the point tiles.

  - id: orthophoto-crs
    clause: "7.4.2"
    topic: orthophoto-crs
    title: Orthophotos are georeferenced
    obligation: shall
    category: format
    when: orthophotos
    measure: {metric: raster.crs_faults, product: orthophoto, world_files: false}
    at_most: 0
    remedy: Write the project's reference system to each orthophoto's header.
