# Invented values, as a vendor's report would give them. Judge them with:
#   lidarcheck evaluate examples/values.yaml -s nrcan:cql1
format: 1

# By topic. A number is in the rule's unit, unless you write another.
nva-rmse: 0.07
nva-95: 0.137
vva: 21 cm
horizontal-rmse: 0.25
density: 3.4
spacing: 0.54
density-coverage: 97.5
swath-overlap: 28
intraswath: 0.04
interswath: 0.07
interswath-max: 0.13
voids: 0
las-version: "1.4"
point-format: 6
horizontal-datum: NAD83(CSRS)
vertical-datum: CGVD2013

# Declared values, by name.
pdop: 2.8
base_distance: 24 km
