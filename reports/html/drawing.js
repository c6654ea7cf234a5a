// What the map and the close views share. Positions are metres in the result's CRS.
const INKS = {fail: "#d7261b", review: "#f2a900", accept: "#1a9c6b", reject: "#7a0d05", waive: "#2b78d4", chosen: "#e000e0"};
const NO_POINTS = "#cfe3f5";
const SWATH_INKS = ["#1b6ec2", "#e8710a", "#1a9c6b", "#b3309c", "#7a5c00", "#00a3b4", "#586574"];
const CLASSES = {
  1: ["unclassified", "#9aa3ad"], 2: ["ground", "#a9743b"], 3: ["low vegetation", "#b5dc7a"],
  4: ["medium vegetation", "#62b54e"], 5: ["high vegetation", "#1f7a33"], 6: ["building", "#d7261b"],
  7: ["low noise", "#e000e0"], 9: ["water", "#2b78d4"], 17: ["bridge", "#f2a900"], 18: ["high noise", "#7a2ed4"],
};
const classInk = (code) => CLASSES[code]?.[1] ?? `hsl(${(code * 47) % 360} 45% 35%)`;
const byId = (id) => document.getElementById(id);

// Text goes in as text nodes only, so nothing in a name can become markup.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function swatch(ink, words) {
  const square = element("i", {className: "swatch"});
  square.style.background = ink;
  return element("span", {className: "key"}, square, words);
}

function picture(base64, loaded) {
  return Object.assign(new Image(), {onload: loaded, src: `data:image/png;base64,${base64}`});
}

function trace(pen, rings, toScreen) {
  pen.beginPath();
  for (const ring of rings) {
    pen.moveTo(...toScreen(ring[0], ring[1]));
    for (let at = 2; at < ring.length; at += 2) pen.lineTo(...toScreen(ring[at], ring[at + 1]));
  }
}

function stroke(pen, ink, width, dashes = []) {
  pen.setLineDash(dashes);
  Object.assign(pen, {strokeStyle: ink, lineWidth: width});
  pen.stroke();
}

function roundStep(most) {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * [5, 2, 1].find((step) => step * power <= most);
}

function scaleBar(pen, perMetre, bottom, size) {
  const metres = roundStep((7 * size) / perMetre), length = metres * perMetre;
  pen.font = `${size}px sans-serif`;
  pen.fillStyle = "#ffffffd0";
  pen.fillRect(6, bottom - 6 - 1.6 * size, length + 22 + pen.measureText(`${metres} m`).width, 1.6 * size);
  pen.fillStyle = "#1d2733";
  pen.fillRect(12, bottom - 6 - 0.9 * size, length, size / 4);
  pen.fillText(`${metres} m`, 18 + length, bottom - 6 - 0.45 * size);
}
