# Table 1 and Table 4. A range gives its lenient end; where Table 1 gives no clear GSD, the contract states one.
# Add one to a quality level, as in ql1+city-mapping or ql1+contour-0.5.
parameters:
  max_gsd: {about: Largest ground sampling distance of the raw photographs, unit: m, positive: true}
  urban: {about: The area is urban, kind: flag}
  contour_interval: {about: "Interval of the contours, if they are to be made", unit: m, positive: true}

profiles:
  city-mapping: {about: City mapping, group: application, anpd: 25, max_gsd: 0.25, urban: true}
  large-buildings: {about: Classifying large buildings, group: application, anpd: 10, max_gsd: 0.10, urban: true}
  small-buildings: {about: Classifying small buildings, group: application, anpd: 15, max_gsd: 0.10, urban: true}
  urban-morphology: {about: Urban form and greenery, group: application, anpd: 14, max_gsd: 0.50, urban: true}
  power-lines: {about: Power transmission lines, group: application, anpd: 25}
  airports: {about: Airports, group: application, anpd: 25, max_gsd: 0.80}
  solar-roofs: {about: Roofs for solar assessment, group: application, anpd: 10, max_gsd: 0.50, urban: true}
  tree-species: {about: Tree species and vegetation, group: application, anpd: 10}
  forest-measurement: {about: Forest monitoring and tree heights, group: application, anpd: 5, max_gsd: 0.10}
  dem-under-canopy: {about: Terrain under canopy, group: application, anpd: 10}
  biomass: {about: Biomass and forest change, group: application, anpd: 15}
  fire-loads: {about: Fire loads, group: application, anpd: 10}
  burn-mapping: {about: Burnt areas, group: application, anpd: 5, max_gsd: 0.50}
  irrigation: {about: Irrigation design and monitoring, group: application, anpd: 10, max_gsd: 0.08}
  land-records: {about: Land records and bunds, group: application, anpd: 25, max_gsd: 0.10}
  urban-flood: {about: Urban floods, group: application, anpd: 25, max_gsd: 0.50, urban: true}
  riverine-flood: {about: River floods, group: application, anpd: 6, max_gsd: 1.00}
  coastal-flood: {about: Coastal floods, group: application, anpd: 6, max_gsd: 0.50}
  special-zones: {about: Special hydrological zones, group: application, anpd: 25, max_gsd: 0.30}
  water-harvesting: {about: Sites for water harvesting, group: application, anpd: 10, max_gsd: 0.30}
  rail-plain: {about: High-speed rail on plains, group: application, anpd: 35, max_gsd: 0.07}
  rail-hilly: {about: Rail in hills, group: application, anpd: 35, max_gsd: 0.20}
  catenary-detection: {about: Finding and classifying catenaries, group: application, anpd: 25}
  catenary-inspection: {about: Inspecting catenaries, group: application, anpd: 25, max_gsd: 0.20}
  existing-roads: {about: Existing roads, group: application, anpd: 15, max_gsd: 0.20}
  new-roads: {about: New roads, group: application, anpd: 15, max_gsd: 0.20}
  landslides: {about: Landslides, group: application, anpd: 10, max_gsd: 0.30}
  coastal-erosion: {about: Coastal erosion, group: application, anpd: 6}
  mining: {about: Mine morphology or subsidence and open pits, group: application, anpd: 5, max_gsd: 0.30}
  archaeology: {about: Heritage sites in open land, group: application, anpd: 25, max_gsd: 0.20}

  contour-0.1: {about: Contours at 0.1 m, group: contour, contour_interval: 0.1}
  contour-0.2: {about: Contours at 0.2 m, group: contour, contour_interval: 0.2}
  contour-0.3: {about: Contours at 0.3 m, group: contour, contour_interval: 0.3}
  contour-0.4: {about: Contours at 0.4 m, group: contour, contour_interval: 0.4}
  contour-0.5: {about: Contours at 0.5 m, group: contour, contour_interval: 0.5}
  contour-1: {about: Contours at 1 m, group: contour, contour_interval: 1}
  contour-2: {about: Contours at 2 m, group: contour, contour_interval: 2}
  contour-3: {about: Contours at 3 m, group: contour, contour_interval: 3}
  contour-4: {about: Contours at 4 m, group: contour, contour_interval: 4}
  contour-5: {about: Contours at 5 m, group: contour, contour_interval: 5}
