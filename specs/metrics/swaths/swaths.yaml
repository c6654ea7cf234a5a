# Flight lines, and the agreement of heights within and between them.
arguments:
  patch: {about: Area of a test patch., unit: m2, default: 50, positive: true}
  slope: {about: The steepest ground that is tested., unit: deg, default: 10, positive: true}
  angle: {about: The least angle at which a cross-tie must cross a line., unit: deg, default: 30}
  wide:
    about: If given, a difference is sure only as a step that holds over this area of an overlap.
    unit: m2
    default: 0
metrics:
  swaths.id_faults:
    about: Points whose source ID is 0, is shared by overlapping passes, or differs from their file's source ID.
    unit: count
    noun: [point with a wrong ID, points with a wrong ID]
  swaths.overlap:
    about: The least sidelap of two neighbours, relative to the swath's width.
    unit: "%"
    arguments: [buffer]
  swaths.overlap_width:
    about: The least width of ground that a swath shares with its neighbour, or with the swaths in which it ends.
    unit: m
    arguments: [buffer]
  swaths.gaps:
    about: Pairs of neighbouring swaths whose central parts do not meet somewhere.
    unit: count
    noun: gap
    arguments: [buffer, centre]
  swaths.unflagged_overlap:
    about: Pairs of overlapping neighbours in which no point carries the overlap flag, or only a token of them, or all, or many outside the overlap.
    unit: count
    noun: unflagged overlap
  swaths.cross_ties: {about: Swaths that cross the main flight lines., unit: count, noun: cross-tie}
  swaths.uncrossed: {about: Main flight lines that no cross-tie crosses at the given angle or more., unit: count, noun: uncrossed line, arguments: [angle]}
  swaths.same_direction: {about: Pairs of neighbouring swaths flown the same way., unit: count, noun: [pair flown the same way, pairs flown the same way]}
  swaths.scan_angle: {about: The largest scan angle from nadir among points that are not withheld., unit: deg}
  swaths.width: {about: The median swath width., unit: m}
  swaths.months: {about: "The months (1 to 12, UTC) in which points were taken.", kind: numbers}
  swaths.days: {about: Days from the first point to the last., unit: days}
  intraswath.cell_range:
    about: RMS of each cell's height range in a patch, with the plane removed; the worst patch.
    unit: m
    arguments: [noise, buffer, patch, slope, cell]
  intraswath.corrected_range:
    about: RMS of each cell's height range, less its slope times its diagonal; the worst patch.
    unit: m
    arguments: [noise, buffer, patch, slope, cell]
  intraswath.range:
    about: Height range in a patch, with the plane removed; the worst patch.
    unit: m
    arguments: [noise, buffer, patch, slope]
  intraswath.deviation:
    about: Standard deviation of heights from a patch's plane; the worst patch.
    unit: m
    arguments: [noise, buffer, patch, slope]
  interswath.rmsd:
    about: RMS of the height differences of two swaths in open cells; the worst pair or test area.
    unit: m
    arguments: [noise, buffer, cell, slope]
  interswath.max:
    about: The largest height difference of two swaths in an open cell.
    unit: m
    arguments: [noise, buffer, cell, slope, wide]
  interswath.shift:
    about: The horizontal offset of two swaths, in the directions that roofs and slopes show; the worst pair.
    unit: m
    arguments: [noise, buffer]
  interswath.offset:
    about: Size of the mean height difference of two swaths; the worst pair.
    unit: m
    arguments: [noise, buffer, cell, slope]
  interswath.deviation:
    about: Standard deviation of both swaths' points from one plane in each open cell; the worst pair.
    unit: m
    arguments: [noise, buffer, cell, slope]
  coverage.beyond:
    about: Area of the data that lies outside the buffered AOI by more than the tolerance. Needs an AOI.
    unit: m2
    arguments: [buffer, tolerance]
  spacing.track_difference:
    about: By how much the larger of along-track and cross-track spacing exceeds the smaller, in the worst swath.
    unit: "%"
    arguments: [noise, buffer]
