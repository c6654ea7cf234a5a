# Exact conventions for rasters.
arguments:
  swath_widths: {about: "The buffer, in widths of the median swath.", unit: ratio, default: 0}
  product: {about: The rasters that count., kind: text, choices: [derived, dem, dsm, intensity, canopy, orthophoto], default: derived}
metrics:
  raster.nodata_values: {about: "The nodata values declared, such as -9999, or none.", kind: texts, arguments: [product]}
  raster.point_pixels: {about: "Rasters whose pixels stand for points, not areas.", unit: count, noun: faulty raster, arguments: [product]}
  raster.unnamed_heights:
    about: Rasters that state no vertical CRS, or one that names no geoid model.
    unit: count
    noun: faulty raster
    arguments: [product]
  raster.off_grid:
    about: Rasters whose cell edges do not lie on multiples of the cell size.
    unit: count
    noun: misaligned raster
    arguments: [product]
  raster.buffer_coverage:
    about: Share of the buffer around the AOI, outside water polygons, in which the rasters have values. Needs an AOI.
    unit: "%"
    arguments: [product, buffer]
  raster.least_extent:
    about: Share of the buffered AOI, less water, on which a raster product has values; the least of those supplied.
    unit: "%"
    arguments: [swath_widths]
