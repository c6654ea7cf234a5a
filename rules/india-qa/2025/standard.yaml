id: india-qa
version: "2025"
revision: 2
added: [draft-checkpoint-accuracy]
title: "A Generalized Guideline for Airborne LiDAR Data Quality Assessment: An Indian Perspective"
publisher: Gautam, Pardeshi, Yadav, Ghosh and Lohani, with the terms of reference of BIS committee LITD 22
note: >-
  This adds a research paper to the BIS draft. A clause marked Guideline is the paper's, one marked Terms is of the
  terms of reference, and a bare number is the draft's. Where the paper and the draft differ, the paper's value holds,
  and a delivery that meets it but not the draft's is told so.
  The paper bears no date, so the version is the year of its latest source.
extends: bis@2024-draft-02
include: [checkpoints.yaml, accuracy.yaml]

amend:
  # Where the paper gives a limit of its own.
  checkpoint-count:
    clause: "Guideline 3.2.2, Guideline Table 1"
    title: There are enough open-terrain checkpoints for the area
    measure: {metric: checkpoints.count, cover: open, returns: all, classes: ground_classes}
    at_least: min_checkpoints
    reading: >-
      The paper requires an adequate number and recommends Table 1, which is taken as the measure of adequate.
      Its first row is a misprint for "up to 1 000 km²". The draft's number for test sites holds as well.
  checkpoint-accuracy:
    clause: "Guideline 3.2.2, 5.1.2 iv"
    title: Checkpoint heights are twice as good as the data
    below: null
    at_most: "rmse_z / 2"
    reading: The draft asks for three times. The paper asks for two, and adds the survey's error to the result.
  checkpoint-slope:
    clause: "Guideline 3.2.1, 5.1, 5.1.3"
    title: Open-terrain checkpoints lie on level ground
    measure: {metric: checkpoints.slope, cover: open}
    below: null
    at_most: "atan(max_gradient)"
    otherwise: fail
    reading: A slope of 10 % is 5.71°.
  vva-rmse:
    clause: "Terms 5 a, Guideline 3, 5.1.1"
    obligation: shall
    measure: {metric: accuracy.rmse, cover: vegetated, returns: all, classes: ground_classes, interpolation: vegetated_interpolation}

  # Where the paper or the terms repeat the draft.
  open-test-sites: {clause: "5.1.2 i, Guideline 3.1, Terms 5 a"}
  vegetated-test-sites: {clause: "5.1.2 i, Guideline 3.1, Terms 5 a"}
  nva-rmse: {clause: "5.1.1, 4.1.6 a, Table 3, Guideline 3.3.1, Terms 5 a"}
  dem-nva-rmse: {clause: "5.1.1, Table 3, Terms 5 a"}
  dem-vva: {clause: "5.1.1, Table 3, Terms 5 a"}
  horizontal-rmse:
    clause: "5.2.1, 4.1.6 a, Guideline 3.3.3, Terms 5 b"
    title: Positions are accurate (RMSE_H)
  horizontal-95: {clause: "5.2, Terms 5 b"}
  intraswath: {clause: "5.3, 4.1.6 b, Guideline 3.3.5, Terms 5 c"}
  interswath: {clause: "5.3, 4.1.6 b, Terms 5 c"}
  spacing: {clause: "5.4, 4.1.6 d, Guideline 3.4.1, Terms 5 d"}
  density: {clause: "5.4, 4.1.6 d, Guideline 3.4.2, Terms 5 d"}
  swath-overlap: {clause: "4.1.6 c, 5.5, Guideline 3.4.3"}
  voids:
    clause: "4.1.6 f, 5.6, Guideline 3.4.4"
    reading: >-
      A void is four times the square of the spacing. Another swath may fill it. The paper names dense vegetation
      as a cause, but only the causes that the draft accepts count.
  regularity: {clause: "5.7, Guideline 3.4.5"}

no_requirement:
  Guideline 2: Related work.
  Guideline 3.2: Heading.
  Guideline 3.3: Heading.
  Guideline 3.4: Introduction to internal consistency.
  Guideline 4: Conclusion.
  Terms 1: Title.
  Terms 2: Background.
  Terms 3: Scope of the research project.
  Terms 4: Products of the research project.
  Terms 6: Qualifications of the researchers.
  Terms 7: Timetable.
  Terms 8: Support from BIS.
