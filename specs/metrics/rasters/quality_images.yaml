# Images that show the points' quality, such as swath separation images.
arguments:
  tiled: {about: Each image must keep to one point tile., kind: flag, default: false}
metrics:
  images.faults:
    about: An item's images that are no GeoTIFF in the points' CRS, and point files that they do not cover.
    unit: count
    noun: fault
    arguments: [keywords, tiled]
  images.cell_ratio:
    about: The pixel sizes of an item's images, over the DEM's cell size.
    kind: numbers
    unit: ratio
    arguments: [keywords]
  images.overlap_colouring:
    about: Share of an item's pixels that are in colour where swaths overlap, or grey where they do not; the lesser.
    unit: "%"
    arguments: [keywords]
