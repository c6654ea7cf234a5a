# Data Processing and Handling, from the flags on
parameters:
  max_withheld: {about: Share of withheld points beyond which a person looks, unit: "%", value: 5}
  required_classes: {about: Classes that the points must use, kind: numbers, value: [1, 2, 7, 9, 17, 18, 20]}
  tile_size: {about: "Side of a tile, if the agreed scheme is to be checked", unit: m, positive: true}
  height_rasters: {about: "Maximum surface height rasters are the proof of the withheld flag, as USGS prefers", kind: flag, value: true}

rules:
  - id: withheld-only-invalid
    clause: Use of the LAS Withheld Bit Flag
    topic: withheld-only-invalid
    title: No point in the class of a real surface is withheld
    obligation: shall
    category: format
    measure: {metric: flags.outside_classes, flag: withheld, classes: [0, 1, 7, 18]}
    at_most: 0
    otherwise: review
    reading: >-
      Such a point may still be unreliable, so it is left to a person. The files cannot show whether withheld points
      of classes 0 and 1 are valid, so that is attested with the proof of the flag.
    remedy: Clear the flag from valid returns.

  - id: withheld
    clause: Use of the LAS Withheld Bit Flag
    topic: withheld
    title: Few points are withheld
    obligation: shall
    screen: true
    measure: {metric: flags.withheld_share}
    at_most: max_withheld
    reading: Only unreliable points may be withheld, and the text sets no share. Noise and swath edges seldom make up more than max_withheld.
    remedy: Restore the sound points, or show why so many are unreliable.

  - id: noise-withheld
    clause: Use of the LAS Withheld Bit Flag, Classified Point Data
    topic: noise-withheld
    title: Noise carries the withheld flag
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: noise_classes, withheld: false}
    at_most: 0
    otherwise: review
    reading: >-
      One clause only advises the flag on every invalid return, and the other requires it where it fits.
      A noise class need not mean an invalid return, so a miss is left to a person.
    remedy: Set the withheld flag on noise and on unreliable points.

  - id: height-rasters
    clause: Use of the LAS Withheld Bit Flag
    topic: height-rasters
    title: Maximum surface height rasters cover the points
    obligation: shall
    category: paperwork
    when: height_rasters
    measure: {metric: images.faults, keywords: [maximum surface height, max surface height, mshr]}
    at_most: 0
    reading: Where the task order agrees another proof, set height_rasters to false.
    remedy: Deliver the rasters for every tile, in the points' reference system.

  - id: withheld-proof
    clause: Use of the LAS Withheld Bit Flag
    title: The withheld flag is rightly used, and its proof is current
    obligation: shall
    category: paperwork
    attest: >-
      The rasters, or the agreed other proof, were made from the points as delivered, and show no invalid return left
      unflagged. No valid return is withheld, whether to thin the overlap or for any other reason.

  - id: overlap-flag
    clause: Use of the LAS Overlap Bit Flag
    topic: overlap-flag
    title: No point carries the overlap flag
    obligation: shall
    category: format
    measure: {metric: flags.count, flag: overlap}
    at_most: 0
    remedy: Clear the overlap flag.

  - id: ground-class
    clause: Point Classification, Table 5
    topic: ground-class
    title: The ground is classified
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: false}
    includes: [2]
    remedy: Filter the bare earth into class 2.

  - id: required-classes
    clause: Point Classification, Classified Point Data, Table 5
    topic: required-classes
    title: The required classes are used
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: true}
    includes: required_classes
    otherwise: review
    reading: >-
      An area may have no water, bridge or noise, so an absent class is left to a person. Snow (21) and
      temporal exclusion (22) are needed only where they occur. Further classes are allowed.
    remedy: Classify the missing features, or confirm that the area has none.

  - id: classes-right
    clause: Point Classification, Classification Consistency
    title: Points are in their proper classes throughout
    obligation: shall
    attest: Points that are not withheld are rightly classed under Table 5, and the result does not change in character between tiles, swaths or lifts.
    reading: >-
      The text sets no share of errors, so a person judges with the help of the measured rules.
      Water counts only where it has a breakline, and classes beyond Table 5 do not count.

  - id: classification-accuracy
    clause: Point Classification
    topic: classification-accuracy
    title: Share of points in the wrong class
    obligation: should
    measure: {metric: classification.error_share, noise: [], cell: 20, by: points, also_ground: [20]}
    reported: true
    remedy: Supply a reference classification.

  - id: unclassified
    clause: Point Classification
    topic: unclassified
    title: Only withheld points stay in class 0
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [0], withheld: false}
    at_most: 0
    remedy: Classify the points of class 0, or withhold them.

  - id: overlap-class
    clause: Point Classification
    topic: overlap-class
    title: No point is in the old overlap class
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [12], withheld: true}
    at_most: 0
    reading: Class 12 is the customary one. That no other stands for overlap is attested.
    remedy: Classify the points of class 12 like the rest.

  - id: key-points-flagged
    clause: Point Classification
    topic: key-points-flagged
    title: Model key points carry their flag
    obligation: shall
    category: format
    measure: {metric: flags.lacking, flag: key_point, classes: [8]}
    at_most: 0
    remedy: Set the key point flag on the points of class 8.

  - id: class-meanings
    clause: Point Classification
    title: No other class stands in for a flag
    obligation: shall
    category: format
    attest: No class is used to mark overlap, and any model key points outside class 8 carry the key point flag too.

  - id: classification-consistency
    clause: Classification Consistency
    topic: classification-consistency
    title: Classification is alike in all tiles
    obligation: shall
    measure: {metric: classes.odd_tiles}
    at_most: 0
    otherwise: review
    reading: A tile may lack a class because its land differs, so such tiles are left to a person.
    remedy: Classify the listed tiles with the same settings as the rest.

  - id: ground-artefacts
    clause: Classification Consistency, Point Classification
    topic: ground-artefacts
    title: The ground class has no spikes, pits or seams
    obligation: shall
    screen: true
    measure: {metric: classification.ground_artefacts, classes: ground_classes, kinds: [spikes, class steps]}
    at_most: 0
    remedy: Edit the ground class at the listed places.

  - id: tiling-agreed
    clause: Tiles
    title: The tiling scheme was agreed beforehand
    obligation: shall
    category: paperwork
    attest: The tiles are those of one scheme, in the points' reference system and units, that USGS agreed before the flights.

  - id: tiling
    clause: Tiles, Classified Point Data
    topic: tiling
    title: Tiles lie on multiples of their size
    obligation: shall
    category: format
    measure: {metric: tiles.misfits, size: tile_size, oblong: true}
    at_most: 0
    reading: Tiles may be oblong. Their size is inferred, unless tile_size states the side of a square.
    remedy: Cut the points again on one grid whose corners are multiples of the tile size.

  - id: tile-overlaps
    clause: Tiles, Classified Point Data
    topic: tile-overlaps
    title: Tiles do not overlap
    obligation: shall
    category: format
    measure: {metric: tiles.overlaps}
    at_most: 0
    remedy: Remove the buffers from the tiles, and any tile delivered twice.

  - id: tile-gaps
    clause: Tiles
    topic: tile-gaps
    title: Tiles meet without gaps
    obligation: shall
    category: format
    measure: {metric: tiles.gaps}
    at_most: 0
    remedy: Deliver the missing tiles, or cut the listed ones again to their full extent.

  - id: raster-tiling
    clause: Tiles, Bare-Earth Surface
    topic: raster-tiling
    title: Rasters use the same tiles as the points
    obligation: shall
    category: format
    measure: {metric: raster.misfits}
    at_most: 0
    remedy: Cut the rasters on the grid of the point tiles, without overlap.

  - id: raster-grid
    clause: Tiles
    topic: raster-grid
    title: Raster cells line up with the tiles
    obligation: shall
    category: format
    measure: {metric: raster.off_grid}
    at_most: 0
    reading: Tiles lie on multiples of their size and hold a whole number of cells, so cell edges lie on multiples of the cell.
    remedy: Choose a cell that divides the tile, and start each raster at its tile's corner.

  - id: duplicates
    clause: Point Duplication
    topic: duplicates
    title: No two points share position and time
    obligation: shall
    measure: {metric: duplicates.count, timed: true}
    at_most: 0
    reading: Withheld points are left out. Shifted copies have a rule of their own.
    remedy: Remove the surplus copies.
