# What a miss of each metric asks of the vendor. A metric belongs to the first cause that its name starts with.
# A declared or attested rule belongs to the cause of its `category`.
# A cause with a `defect` is a physical thing, and its metrics list every place where they miss.
# `same` tells when two places are one thing: their outlines meet, they have one name, or both.
- {title: Voids, action: refly, metrics: [voids.count, voids.in_swaths, voids.share, coverage.share], defect: void}
- {title: Cloud or fog, action: refly, metrics: [screens.cloud], defect: cloud}
- {title: Gaps between swaths, action: refly, metrics: [swaths.gaps], defect: swath-gap, same: name}
- {title: Narrow overlap, action: refly, metrics: [swaths.overlap]}
- {title: Swaths that differ in height, action: adjust, defect: swath-offset, same: both,
   metrics: [interswath.rmsd, interswath.max, interswath.offset, interswath.deviation]}
- {title: Shifted swaths, action: adjust, metrics: [interswath.shift], defect: swath-shift, same: name}
- {title: Noisy swaths, action: refly, metrics: [intraswath.], defect: noisy-swath, same: name}
- {title: Steps between tiles, action: adjust, metrics: [screens.tile_steps], defect: tile-step}
- {title: Objects in the ground class, action: reclassify, metrics: [screens.ground_objects], defect: ground-object}
- {title: Ground left out of its class, action: reclassify, metrics: [screens.ground_gaps], defect: ground-gap}
- {title: Spikes and pits in the ground, action: reclassify, metrics: [classification.ground_artefacts], defect: ground-artefact}
- {title: Outliers, action: reclassify, metrics: [screens.outliers], defect: outliers}
- {title: Displaced copies, action: export, metrics: [screens.near_duplicates], defect: near-duplicates}
- {title: Duplicate points, action: export, metrics: [duplicates.], defect: duplicates}
- {title: Steps between DEM tiles, action: export, metrics: [dem.tile_steps], defect: dem-step}
- {title: DEM unlike the points, action: export, metrics: [dem.departures, dem.misfits, dsm.], defect: dem-misfit}
- {title: Water that is not level, action: export, metrics: [hydro.unflattened, hydro.above_bank, hydro.breakline_heights], defect: uneven-water}
- {title: Too few points, action: refly, metrics: [density., regularity., spacing., voids., bathymetry.density]}
- {title: Flight plan and conditions, action: refly, category: acquisition,
   metrics: [swaths.cross_ties, swaths.uncrossed, swaths.same_direction, swaths.scan_angle, swaths.months, swaths.days,
             trajectory.bank_angle, trajectory.base_distance, returns.most, returns.proven]}
- {title: Absolute accuracy, action: adjust, metrics: [accuracy., horizontal.rmse, dem.rmse, dem.percentile, bathymetry.]}
- {title: Other faults of quality, action: adjust, category: quality}
- {title: Classes and flags, action: reclassify,
   metrics: [classes., classification.error_share, classification.class_accuracy, flags., screens.vegetation_bands,
             swaths.unflagged_overlap, hydro.class_reach, hydro.points_on_breaklines]}
- {title: LAS settings, action: export, metrics: [las., intensity., pulses., returns., swaths.id_faults]}
- {title: Reference system, action: export, metrics: [crs.]}
- {title: Tiling, action: export, metrics: [tiles., coverage.beyond]}
- {title: Rasters, action: export, metrics: [raster., dem., hydro.flattened_points, images.]}
- {title: Other faults of format, action: export, category: format}
- {title: File names, action: rename, metrics: [names.]}
- {title: Checkpoints, action: supply, metrics: [checkpoints., horizontal., test_areas.]}
- {title: Documents and other deliverables, action: supply, category: paperwork, metrics: [""]}
