# Hydro-flattening and breaklines.
arguments:
  pond_area: {about: The smallest lake or pond that counts., unit: m2, default: 0}
  river_width: {about: The narrowest watercourse that counts., unit: m, default: 0}
  island_area: {about: The smallest island that counts., unit: m2, default: 0}
  tidal: {about: "The area has tidal water, whose steps are left to a person.", kind: flag, default: false}
  need_heights: {about: Breaklines without heights are a missing input. Otherwise the rule does not apply to them., kind: flag, default: true}
  distance: {about: How near to a breakline a point must lie to count., unit: m, positive: true}
metrics:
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
  hydro.flattened_points:
    about: Patches of water in which the points lie on one plane, without the scatter of a measurement.
    unit: count
    noun: [flattened patch, flattened patches]
    arguments: [noise]
