// A map that pans and zooms. `spots` gives what to mark, `inkOf` its colour, and `choose` takes a click.
function reviewMap(data, spots, inkOf, choose) {
  const canvas = byId("map"), pen = canvas.getContext("2d");
  const rasters = {};
  const raster = (name, bounds, image) => (rasters[name] = {bounds, image: picture(image, draw)});
  if (data.overview) {
    raster("Hillshade", data.overview.bounds, data.overview.hillshade);
    raster("Intensity", data.overview.bounds, data.overview.intensity);
  }
  for (const [name, grid] of Object.entries(data.grids)) raster(name, grid.bounds, grid.image);
  const shown = new Set(["Hillshade", "Tiles", "Defects"]);
  const boxes = data.overview ? [data.overview.bounds] : data.tiles.map((tile) => tile.slice(1));
  const whole = [Math.min, Math.min, Math.max, Math.max].map((pick, side) => boxes.reduce((best, box) => pick(best, box[side]), boxes[0]?.[side] ?? 0));
  let centre = [0, 0], scale = 1, chosen = null, waiting = false;

  const toScreen = (x, y) => [(x - centre[0]) * scale + canvas.clientWidth / 2, (centre[1] - y) * scale + canvas.clientHeight / 2];
  const toGround = (left, top) => [centre[0] + (left - canvas.clientWidth / 2) / scale, centre[1] - (top - canvas.clientHeight / 2) / scale];
  const rectangle = ([west, south, east, north]) => [...toScreen(west, north), (east - west) * scale, (north - south) * scale];
  const fitting = () => 0.94 * Math.min(canvas.clientWidth / (whole[2] - whole[0] || 100), canvas.clientHeight / (whole[3] - whole[1] || 100));
  const onScreen = ([left, top]) => left > -60 && top > -60 && left < canvas.clientWidth + 60 && top < canvas.clientHeight + 60;

  function draw() {
    if (!waiting) requestAnimationFrame(paint);
    waiting = true;
  }

  function paint() {
    waiting = false;
    Object.assign(canvas, {width: canvas.clientWidth * devicePixelRatio, height: canvas.clientHeight * devicePixelRatio});
    pen.scale(devicePixelRatio, devicePixelRatio);
    for (const [name, {bounds, image}] of Object.entries(rasters)) {
      Object.assign(pen, {globalAlpha: name in data.grids ? 0.7 : 1, imageSmoothingEnabled: !(name in data.grids)});
      if (shown.has(name) && image.naturalWidth) pen.drawImage(image, ...rectangle(bounds));
    }
    pen.globalAlpha = 1;
    if (shown.has("Tiles")) paintTiles();
    for (const [number, [, rings]] of (shown.has("Swaths") ? data.swaths : []).entries()) {
      trace(pen, rings, toScreen);
      stroke(pen, SWATH_INKS[number % SWATH_INKS.length], 2);
    }
    trace(pen, data.areas.flatMap(([, rings]) => rings), toScreen);
    stroke(pen, "#1d2733", 1.5, [7, 4]);
    if (shown.has("Defects")) spots().toReversed().forEach((spot) => paintSpot(spot, inkOf(spot), 4));
    if (chosen) paintSpot(chosen, INKS.chosen, 9);
    scaleBar(pen, scale, canvas.clientHeight, 13);
  }

  function paintTiles() {
    pen.beginPath();
    for (const [, ...bounds] of data.tiles) pen.rect(...rectangle(bounds));
    stroke(pen, "#1d273380", 1);
  }

  function paintSpot(spot, ink, radius) {
    const place = toScreen(spot.x, spot.y);
    if (!onScreen(place) && spot !== chosen) return;
    trace(pen, scale > 0.3 || spot === chosen ? spot.rings : [], toScreen);
    stroke(pen, ink, 2);
    pen.beginPath();
    pen.arc(...place, radius, 0, 2 * Math.PI);
    pen.fillStyle = ink;
    if (radius < 9) pen.fill();
    stroke(pen, radius < 9 ? "#fff" : ink, radius < 9 ? 1 : 3);
  }

  function zoom(factor, left = canvas.clientWidth / 2, top = canvas.clientHeight / 2) {
    const before = toGround(left, top);
    scale = Math.min(40, Math.max(fitting() / 2, scale * factor));
    const after = toGround(left, top);
    centre = centre.map((value, axis) => value + before[axis] - after[axis]);
    draw();
  }

  function pan(right, down) {
    centre = [centre[0] - right / scale, centre[1] + down / scale];
    draw();
  }

  function showAll() {
    [centre, scale] = [[(whole[0] + whole[2]) / 2, (whole[1] + whole[3]) / 2], fitting()];
    draw();
  }

  function showKey() {
    const grids = Object.entries(data.grids).filter(([name]) => shown.has(name));
    const legends = grids.flatMap(([name, grid]) => [` ${name}, ${grid.unit}: `, ...grid.legend.map((entry) => swatch(...entry))]);
    const marks = {fail: "fails", review: "to decide", accept: "accepted", reject: "rejected", waive: "waived"};
    byId("map-key").replaceChildren(...Object.entries(marks).map(([name, words]) => swatch(INKS[name], words)), ...legends);
  }

  let dragged = 0;
  canvas.addEventListener("pointerdown", () => (dragged = 0));
  canvas.addEventListener("pointermove", (event) => {
    const [x, y] = toGround(event.offsetX, event.offsetY);
    const tile = data.tiles.find(([, west, south, east, north]) => x >= west && x <= east && y >= south && y <= north);
    byId("pointer").textContent = `${x.toFixed(0)} E ${y.toFixed(0)} N ${tile?.[0] ?? ""}`;
    if (!event.buttons) return;
    dragged += Math.hypot(event.movementX, event.movementY);
    pan(event.movementX, event.movementY);
  });
  canvas.addEventListener("click", (event) => {
    const [x, y] = toGround(event.offsetX, event.offsetY), away = (spot) => Math.hypot(spot.x - x, spot.y - y) * scale;
    const nearest = spots().reduce((best, spot) => (best && away(best) <= away(spot) ? best : spot), null);
    if (dragged < 4 && nearest && away(nearest) < 14) choose(nearest);
  });
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, event.offsetX, event.offsetY);
  });
  canvas.addEventListener("keydown", (event) => {
    const step = {ArrowLeft: [80, 0], ArrowRight: [-80, 0], ArrowUp: [0, 80], ArrowDown: [0, -80]}[event.key];
    const factor = {"+": 1.5, "=": 1.5, "-": 1 / 1.5}[event.key];
    if (!step && !factor) return;
    event.preventDefault();
    step ? pan(...step) : zoom(factor);
  });
  addEventListener("resize", draw);

  for (const name of [...Object.keys(rasters), "Tiles", ...(data.swaths.length ? ["Swaths"] : []), "Defects"]) {
    const box = element("input", {type: "checkbox", name, checked: shown.has(name)});
    box.addEventListener("change", () => {
      shown[box.checked ? "add" : "delete"](name);
      showKey();
      draw();
    });
    byId("layers").append(element("label", {className: "inline"}, box, ` ${name}`));
  }
  const button = (words, onclick) => element("button", {onclick}, words);
  byId("layers").append(button("+", () => zoom(1.5)), button("−", () => zoom(1 / 1.5)), button("Whole delivery", showAll));
  showKey();
  showAll();

  function mark(spot) {
    chosen = spot;
    if (spot && !onScreen(toScreen(spot.x, spot.y))) centre = [spot.x, spot.y];
    draw();
  }
  return {mark};
}
