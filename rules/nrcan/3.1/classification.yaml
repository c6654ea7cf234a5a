# 6.4.5 Classification
parameters:
  max_classification_error: {about: Largest share in the wrong class, unit: "%", value: 2}
  errors_by_cell: {about: "Classification errors are counted by cell, as a large project may", kind: flag, value: false}
  min_sampling: {about: Fewest cells in which classification is tested, unit: cells/km2, value: 5}
  sample_seed: {about: Any whole number that draws the cells for the classification review; keep it from the vendor, value: 0}

rules:
  - id: classification-accuracy
    clause: "6.4.5, Table 17"
    topic: classification-accuracy
    title: Few points are in the wrong class
    obligation: shall
    when: not errors_by_cell
    measure: {metric: classification.error_share, noise: [], cell: 20, by: points}
    at_most: max_classification_error
    remedy: Correct the classification throughout, not only in the tested cells.

  - id: classification-accuracy-by-cell
    clause: "6.4.5, Table 17"
    topic: classification-accuracy-by-cell
    title: Few cells hold a point in the wrong class
    obligation: shall
    when: errors_by_cell
    measure: {metric: classification.error_share, noise: [], cell: 20, by: cells}
    at_most: max_classification_error
    remedy: Correct the classification throughout, not only in the tested cells.

  - id: classification-sampling
    clause: "6.4.5, Table 17"
    topic: classification-sampling
    title: Classification is tested in enough cells
    obligation: shall
    measure: {metric: classification.sampling, cell: 20}
    at_least: min_sampling
    remedy: Test more cells, spread over the AOI, against imagery or ground truth.

  - id: classification-consistency
    clause: "6.4.5, Table 17"
    topic: classification-consistency
    title: No tile lacks a class that the others have
    obligation: shall
    measure: {metric: classes.odd_tiles}
    at_most: 0
    otherwise: review
    reading: A tile may lack a class because its land differs, so such tiles are left to a person.
    remedy: Classify the listed tiles with the same settings as the rest.

  - id: classification-appearance
    clause: "6.4.5, Table 17"
    title: Classification looks alike throughout, and no point is made up
    obligation: shall
    attest: >-
      Inspection showed no change in the classification at the edges of tiles, swaths or flights,
      and no artificial points but flagged ones that the report describes.
    reading: The table lets the contracting authority reject data for these faults, so they bind unless waived.

  - id: ground-artefacts
    clause: "6.4.5, Table 17"
    topic: ground-artefacts
    title: The ground class has no spikes, pits or seams
    obligation: shall
    screen: true
    measure: {metric: classification.ground_artefacts, classes: ground_classes, kinds: [spikes, class steps]}
    at_most: 0
    remedy: Edit the ground class at the listed places.
