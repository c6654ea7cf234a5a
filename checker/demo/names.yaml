# The demo's tiles are named as NRCan 6.3.5 asks. east and north are the south-west corner in hundreds of metres.
tile: "BC_Demo_{flown:%Y%m%d}_NAD83CSRS_UTMZ10_1km_E{east:04d}_N{north:05d}_CQL1_CLASS.laz"
