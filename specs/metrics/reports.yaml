# Tables that a standard prescribes. Each is evidence, and gets a sheet in the workbook.
metrics:
  accuracy.report:
    about: >-
      Checkpoints listed with their measured and surveyed coordinates and residuals, and with the count, mean,
      deviation and RMSE of each axis. Heights are those of one cover; positions those that horizontal.rmse judges.
    unit: count
    noun: listed checkpoint
    arguments: [cover, returns, classes, noise]
