// The pictures of one defect or cell, and its profile.
let pictured = null;

function showCloseView(item) {
  pictured = item;
  byId("pictures").hidden = !item?.view;
  byId("no-pictures").hidden = !item || Boolean(item.view);
  if (!item?.view) return;
  for (const name of ["hillshade", "intensity", "classes"]) {
    const image = picture(item.view[name], () => pictured === item && drawView(name, image, item));
  }
  drawProfile();
}

function drawView(name, image, item) {
  const canvas = byId(name), pen = canvas.getContext("2d"), [west, , east, north] = item.view.bounds;
  const scale = canvas.width / (east - west), toScreen = (x, y) => [(x - west) * scale, (north - y) * scale];
  pen.fillStyle = NO_POINTS;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.imageSmoothingEnabled = name !== "classes";
  pen.drawImage(name === "classes" ? inClassInks(image) : image, 0, 0, canvas.width, canvas.height);
  trace(pen, [item.view.line], toScreen);
  stroke(pen, "#ffffffa0", 4);
  stroke(pen, "#1d2733", 2, [10, 10]);
  trace(pen, item.rings, toScreen);
  if (!item.rings.length) pen.arc(...toScreen(item.x, item.y), 22, 0, 2 * Math.PI);
  stroke(pen, INKS.chosen, 3);
  scaleBar(pen, scale, canvas.height, 20);
}

function inClassInks(image) {
  const canvas = element("canvas", {width: image.width, height: image.height}), pen = canvas.getContext("2d");
  pen.drawImage(image, 0, 0);
  const pixels = pen.getImageData(0, 0, image.width, image.height).data;
  for (let at = 0; at < pixels.length / 4; at++) {
    pen.fillStyle = classInk(pixels[4 * at] - 1);
    if (pixels[4 * at + 3]) pen.fillRect(at % image.width, Math.floor(at / image.width), 1, 1);
  }
  return canvas;
}

function profilePoints(view) {
  const bytes = new DataView(Uint8Array.from(atob(view.profile), (letter) => letter.charCodeAt(0)).buffer);
  return Array.from({length: bytes.byteLength / 10}, (_, n) => ({
    distance: bytes.getFloat32(10 * n, true), height: bytes.getFloat32(10 * n + 4, true),
    swath: bytes.getUint8(10 * n + 8), class: bytes.getUint8(10 * n + 9),
  }));
}

function drawProfile() {
  const view = pictured.view, points = profilePoints(view), by = byId("colour-by").value;
  const canvas = byId("profile"), pen = canvas.getContext("2d"), left = 110, floor = canvas.height - 36;
  const heights = points.map((point) => point.height), length = view.bounds[2] - view.bounds[0];
  const low = points.length ? Math.min(...heights) : 0, span = Math.max(0.4, Math.max(low, ...heights) - low);
  const x = (distance) => left + (distance / length) * (canvas.width - left - 40);
  const y = (height) => floor - 10 - ((height - low) / span) * (floor - 30);
  const ink = (value) => (by === "class" ? classInk(value) : SWATH_INKS[value % SWATH_INKS.length]);
  pen.clearRect(0, 0, canvas.width, canvas.height);
  Object.assign(pen, {font: "22px sans-serif", fillStyle: "#586574", textAlign: "right"});
  const rise = roundStep(span / 3);
  for (let height = Math.ceil(low / rise) * rise; height <= low + span; height += rise) {
    trace(pen, [[0, height, length, height]], (distance, level) => [x(distance), y(level)]);
    stroke(pen, "#d9dee4", 1);
    pen.fillText(`${height.toFixed(rise < 1 ? 2 : 0)} m`, left - 8, y(height) + 7);
  }
  pen.textAlign = "center";
  for (let at = 0; at <= length; at += roundStep(length / 5)) pen.fillText(`${at} m`, x(at), floor + 28);
  for (const point of points) {
    pen.fillStyle = ink(point[by]);
    pen.fillRect(x(point.distance) - 2.5, y(point.height) - 2.5, 5, 5);
  }
  const values = [...new Set(points.map((point) => point[by]))].sort((a, b) => a - b);
  const words = (value) => (by === "class" ? `${value} ${CLASSES[value]?.[0] ?? ""}` : view.swaths[value]);
  byId("profile-key").replaceChildren(...values.map((value) => swatch(ink(value), words(value))), swatch(NO_POINTS, "no points"));
}
