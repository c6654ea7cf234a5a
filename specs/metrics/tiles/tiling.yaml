# How the delivery is cut into tiles, and its tile index.
arguments:
  size: {about: Side of a tile. Inferred from the files where it is not stated., unit: m, optional: true, positive: true}
  height: {about: "With a size, the tile's side from south to north, if that differs.", unit: m, optional: true, positive: true}
  oblong: {about: An inferred tile need not be square., kind: flag, default: false}
  anchor: {about: "Tile corners lie on multiples of this; 0 for multiples of the tile's own size.", unit: m, default: 0}
  sheets: {about: Map sheets by which tiles of no stated size may be cut instead., kind: text, choices: [none, BCGS], default: none}
metrics:
  tiles.misfits:
    about: Files that reach outside their tile of one common grid, or share a tile with another.
    unit: count
    noun: ill-fitting tile
    arguments: [size, height, anchor, oblong, sheets]
  tiles.overlaps: {about: Pairs of files that cover the same ground., unit: count, noun: overlap}
  tiles.gaps:
    about: Empty strips between neighbouring files, and tiles missing between others.
    unit: count
    noun: gap
    arguments: [tolerance]
  index.faults:
    about: Tiles that the index omits or misplaces, and entries without a tile. All tiles where there is no index in these formats.
    unit: count
    noun: fault
    arguments: [formats]
