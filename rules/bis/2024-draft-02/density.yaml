# 5.4 to 5.7 Spacing, density, voids and regularity
parameters:
  void_causes:
    about: Causes for which a void is acceptable
    kind: texts
    value: [water, dark surface, filled by another swath]

rules:
  - id: spacing
    clause: "5.4, 4.1.6 d"
    topic: spacing
    title: 95 % of points are close enough to their neighbours
    obligation: shall
    measure: {metric: spacing.delaunay, returns: first, classes: spacing_classes, percentile: 95,
              void_area: void_area, accepts: void_causes}
    at_most: nps
    reading: >-
      First returns count, but not those on the data's outer edge or beside an acceptable void. The method is
      strict: a perfect square lattice scores about 1.14 to 1.18 times its own spacing.
    remedy: Fly further lines, or fly lower and slower, with a margin over the nominal density.

  - id: density
    clause: "5.4, 4.1.6 d"
    topic: density
    title: 95 % of points reach the density
    obligation: shall
    measure: {metric: spacing.voronoi_density, returns: first, classes: spacing_classes, percentile: 5,
              void_area: void_area, accepts: void_causes}
    at_least: anpd
    reading: >-
      The draft asks for the 95th percentile, and for 95 % of points to be denser than it. Only the 5th percentile
      does that, so it is judged and both are shown. First returns count, but not those on an edge.
    remedy: Fly further lines, or fly lower and slower, with a margin over the nominal density.

  - id: mean-density
    clause: "5.4"
    topic: mean-density
    title: Mean density of first returns
    obligation: should
    measure: {metric: density.mean, returns: first, void_area: void_area, accepts: void_causes}
    reported: true
    remedy: Keep valid return numbers in the points, so that it can be measured.

  - id: void-share
    clause: "5.6"
    topic: void-share
    title: Share of the area in voids
    obligation: shall
    measure: {metric: voids.share, returns: first, area: void_area, accepts: void_causes}
    reported: true
    remedy: State the required density, so that voids can be measured.

  - id: regularity
    clause: "5.7"
    topic: regularity
    title: Each swath's points are evenly spread
    obligation: shall
    measure: {metric: regularity.by_swath, returns: first, cell: "2 * nps", centre: usable_width,
              void_area: void_area, accepts: void_causes}
    at_least: min_regularity
    places: 0
    reading: The worst swath is judged, rounded to a whole percent as the limit is printed. In high relief the contract may lower min_regularity.
    remedy: Balance scan rate against speed, and fly the listed swaths again.

  - id: voids
    clause: "4.1.6 f, 5.6"
    topic: voids
    title: There are no unacceptable voids
    obligation: shall
    measure: {metric: voids.count, returns: first, area: void_area, accepts: void_causes}
    at_most: 0
    reading: A void is four times the square of the spacing. Shadows are not among the exceptions.
    remedy: Close the listed voids, or agree a waiver for them.
