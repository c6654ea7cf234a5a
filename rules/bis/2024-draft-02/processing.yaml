# 6.1 Processing of the points, 7.3.3 Point files
parameters:
  max_withheld: {about: Share of withheld points beyond which a person looks, unit: "%", value: 5}
  las_versions: {about: LAS versions accepted, kind: texts, value: ["1.4"]}
  file_formats: {about: "LAS, LAZ or both", kind: texts, value: [LAS, LAZ]}
  required_fields: {about: Point fields that must carry data, kind: texts, value: [intensity]}
  intensity_bits: {about: Bits in which the sensor records intensity, unit: bits, declared: true}
  overlap_flag: {about: The contract asks for overlap points to be flagged, kind: flag, value: false}
  key_points: {about: Model key points are to be delivered, kind: flag, value: true}
  required_classes: {about: Classes ticked in Table 6, kind: numbers, value: [2]}
  reserved_classes:
    about: Classes that may not be used
    kind: numbers
    value: [8, 23, 24, 25, 26, 27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44,
            45, 46, 47, 48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 58, 59, 60, 61, 62, 63]
  max_classification_error: {about: Largest share of points in the wrong class in a square kilometre, unit: "%", value: 2}
  sample_seed: {about: Any whole number that draws the cells for the classification review; keep it from the vendor, value: 0}
  level_2_classes: {about: Classes ticked for level L2 in Table 6, kind: numbers}
  level_3_classes: {about: Classes ticked for level L3 in Table 6, kind: numbers}
  level_4_classes: {about: Classes ticked for level L4 in Table 6, kind: numbers}

rules:
  - id: file-integrity
    clause: "6.1, 7.3.3"
    topic: file-integrity
    title: Every file reads whole
    obligation: shall
    category: format
    measure: {metric: las.unreadable}
    at_most: 0
    remedy: Export or copy the listed files again.

  - id: las-version
    clause: "6.1, 7.3.3 a"
    topic: las-version
    title: Files are in the required LAS version
    obligation: shall
    category: format
    measure: {metric: las.version}
    one_of: las_versions
    remedy: Export again in the required LAS version.

  - id: header
    clause: "6.1, 7.3.3"
    topic: header
    title: Headers follow the LAS specification
    obligation: shall
    category: format
    measure: {metric: las.header_faults}
    at_most: 0
    remedy: Rewrite the headers of the listed files from their points.

  - id: return-numbers
    clause: "6.1"
    topic: return-numbers
    title: Return numbers are valid
    obligation: shall
    category: format
    measure: {metric: returns.invalid}
    at_most: 0
    remedy: Export again with the return number and number of returns that the sensor recorded.

  - id: gps-time
    clause: "6.1"
    topic: gps-time
    title: GPS times are of the kind that the header states
    obligation: shall
    category: format
    measure: {metric: las.gps_time}
    one_of: [adjusted, week, none]
    reading: The draft asks for no kind of time. Only a header that contradicts the values breaks the LAS specification.
    remedy: Set bit 0 of the global encoding to match the times.

  - id: withheld-only-invalid
    clause: "6.1.1 a"
    topic: withheld-only-invalid
    title: Valid surface points are not withheld
    obligation: shall
    category: format
    measure: {metric: flags.outside_classes, flag: withheld, classes: [0, 1, 7, 18]}
    at_most: 0
    otherwise: review
    reading: A withheld point that is classed as a real surface may still be unreliable, so it is left to a person.
    remedy: Clear the withheld flag on points that are valid returns.

  - id: withheld
    clause: "6.1.1 a"
    topic: withheld
    title: Few points are withheld
    obligation: shall
    screen: true
    measure: {metric: flags.withheld_share}
    at_most: max_withheld
    reading: Only unreliable points may be withheld, and the text sets no share. Noise and swath edges seldom make up more than max_withheld.
    remedy: Restore the sound points, or show why so many are unreliable.

  - id: noise-withheld
    clause: "6.1.1 b"
    topic: noise-withheld
    title: Noise carries the withheld flag
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: noise_classes, withheld: false}
    at_most: 0
    reading: A point classed as noise is not a valid surface return, so it must be withheld.
    remedy: Set the withheld flag on all noise points.

  - id: overlap-flag
    clause: "6.1.2"
    topic: overlap-flag
    title: The overlap flag is not used unless requested
    obligation: shall
    category: format
    when: not overlap_flag
    measure: {metric: flags.count, flag: overlap}
    at_most: 0
    remedy: Clear the overlap flag.

  - id: overlap-flag-requested
    clause: "6.1.2, 6.1.3 a"
    topic: overlap-flag-requested
    title: Where requested, overlap carries the overlap flag
    obligation: shall
    category: format
    when: overlap_flag
    measure: {metric: swaths.unflagged_overlap}
    at_most: 0
    remedy: Set the overlap flag on the overlap points.

  - id: allowed-classes
    clause: "6.1.3, Table 5"
    topic: allowed-classes
    title: No reserved class is used
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: reserved_classes, withheld: true}
    at_most: 0
    reading: The last rows of Table 5 are read as in LAS 1.4, where 23 to 63 are reserved. Class 12 has a rule of its own.
    remedy: Move the points to a class of Table 5, or to a user class from 64 to 255.

  - id: unclassified
    clause: "6.1.3 a"
    topic: unclassified
    title: Only withheld points stay in class 0
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [0], withheld: false}
    at_most: 0
    reading: This is about the classified tiles. Raw swaths are checked apart from them.
    remedy: Classify the points of class 0, or withhold them.

  - id: overlap-class
    clause: "6.1.3 a"
    topic: overlap-class
    title: No class marks overlap
    obligation: shall
    category: format
    measure: {metric: classes.count, classes: [12], withheld: true}
    at_most: 0
    remedy: Classify the points of class 12 like the rest.

  - id: ground-class
    clause: "6.1.3 a, Table 5"
    topic: ground-class
    title: The ground is classified
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: false}
    includes: [2]
    remedy: Filter the bare earth into class 2.

  - id: classification-accuracy
    clause: "6.1.3 b"
    topic: classification-accuracy
    title: Few points are in the wrong class
    obligation: shall
    measure: {metric: classification.error_share, noise: [], block: 1000, outlined_classes: [9]}
    at_most: max_classification_error
    places: 0
    reading: >-
      The worst tested square kilometre is judged, rounded to a whole percent as the limit is printed. A point left in
      class 0 or 1 is wrong only if it belongs in one of required_classes. Under 6.1.3 a iv, a reference tests
      points classed as water only inside a breakline or within 10 m of one. If no breaklines are given it tests them
      all, so that leaving the file out excuses nothing.
    remedy: Correct the classification throughout, not only in the tested areas.

  - id: classification-consistency
    clause: "6.1.3 c"
    topic: classification-consistency
    title: Classification is alike in all tiles
    obligation: shall
    measure: {metric: classes.odd_tiles}
    at_most: 0
    otherwise: review
    reading: A tile may lack a class because its land differs, so such tiles are left to a person.
    remedy: Classify the listed tiles with the same settings as the rest.

  - id: required-classes
    clause: "6.1.3 d, Table 6"
    topic: required-classes
    title: The classes that the project requires are used
    obligation: shall
    category: format
    measure: {metric: classes.present, withheld: true}
    includes: required_classes
    otherwise: review
    reading: >-
      Until the contract lists its classes, only ground is required. An area may have none of a feature, so an absent
      class is left to a person.
    remedy: Classify the missing features, or confirm that the area has none.

  - id: classification-level-2
    clause: "6.1.3 d, Table 6"
    topic: classification-level-2
    title: Classes ordered at level L2 reach it
    obligation: shall
    when: stated(level_2_classes)
    measure: {metric: classification.class_accuracy, classes: level_2_classes}
    at_least: 90
    places: 0
    reading: A level is read as the percentage of a class's points that are rightly classed. L1 has no lower bound.
    remedy: Correct the listed classes throughout.

  - id: classification-level-3
    clause: "6.1.3 d, Table 6"
    topic: classification-level-3
    title: Classes ordered at level L3 reach it
    obligation: shall
    when: stated(level_3_classes)
    measure: {metric: classification.class_accuracy, classes: level_3_classes}
    at_least: 95
    places: 0
    remedy: Correct the listed classes throughout.

  - id: classification-level-4
    clause: "6.1.3 d, Table 6"
    topic: classification-level-4
    title: Classes ordered at level L4 reach it
    obligation: shall
    when: stated(level_4_classes)
    measure: {metric: classification.class_accuracy, classes: level_4_classes}
    above: 98
    reading: A strict limit is not rounded, since rounding would fail a value that meets it.
    remedy: Correct the listed classes throughout.

  - id: compression
    clause: "7.3.3"
    topic: compression
    title: Files are LAS or LAZ as the contract asks
    obligation: shall
    category: format
    measure: {metric: las.compression}
    one_of: file_formats
    reading: LAZ counts as LAS unless the contract says otherwise.
    remedy: Compress or decompress the files to the form that the contract names.

  - id: crs
    clause: "7.3.3"
    topic: crs
    title: Every file states a sound reference system
    obligation: shall
    category: format
    measure: {metric: crs.faults, encoding: any}
    at_most: 0
    remedy: Write one valid reference system to each file.

  - id: point-fields
    clause: "7.3.3, 4.1.8 b"
    topic: point-fields
    title: Points carry intensity and the other required fields
    obligation: shall
    category: format
    measure: {metric: las.empty_fields, fields: required_fields}
    at_most: 0
    remedy: Export again with these fields filled.

  - id: native-intensity
    clause: "7.3.3"
    topic: intensity
    title: Intensity keeps the sensor's own resolution
    obligation: shall
    category: format
    measure: {metric: intensity.bits}
    at_least: intensity_bits
    otherwise: review
    reading: A dim scene may not use the top bit, so a shortfall is left to a person.
    remedy: Export intensity again without reducing its range.

  - id: waveforms
    clause: "7.3.3 a"
    topic: waveforms
    title: Waveforms are in .wdp files
    obligation: shall
    category: format
    measure: {metric: las.waveform_faults}
    at_most: 0
    remedy: Store the waveform packets in a .wdp file beside each point file.

  - id: calibrated-first
    clause: "7.3.3 b"
    title: Points are calibrated before they are classified
    obligation: shall
    attest: The swaths were calibrated and adjusted to the ground before the tiles were classified.

  - id: key-points
    clause: "7.3.3 c, 7.3"
    topic: key-points
    title: Model key points are flagged
    obligation: shall
    category: format
    when: key_points
    measure: {metric: flags.count, flag: key_point}
    at_least: 1
    otherwise: review
    reading: >-
      7.3 lists key points among the deliverables; a contract that wants none sets key_points to false. They may come
      in files of their own, as in 7.5.2, so tiles without the flag are left to a person.
    remedy: Thin the ground to its key points, flag them, and name the method in the processing report.

  - id: key-points-on-ground
    clause: "7.3.3 c"
    topic: key-points-on-ground
    title: Model key points are ground points
    obligation: shall
    category: format
    measure: {metric: flags.outside_classes, flag: key_point, classes: [2]}
    at_most: 0
    remedy: Take key points from class 2 only, and leave them in it.
