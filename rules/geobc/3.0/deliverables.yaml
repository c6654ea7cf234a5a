# 8.2 to 8.9 Reports and file content, 9 Metadata. A report that the checklist leaves out needs a waiver.
parameters:
  report_formats: {about: Formats accepted for reports; the text names none, kind: texts, value: [pdf, doc, docx, odt, rtf, html, xls, xlsx, ods, txt]}

rules:
  - id: planning-report
    clause: "8.2"
    topic: planning-report
    title: The mission planning report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [planning, mission plan], formats: report_formats}
    at_least: 1
    remedy: Add the mission planning report.

  - id: planning-content
    clause: "8.2"
    title: The mission planning report is complete
    obligation: shall
    category: paperwork
    attest: >-
      It covers dates, aircraft, airports, airspace, area and buffer, tides, calibration, lines, overlap,
      height, control, fieldwork, re-flights, weather and terrain, and the expected density and spacing.

  - id: operations-report
    clause: "8.3, 5.3"
    topic: acquisition-parameters
    title: The operational parameters report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [operational parameters, operation parameters], formats: report_formats}
    at_least: 1
    remedy: Add the operational parameters report.

  - id: operations-content
    clause: "8.3, Table 6"
    title: The operational parameters report is complete
    obligation: shall
    category: paperwork
    attest: It gives each of the 24 parameters of Table 6 that applies to the sensor.

  - id: control-report
    clause: "8.4"
    topic: control-report
    title: The ground control and base station report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [ground control, base station, survey control], formats: report_formats}
    at_least: 1
    remedy: Add the ground control and base station report.

  - id: control-content
    clause: "8.4"
    title: The ground control and base station report is complete
    obligation: shall
    category: paperwork
    attest: >-
      It has the control points, plots of altitude, base distance and PDOP, each station's name, position, height
      and worst PDOP, and the GPS processing results and accuracy.

  - id: calibration-report
    clause: "8.5, 5.2.1"
    topic: calibration-report
    title: The calibration and adjustment report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [calibration, adjustment, boresight], formats: report_formats}
    at_least: 1
    remedy: Add the calibration and adjustment report.

  - id: calibration-content
    clause: "8.5, 5.2.1"
    title: The calibration and adjustment report is complete
    obligation: shall
    category: paperwork
    attest: It gives the method, all settings, boresight, lever arms, laser scale and offset and any least-squares results, before and after each change.

  - id: flight-logs
    clause: "8.6"
    topic: flight-logs
    title: Survey reports and flight logs are delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [flight log, survey report, daily report], formats: report_formats}
    at_least: 1
    remedy: Add the daily reports and flight logs.

  - id: flight-log-content
    clause: "8.6"
    title: Each lift has a complete daily report
    obligation: shall
    category: paperwork
    attest: >-
      A report came in for each day and lift, with project, date, crew, aircraft, the lines flown and their
      trajectories, each line's direction, times, height, scan angle and speed, weather, tide, ground and
      vegetation, extent and gain setting.

  - id: qa-report
    clause: "8.7"
    topic: qa-report
    title: The quality assurance report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [quality assurance, qa report, qa procedures], formats: report_formats}
    at_least: 1
    remedy: Add the quality assurance report.

  - id: qa-content
    clause: "8.7"
    title: The quality assurance report is complete
    obligation: shall
    category: paperwork
    attest: >-
      It gives the procedure, the relative accuracies, a preliminary vertical accuracy, spacing in each direction
      and combined, and mean and least density.

  - id: processing-report
    clause: "8.8"
    topic: processing-report
    title: The production and processing report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [processing, production], formats: report_formats}
    at_least: 1
    remedy: Add the production and processing report.

  - id: processing-content
    clause: "8.8"
    title: The production and processing report is complete
    obligation: shall
    category: paperwork
    attest: It gives the procedures, the dates of capture and of the project, the extent of the data and the tile footprints.

  - id: crs
    clause: "8.8"
    topic: crs
    title: Every file states a sound reference system
    obligation: shall
    category: format
    measure: {metric: crs.faults, encoding: any}
    at_most: 0
    remedy: Write one valid reference system to each file.

  - id: crs-complete
    clause: "8.8"
    topic: crs-complete
    title: Every file states both datums, the projection and the units
    obligation: shall
    category: format
    measure: {metric: crs.incomplete, parts: [horizontal datum, vertical datum, projection, horizontal unit, vertical unit]}
    at_most: 0
    remedy: Add the missing parts to each file's reference system.

  - id: point-fields
    clause: "8.8"
    topic: point-fields
    title: Points carry the required fields
    obligation: shall
    category: format
    measure:
      metric: las.empty_fields
      fields: [intensity, return_number, number_of_returns, scan_angle, classification, point_source_id, gps_time]
    at_most: 0
    reading: Flight line data is taken to mean the point source ID.
    remedy: Export again in a point format that has these fields, and fill them.

  - id: scan-flags
    clause: "8.8"
    topic: scan-flags
    title: Points carry scan direction and edge flags
    obligation: shall
    category: format
    measure: {metric: las.empty_fields, fields: [scan_direction, edge_of_flight_line]}
    at_most: 0
    otherwise: review
    reading: A rotating mirror scans one way, and a tile may hold no swath edge, so flags that are all zero are left to a person.
    remedy: Export again with both flags as the sensor recorded them.

  - id: swath-ids
    clause: "8.8"
    topic: swath-ids
    title: Every point names its flight line
    obligation: shall
    category: format
    measure: {metric: swaths.id_faults}
    at_most: 0
    reading: An ID of 0, or one that two lines share, names no flight line.
    remedy: Give each flight line its own ID and keep it as the point source ID.

  - id: gps-time
    clause: "8.8, 6.2"
    topic: gps-time
    title: Points have GPS times of the kind that the header states
    obligation: shall
    category: format
    measure: {metric: las.gps_time}
    one_of: [adjusted, week]
    reading: Either kind of GPS time will do.
    remedy: Export with GPS times, and set bit 0 of the global encoding to match them.

  - id: qc-report
    clause: "8.9"
    topic: qc-report
    title: The quality control report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [quality control, qc report, qc procedures], formats: report_formats}
    at_least: 1
    remedy: Add the quality control report.

  - id: qc-content
    clause: "8.9"
    title: The quality control report is complete
    obligation: shall
    category: paperwork
    attest: It gives the process and the results for coverage, voids, relative and vertical accuracy, ground density and spacing, and classification.

  - id: project-report
    clause: "8.9"
    topic: project-report
    title: The final project report is delivered
    obligation: shall
    category: paperwork
    measure: {metric: deliverables.count, keywords: [project report, final report], formats: report_formats}
    at_least: 1
    remedy: Add the final report on the processing, the assessment and the metadata.

  - id: project-content
    clause: "8.9"
    title: The final project report is complete
    obligation: shall
    category: paperwork
    attest: It explains the processing and the assessment of quality in detail, and holds the metadata of the project.

  - id: metadata
    clause: "9.0"
    topic: metadata
    title: FGDC metadata in XML describes the project
    obligation: shall
    category: paperwork
    measure: {metric: metadata.undescribed, schema: FGDC, subjects: [project]}
    at_most: 0
    remedy: Add an XML record in the FGDC content standard.

  - id: metadata-sections
    clause: "9.0"
    topic: metadata-sections
    title: The metadata has its seven sections and a lineage
    obligation: shall
    category: paperwork
    measure: {metric: metadata.missing_elements, schema: FGDC, elements: [idinfo, dataqual, spdoinfo, spref, eainfo, distinfo, metainfo, lineage]}
    at_most: 0
    remedy: Fill in the listed sections.

  - id: metadata-agreement
    clause: "9.0"
    topic: metadata-agreement
    title: The metadata agrees with the data
    obligation: shall
    category: paperwork
    measure: {metric: metadata.disagreements, schema: FGDC}
    at_most: 0
    reading: >-
      The text asks for flight dates and datums. Those that the points contradict, and a wrong extent, are taken as
      not given.
    remedy: Correct the listed extents, reference systems and dates.

  - id: metadata-lineage
    clause: "9.0"
    title: The lineage tells how the data was made
    obligation: shall
    category: paperwork
    attest: The metadata traces flights, datums, reprojection, resampling, field records and each step of processing and checking.
