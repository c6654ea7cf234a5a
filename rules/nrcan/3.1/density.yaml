# 6.4.2 to 6.4.4 Regularity, density and voids, and the duplicates of 6.4.5
parameters:
  usable_width: {about: Central share of a swath that is usable, unit: "%", value: 95, positive: true}
  min_regularity: {about: Least share of cells that hold a pulse, unit: "%", value: 90}
  void_area: {about: Smallest gap that is a void, unit: m2, formula: "(4 * anps) ** 2"}
  void_causes:
    about: Causes for which a void is acceptable
    kind: texts
    value: [water, dark surface, filled by another swath]

rules:
  - id: regularity
    clause: "6.4.2, Table 14"
    topic: regularity
    title: Pulses are evenly spread
    obligation: shall
    measure: {metric: regularity.aggregate, returns: first, cell: "2 * anps", centre: usable_width,
              void_area: void_area, accepts: void_causes}
    at_least: min_regularity
    reading: All swaths count together. The cell uses the spacing rounded to the centimetre, as the guideline's example does.
    remedy: Balance scan rate against speed, and fly the patchy areas again.

  - id: density-coverage
    clause: "6.4.3, Table 15"
    topic: density-coverage
    title: Nearly every 20 m cell reaches the density
    obligation: shall
    measure: {metric: density.cell_share, returns: first, cell: 20, density: anpd,
              void_area: void_area, accepts: void_causes}
    at_least: 90
    remedy: Fly further lines over the cells that fall short.

  - id: voids
    clause: "6.4.4, Table 16"
    topic: voids
    title: There are no unacceptable voids
    obligation: shall
    measure: {metric: voids.count, returns: first, area: void_area, accepts: void_causes}
    at_most: 0
    reading: A void is the square of four spacings, as in Table 16; the glossary is looser. Shadows are not among the exceptions.
    remedy: Close the listed voids, or agree a waiver for them.

  - id: duplicates
    clause: "6.4.5, Table 17"
    topic: duplicates
    title: No two points share a position
    obligation: shall
    measure: {metric: duplicates.count}
    at_most: 0
    reading: >-
      The table lets the contracting authority reject data for duplicates, so a copy of a pulse fails unless waived.
      Different pulses that round to one position are left to a person. Withheld copies do not count.
    remedy: Remove or withhold the surplus copies.
