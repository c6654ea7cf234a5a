# Appendix A The accuracy report
rules:
  - id: checkpoint-count
    clause: "Appendix A, Table 7"
    topic: checkpoint-count
    title: There are enough checkpoints to fill the accuracy report
    obligation: should
    measure: {metric: checkpoints.count, cover: open, returns: single, classes: ground_classes}
    at_least: 20
    reading: >-
      The text sets no number. Its model report has twenty rows, which is taken as advice. The binding number is
      confirmed under vertical-method.
    remedy: Survey more checkpoints in open terrain.

  - id: nva-mean
    clause: "Appendix A, Table 7"
    topic: nva-mean
    title: Mean height error in open terrain
    obligation: should
    measure: {metric: accuracy.mean, cover: open, returns: single, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: nva-deviation
    clause: "Appendix A, Table 7"
    topic: nva-deviation
    title: Deviation of height errors in open terrain
    obligation: should
    measure: {metric: accuracy.deviation, cover: open, returns: single, classes: ground_classes}
    reported: true
    remedy: Supply open-terrain checkpoints.

  - id: accuracy-table
    clause: "Appendix A, Table 7"
    topic: accuracy-table
    title: The residuals are set out in the form of Table 7
    obligation: should
    category: paperwork
    measure: {metric: accuracy.report, cover: open, returns: single, classes: ground_classes}
    reported: true
    reading: The table is made from the points, to set against the vendor's own. It does not stand in for that one.
    remedy: Supply open-terrain checkpoints.

  - id: accuracy-report
    clause: "Appendix A, Table 7"
    topic: accuracy-report
    title: The accuracy report has the prescribed form
    obligation: shall
    category: paperwork
    attest: The vendor reports each checkpoint's coordinates and residuals, with their count, mean, deviation and RMSE, as in Table 7.
