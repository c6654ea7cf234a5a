# The pulses themselves: their copies, their returns, their times and their intensity.
arguments:
  timed: {about: A copy must have the same GPS time too., kind: flag, default: false}
  percentile: {about: The percentile of the intensities that is judged., unit: "%", default: 99.9, positive: true}
metrics:
  intensity.bits:
    about: Bits that a high percentile of the returns needs, in the dimmest file of some size. 0 without intensity.
    unit: bits
    arguments: [percentile]
  duplicates.count:
    about: >-
      Surplus points on one position in x, y and z, among those that are not withheld. Copies of one pulse are sure;
      different pulses are in doubt, and shown beside the number that chance predicts.
    unit: count
    noun: duplicate point
    arguments: [timed]
  pulses.broken_families:
    about: Pulses that lack some of their returns, or whose returns disagree on their number.
    unit: count
    noun: broken pulse
  pulses.shared_times: {about: Pulses that share a time with another of the same swath and channel., unit: count, noun: [pulse with a shared time, pulses with a shared time]}
