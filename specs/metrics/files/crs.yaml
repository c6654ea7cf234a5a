# The coordinate reference system that each point file states.
arguments:
  encoding: {about: The form in which the CRS must be stored., kind: text, choices: [any, wkt], default: any}
  parts:
    about: What each file's CRS must state.
    kind: texts
    choices: [horizontal datum, vertical datum, projection, horizontal unit, vertical unit]
metrics:
  crs.wkt_faults: {about: Files whose WKT is absent or is not written in the given form., unit: count, noun: faulty file, arguments: [form]}
  crs.surplus_records:
    about: Files in which anything but one WKT record is in force, or whose WKT bit is not set.
    unit: count
    noun: faulty file
  crs.unpublished: {about: "Files whose horizontal CRS is not in the EPSG dataset, or is not the one they cite.", unit: count, noun: faulty file}
  crs.mixed_units: {about: Files whose positions and heights are in different units., unit: count, noun: [file in mixed units, files in mixed units]}
  crs.in_feet: {about: Whether any file has its positions in feet., kind: flag}
  crs.faults:
    about: Files whose CRS is absent, unreadable, at odds with itself, or not stored as asked.
    unit: count
    noun: faulty file
    arguments: [encoding]
  crs.incomplete: {about: Files whose CRS leaves out a required part., unit: count, noun: incomplete file, arguments: [parts]}
  crs.horizontal_datum:
    about: "The datum's family: NAD83(CSRS), NAD83, WGS 84, another name, or none."
    kind: texts
  crs.vertical_datum:
    about: CGVD2013, CGVD28, NAVD88, ellipsoidal or another name. Left to a person where files state none.
    kind: texts
  crs.heights:
    about: orthometric or ellipsoidal. Left to a person where files state no known vertical datum.
    kind: texts
  crs.projection: {about: "UTM, BC Albers, geographic, another name, or none.", kind: texts}
  crs.zones: {about: The UTM zones found. Not applicable to other projections., kind: numbers}
  crs.count: {about: Different horizontal reference systems among the files., unit: count, noun: reference system}
  crs.units: {about: "Units of the coordinates: metre, degree, foot, US survey foot, or none.", kind: texts}
  crs.epoch:
    about: The datum's epoch as text, such as 2010. Left to a person where files state none.
    kind: texts
  crs.geoid: {about: "The geoid model, such as CGG2013a. Left to a person where files state none.", kind: texts}
