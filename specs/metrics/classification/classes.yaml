# The accuracy of the classification.
arguments:
  block: {about: Side of the squares of which the worst is judged; 0 for the whole area at once., unit: m, default: 0}
  cell: {about: Side of a tested cell., unit: m, default: 20, positive: true}
  by:
    about: What is counted. A cell is in error when one of its points is.
    kind: text
    choices: [points, cells]
    default: points
  ordered_classes:
    about: Classes that the contract asks for. A point of another may stay unclassified. By default none may.
    kind: numbers
    optional: true
  catch_all:
    about: Classes besides 0 and 1 that may hold a point whose own class is not ordered.
    kind: numbers
    default: []
  also_ground: {about: Classes that stand for ground as well as class 2 does., kind: numbers, default: []}
  outlined_classes:
    about: Where breaklines are given, points delivered in these classes are tested only inside or beside them.
    kind: numbers
    default: []
  sample_density: {about: Cells drawn for the review sheet., unit: cells/km2, default: 5}
  sample_seed: {about: Any whole number. Another one draws other cells for the review sheet., default: 0}
  kinds:
    about: What is sought. Spikes include pits, and the steps are those at the edges of tiles.
    kind: texts
    choices: [spikes, gaps, class steps, height steps]
    default: [spikes, gaps, class steps, height steps]
metrics:
  classification.error_share:
    about: Share of the tested points, or cells, that are in the wrong class.
    unit: "%"
    arguments: [noise, block, cell, by, ordered_classes, catch_all, also_ground, outlined_classes, sample_density, sample_seed]
  classification.class_accuracy:
    about: Share of the points belonging in a class that are in it, in the worst of the given classes.
    unit: "%"
    arguments: [classes, cell, ordered_classes, catch_all, also_ground, sample_density, sample_seed]
  classification.sampling:
    about: Cells that were tested, over the area of the AOI.
    unit: cells/km2
    arguments: [cell, ordered_classes, catch_all, also_ground, sample_density, sample_seed]
  classification.ground_artefacts:
    about: Spikes, pits and steps at tile edges in the given ground classes, and open ground left without them. Needs no reference.
    unit: count
    noun: likely artefact
    arguments: [classes, kinds]
