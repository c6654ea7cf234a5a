# 4.1.7 Aircraft and crew, 4.1.8 Sensors
parameters:
  pilot_hours: {about: Survey hours of the least experienced pilot, unit: h, declared: true}
  sensor_returns: {about: Returns that the sensor can record for one pulse, unit: count, declared: true}
  motion_compensation: {about: The camera compensates for forward motion, kind: flag, declared: true}
  gyro_bias: {about: Bias of the IMU's gyros, unit: deg/h, declared: true}
  imu_rate: {about: Data rate of the IMU, unit: Hz, declared: true}
  imu_error: {about: Roll and pitch error of the IMU, unit: deg, declared: true}
  heading_error: {about: Heading error of the IMU, unit: deg, declared: true}
  velocity_error: {about: Velocity error of the IMU, unit: m/s, declared: true}
  gnss_channels: {about: Channels of the GNSS receiver, unit: count, declared: true}
  gnss_rate: {about: Measurement rate of the GNSS receiver, unit: Hz, declared: true}
  gnss_mode:
    about: Positioning mode of the GNSS receiver
    kind: text
    declared: true
    choices: [rtk, single-point, sbas, dgnss, ppp, post-processed]
  gnss_error: {about: Horizontal RMSE of the aircraft's GNSS position, unit: m, declared: true}
  gnss_vertical_error: {about: Vertical RMSE of the aircraft's GNSS position, unit: m, declared: true}
  base_distance: {about: Greatest distance from the aircraft to the nearest base station, unit: km, declared: true}
  rtk_allowance:
    about: One part in a million of the distance to the base, which RTK may add
    unit: m
    formula: "one_ppm(base_distance) if gnss_mode == 'rtk' else 0"

tables:
  one_ppm: {about: One part in a million of a distance in kilometres, unit: m, match: linear, rows: [[0, 0], [1000, 1]]}
  gnss_horizontal:
    about: Horizontal RMS of each positioning mode
    unit: m
    rows: [[rtk, 0.01], [single-point, 1.5], [sbas, 0.6], [dgnss, 0.4], [ppp, 0.04], [post-processed, 0.02]]
  gnss_vertical:
    about: Vertical RMS of each positioning mode
    unit: m
    rows: [[rtk, 0.015], [single-point, 3], [sbas, 0.9], [dgnss, 0.6], [ppp, 0.06], [post-processed, 0.05]]

rules:
  - id: aircraft
    clause: "4.1.7 a, 4.1.7 b, 4.1.7 e"
    topic: lawful-flights
    title: The aircraft is fit and flown under DGCA rules
    obligation: shall
    category: acquisition
    attest: The aircraft suited the project, and its upkeep, operation, mount and modifications had DGCA approval.

  - id: installation
    clause: "4.1.7 c, 4.1.7 d, 4.1.7 f, Table 2"
    title: The installation does not disturb the sensors
    obligation: shall
    category: acquisition
    attest: The mount damps vibration, no exhaust crosses the view, and any window of a pressurised cabin is sized so as not to distort.

  - id: pilot-hours
    clause: "4.1.7 g"
    topic: pilot-hours
    title: Pilots have flown surveys before
    obligation: should
    category: acquisition
    declared: pilot_hours
    at_least: 50
    remedy: Assign pilots with more survey experience.

  - id: operators
    clause: "4.1.7 h"
    title: Sensor operators are trained
    obligation: should
    category: acquisition
    attest: The sensor operators were trained for airborne survey.

  - id: procedures
    clause: "4.1.7 i"
    topic: flight-logs
    title: Procedures, checklists and logs are kept
    obligation: shall
    category: paperwork
    attest: The crew kept a standard procedure, a checklist and a log sheet on every flight.

  - id: sensor-returns
    clause: "4.1.8 a"
    topic: sensor-returns
    title: The sensor can record four returns
    obligation: shall
    category: acquisition
    measure: {metric: returns.proven, least: 4}
    or_declared: sensor_returns
    at_least: 4
    reading: Points with a fourth return prove it. Open land gives fewer, and the vendor's value then counts.
    remedy: Use a sensor that records at least four returns a pulse.

  - id: returns
    clause: "4.1.8 a"
    topic: returns
    title: The data shows four returns
    obligation: shall
    category: acquisition
    measure: {metric: returns.most}
    at_least: 4
    otherwise: review
    reading: The draft asks what the sensor can do. Open land gives fewer returns, so a lower value is left to a person.
    remedy: Export every return that the sensor recorded.

  - id: motion-compensation
    clause: "4.1.8 i"
    topic: motion-compensation
    title: The camera compensates for forward motion
    obligation: shall
    category: acquisition
    when: photography
    declared: motion_compensation
    equals: true
    remedy: Use a camera with forward motion compensation.

  - id: gyro-bias
    clause: "4.1.8 ii"
    topic: gyro-bias
    title: The gyros drift little
    obligation: should
    category: acquisition
    declared: gyro_bias
    below: 0.05
    reading: The misprinted unit is taken as degrees an hour. A maker's values are not rounded.
    remedy: Use a better IMU.

  - id: imu-rate
    clause: "4.1.8 ii"
    topic: imu-rate
    title: The IMU samples fast enough
    obligation: should
    category: acquisition
    declared: imu_rate
    above: 100
    remedy: Log the IMU at a higher rate.

  - id: imu-roll-pitch
    clause: "4.1.8 ii"
    topic: imu-roll-pitch
    title: Roll and pitch are accurate
    obligation: should
    category: acquisition
    declared: imu_error
    below: 0.005
    remedy: Use a better IMU.

  - id: imu-heading
    clause: "4.1.8 ii"
    topic: imu-heading
    title: Heading is accurate
    obligation: should
    category: acquisition
    declared: heading_error
    below: 0.008
    remedy: Use a better IMU, or a second antenna.

  - id: imu-velocity
    clause: "4.1.8 ii"
    topic: imu-velocity
    title: Velocity is accurate
    obligation: should
    category: acquisition
    declared: velocity_error
    below: 0.007
    remedy: Use a better IMU.

  - id: gnss-channels
    clause: "4.1.8 iii"
    topic: gnss-channels
    title: The GNSS receiver has enough channels
    obligation: shall
    category: acquisition
    declared: gnss_channels
    at_least: 336
    reading: Only the second antenna is taken as optional.
    remedy: Use a receiver with more channels.

  - id: gnss-signals
    clause: "4.1.8 iii"
    title: The GNSS receiver tracks all the listed signals
    obligation: shall
    category: acquisition
    attest: The receiver tracks the required signals of GPS, GLONASS, BeiDou, Galileo, QZSS, NavIC and SBAS.

  - id: gnss-horizontal
    clause: "4.1.8 iii"
    topic: gnss-horizontal
    title: GNSS positions are as accurate as their mode requires
    obligation: shall
    category: acquisition
    declared: gnss_error
    at_most: "gnss_horizontal(gnss_mode) + rtk_allowance"
    remedy: Use a better receiver, or process the trajectory again with better corrections.

  - id: gnss-vertical
    clause: "4.1.8 iii"
    topic: gnss-vertical
    title: GNSS heights are as accurate as their mode requires
    obligation: shall
    category: acquisition
    declared: gnss_vertical_error
    at_most: "gnss_vertical(gnss_mode) + rtk_allowance"
    remedy: Use a better receiver, or process the trajectory again with better corrections.

  - id: gnss-rate
    clause: "4.1.8 iii"
    topic: gnss-rate
    title: The GNSS receiver measures fast enough
    obligation: shall
    category: acquisition
    declared: gnss_rate
    at_least: 5
    remedy: Log the receiver at a higher rate.
