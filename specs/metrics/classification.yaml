# The accuracy of the classification.
arguments:
  block: {about: Side of the squares of which the worst is judged; 0 for the whole area at once., unit: m, default: 0}
  cell: {about: Side of a tested cell., unit: m, default: 20, positive: true}
  by:
    about: What is counted. A cell is in error when one of its points is.
    kind: text
    choices: [points, cells]
    default: points
metrics:
  classification.error_share:
    about: Share of the tested points, or cells, that are in the wrong class.
    unit: "%"
    arguments: [noise, block, cell, by]
    planned: true
  classification.class_accuracy:
    about: Share of a class's reference points that are in that class, in the worst of the given classes.
    unit: "%"
    arguments: [classes]
    planned: true
  classification.sampling:
    about: Cells that were tested, over the area of the AOI.
    unit: cells/km2
    arguments: [cell]
    planned: true
  classification.ground_artefacts:
    about: Spikes, pits and steps at tile edges in the given ground classes, and open ground left without them. Needs no reference.
    unit: count
    arguments: [classes]
    planned: true
