# 7.5 Classification
rules:
  - id: classification-accuracy
    clause: "7.5, Table 5"
    topic: classification-accuracy
    title: Few points are in the wrong class
    obligation: shall
    measure: {metric: classification.error_share, block: 1000}
    at_most: max_classification_error
    reading: >-
      The worst tested square kilometre is judged. A point in class 1 or 17 is an error only if it is ground or
      belongs in one of required_classes, as 6.3 sends all other points to 17. Key points (8) count as ground, and
      class 20 does not.
    remedy: Correct the classification throughout, not only in the tested areas.

  - id: ground-artefacts
    clause: "7.5"
    topic: ground-artefacts
    title: The ground class has no spikes, pits or seams
    obligation: shall
    screen: true
    measure: {metric: classification.ground_artefacts, classes: ground_classes, kinds: [spikes, class steps]}
    at_most: 0
    remedy: Edit the ground class at the listed places.
