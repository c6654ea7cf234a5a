# What the files say of themselves. These metrics see every point, withheld or not, unless they say otherwise.
arguments:
  unpacked: {about: A LAZ counts as large as the LAS that it unpacks to., kind: flag, default: false}
  fields:
    about: Point fields that must carry data.
    kind: texts
    choices: [intensity, return_number, number_of_returns, scan_direction, edge_of_flight_line,
              scan_angle, classification, point_source_id, gps_time]
  flag: {about: The point flag., kind: text, choices: [withheld, overlap, synthetic, key_point]}
  withheld: {about: Whether withheld points count., kind: flag, default: false}
  least: {about: The returns a pulse that the sensor must be able to record., unit: count}
metrics:
  las.unreadable: {about: Files that do not decode whole., unit: count, noun: unreadable file}
  las.header_faults:
    about: Files that break the LAS specification in header, records, CRS, counts, bounds or scan angles.
    unit: count
    noun: faulty file
  las.header_blanks:
    about: Files whose header leaves the system, the software or the creation date blank.
    unit: count
    noun: incomplete header
  las.version: {about: "The LAS versions found, such as 1.4.", kind: texts}
  las.point_format: {about: The point record formats found., kind: numbers}
  las.compression: {about: "How the files are stored: LAS or LAZ.", kind: texts}
  las.scale: {about: "The coarsest step in which a coordinate is stored: the header's scale, or a coarser one to which the values were rounded.", unit: m}
  las.file_size: {about: "The largest file on disk, in units of 10⁹ bytes.", unit: GB, arguments: [unpacked]}
  las.gps_time:
    about: >-
      The kind of GPS time: adjusted, offset (LAS 1.5), week or none; or a phrase that says how the
      header's flag and the values disagree.
    kind: texts
  las.empty_fields:
    about: Fields that a file's format lacks or that are zero throughout.
    unit: count
    noun: empty field
    arguments: [fields]
  las.waveform_faults:
    about: Files with waveforms that are not in a .wdp file beside them. Not applicable without waveforms.
    unit: count
    noun: faulty file
  las.differences:
    about: "Properties that differ between files: version, point format, scale, CRS, kind of GPS time."
    unit: count
    noun: difference
  las.system: {about: The system identifiers in the headers., kind: texts}
  las.numbered_tiles: {about: Tiles whose file source ID is not 0., unit: count, noun: numbered tile}
  las.compatibility_mode: {about: Files that LASzip wrote in its compatibility mode., unit: count, noun: [file in compatibility mode, files in compatibility mode]}
  returns.invalid: {about: Points whose return number is 0 or above their number of returns., unit: count, noun: misnumbered point}
  returns.most: {about: The highest return number found., unit: count, noun: return}
  returns.proven:
    about: The highest return number that is common, where it reaches the least. Fewer returns prove nothing of the sensor.
    unit: count
    noun: return
    arguments: [least]
  classes.present: {about: The classes found., kind: numbers, arguments: [withheld]}
  classes.count: {about: Points in the given classes., unit: count, noun: point, arguments: [classes, withheld]}
  classes.odd_tiles: {about: Files that lack a class which is common in most others., unit: count, noun: odd tile}
  flags.count: {about: Points that carry a flag., unit: count, noun: flagged point, arguments: [flag]}
  flags.withheld_share:
    about: Share of the points that carry the withheld flag or are in the given classes. A file with far more is named.
    unit: "%"
    arguments: [classes]
  flags.outside_classes:
    about: Points that carry a flag and are in none of the given classes.
    unit: count
    noun: wrongly flagged point
    arguments: [flag, classes]
  flags.lacking:
    about: Points of the given classes that do not carry a flag.
    unit: count
    noun: unflagged point
    arguments: [flag, classes]
