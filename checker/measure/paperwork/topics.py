"""Words that tell what a document or layer is about.

A file that is named for one of these is taken not to be another item in disguise.
"""

from .words import phrases

TOPICS = phrases(
    "sensor, instrument, planning, planification, flight plan, mission plan, project plan, planned line, "
    "calibration, boresight, adjustment, etalonnage, accuracy, exactitude, density, spacing, classification, "
    "quality assessment, quality assurance, assurance qualite, qa, quality control, controle qualite, qc, "
    "validation, operational parameter, operation parameter, processing, production, traitement, "
    "project report, final report, deliverable report, rapport de projet, rapport final, progress report, "
    "flight log, field note, journal de vol, survey report, daily report, inventory, inventaire, "
    "supplemental, supplementary, complementaire, metadata, metadonnee, "
    "ground control, survey control, base station, station, gnss, cors, rinex, check point, pair, "
    "flight line, trajectory, trajectoire, trj, sbet, smrmsg, exposure, exterior orientation, "
    "extent, boundary, bdr, aoi, buffer, index, tile, til, tuile, fgt, cnt, contour, brk, break line, "
    "photo, imagery, ortho, ort, rgb, dem, dtm, dsm, chm, ccm, csm, int, intensity, "
    "readme, licence, license, invoice, facture"
)
FILING = phrases(
    "report, rapport, document, doc, pdf, shp, shapefile, final, data, file, day, flight, lift, v"
)
"""Words of a folder that only files things, so that the folder above it says what they are."""
