# 6.5 Project deliverables, 6.6 Ownership
parameters:
  report_formats: {about: Formats accepted for reports, kind: texts, value: [pdf, doc, docx]}
  raw_data_months: {about: Months for which the vendor keeps the raw data after delivery, unit: count, declared: true}
  min_raw_data_months: {about: Fewest months for which the raw data is kept, unit: count, value: 6}

rules:
  - id: project-report
    clause: "6.5, 6.5.1, Table 19"
    topic: project-report
    title: The project report is delivered
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.count
      keywords: [project report, final report, deliverable report, rapport de projet, rapport final]
      formats: report_formats
    at_least: 1
    remedy: Add the report on the deliverables, their processing and their metadata.

  - id: planning-report
    clause: "6.5.1, Table 19"
    topic: planning-report
    title: The planning report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [planning, project plan, flight plan, planification], formats: report_formats}
    at_least: 1
    remedy: Add the report on method, instruments and collection plan.

  - id: progress-reports
    clause: "6.5.1, Table 19"
    topic: progress-reports
    title: Progress is reported during collection
    obligation: shall
    category: paperwork
    attest: Reports came as often as agreed, and covered schedule, completion, changes of plan, and present or foreseen problems.

  - id: flight-logs
    clause: "6.5.1, Table 19"
    topic: flight-logs
    title: Flight logs are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [flight log, journal de vol], formats: report_formats}
    at_least: 1
    remedy: Add the log of each flight.

  - id: qa-report
    clause: "6.5.1, Table 19"
    topic: qa-report
    title: The quality assurance report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [quality assurance, qa report, assurance qualite], formats: report_formats}
    at_least: 1
    remedy: Add the report on accuracy, checkpoints, classification, regularity and density.

  - id: inventory
    clause: "6.5.1, Table 19"
    topic: inventory
    title: A data inventory is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [inventory, inventaire], formats: [xlsx, xls, pdf]}
    at_least: 1
    remedy: Add a table of all files with their dates, descriptions and contacts.

  - id: report-content
    clause: "6.5.1, Table 19"
    topic: report-content
    title: The reports hold what the guideline lists
    obligation: shall
    category: paperwork
    attest: >-
      The surveyors' field notes are delivered. They, the reports and the inventory have the content of Table
      19, in enough detail to show that the data conforms.

  - id: control-report
    clause: "6.5.1, Table 20"
    topic: control-report
    title: Survey control data is delivered
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.count
      keywords: [survey control, ground control, base station, rinex]
      formats: [pdf, rnx, obs, zip, doc, docx, xlsx, xls]
    at_least: 1
    reading: Table 20 only recommends RINEX and PDF, so Word and Excel files count too.
    remedy: Add the station data, the control points, their photographs and a map of the base stations.

  - id: trajectory
    clause: "6.5.1, Table 20"
    topic: trajectory
    title: Trajectories cover every delivered point
    obligation: shall
    category: paperwork
    measure: {metric: trajectory.coverage, layer: [trajectory, sbet, flight line, trajectoire]}
    at_least: 100
    reading: Table 20 names SBET files and recommends a shapefile. A shapefile alone is held against the points by place, and left to a person.
    remedy: Add the SBET of every lift, with tie lines and calibration flights.

  - id: flight-lines
    clause: "6.5.1, Table 20"
    topic: flight-lines
    title: Trajectories also come as a shapefile
    obligation: should
    category: paperwork
    measure: {metric: deliverables.count, keywords: [trajectory, sbet, flight line, trajectoire], formats: [shp], shapes: [lines, points],
              shows: flight lines}
    at_least: 1
    remedy: Add a shapefile of the trajectories with orientation, time and date.

  - id: field-data
    clause: "6.5.1, Table 20"
    title: The field records are complete
    obligation: shall
    category: paperwork
    attest: Control points and checkpoints come with their measurements, GNSS data, site photographs and maps.

  - id: metadata
    clause: "6.5.1, Table 20, Table 21"
    topic: metadata
    title: ISO 19115 metadata describes the points and the field data
    obligation: shall
    category: paperwork
    measure: {metric: metadata.undescribed, schema: ISO 19115, subjects: [points, field data]}
    at_most: 0
    remedy: Add XML records in ISO 19115:2003, North American Profile.

  - id: metadata-profile
    clause: "6.5.1, Table 21"
    title: The points' metadata follows the North American Profile
    obligation: shall
    category: paperwork
    attest: The record of the points was validated against the North American Profile of ISO 19115:2003.

  - id: metadata-agreement
    clause: "6.5.1, Table 21"
    topic: metadata-agreement
    title: The metadata agrees with the data
    obligation: shall
    category: paperwork
    measure: {metric: metadata.disagreements, schema: ISO 19115}
    at_most: 0
    reading: The guideline names no such test. A record that the points contradict is taken not to describe them.
    remedy: Correct the listed extents, reference systems and dates.

  - id: supplemental-fields
    clause: "6.5.1, Table 21"
    topic: acquisition-parameters
    title: A workbook gives the 19 supplemental fields
    obligation: shall
    category: paperwork
    measure:
      metric: deliverables.missing_fields
      keywords: [supplemental, supplementary, complementaire]
      formats: [xlsx, xls]
      columns: [classification_code, ldr_sensor, ldr_max_number_return, 'ldr_theoretical_ANPD: ldr_theoretical_(APND|ANPD)',
                ldr_flight_height, ldr_flight_speed, ldr_scan_angle, ldr_scan_frequency, ldr_pulse_rate,
                ldr_pulse_width, ldr_wave_length, ldr_multi_pulse_in_air, ldr_beam_divergence, ldr_swath_width,
                ldr_swath_overlap, las_version, las_overlap, las_withheld, las_intensity_resolution]
      meanings: ['las_version: LAS version', 'ldr_max_number_return: returns', 'classification_code: classes',
                 'ldr_scan_angle: scan angle', 'ldr_flight_height: flying height', 'ldr_theoretical_ANPD: number',
                 'ldr_flight_speed: number', 'ldr_scan_frequency: number', 'ldr_pulse_rate: number', 'ldr_pulse_width: number',
                 'ldr_wave_length: number', 'ldr_beam_divergence: number', 'ldr_swath_width: number',
                 'ldr_swath_overlap: number', 'las_intensity_resolution: number']
    at_most: 0
    reading: One field is printed with APND for ANPD. Both spellings pass. A placeholder such as TBD is no value.
    remedy: Fill in or correct the listed fields of the supplemental workbook.

  - id: validation-results
    clause: "6.5.1, Table 22"
    topic: qc-report
    title: Validation results are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [validation, quality control, qc report], formats: [xlsx, xls, pdf, tif, tiff, doc, docx]}
    at_least: 1
    reading: Table 22 only recommends its formats, so a Word file counts too.
    remedy: Add the results of the six checks of section 6.4.

  - id: validation-content
    clause: "6.5.1, Table 22"
    title: Validation results cover all six checks
    obligation: shall
    category: paperwork
    attest: The results cover regularity, relative accuracy, density with its grid and histogram, voids, classification and positional accuracy.

  - id: raw-data
    clause: "6.5.2, Table 21"
    topic: raw-data
    title: The vendor keeps the raw data after delivery
    obligation: shall
    category: paperwork
    declared: raw_data_months
    at_least: min_raw_data_months
    remedy: Undertake to hold the source files for the whole period.

  - id: ownership
    clause: "6.6"
    topic: ownership
    title: The contracting authority may publish the data
    obligation: should
    category: paperwork
    attest: The data comes with no restriction on its release or distribution.
