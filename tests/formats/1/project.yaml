format: 1
name: Rivière Noire
standards: [rules.yaml:coarse]
points: [tiles]
checkpoints: {file: points.csv, crs: "EPSG:4617", columns: {z: 4}}
form: form.xlsx
set: {sample.rmse_z: 0.08}
attestations:
  - {rule: snow, by: Contract manager, date: 2025-03-31, evidence: Photographs, met: false}
waivers:
  - {rule: sample.version, by: Contract manager, reason: Agreed in writing}
