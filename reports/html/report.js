"use strict";
const form = document.getElementById("filters");
const rows = [...document.querySelectorAll("#matrix tbody tr")];
// "riviere" finds "Rivière".
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
const texts = new Map(rows.map((row) => [row, plain(row.textContent)]));

function filter() {
  const words = plain(form.elements.words.value).split(/\s+/);
  const choices = [...form.querySelectorAll("select")].filter((choice) => choice.value);
  const fits = (row, choice) =>
    row.dataset[choice.name].split(" ").some((own) => choice.value.split(" ").includes(own));
  for (const row of rows) {
    row.hidden = !choices.every((choice) => fits(row, choice)) || !words.every((word) => texts.get(row).includes(word));
  }
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").textContent = `${shown} of ${rows.length} rules`;
}

function clear() {
  for (const field of form.querySelectorAll("select, input")) field.value = "";
  filter();
}

// A link to a rule must show it, whatever the filters hide.
function reveal(hash) {
  const row = rows.find((candidate) => `#${candidate.id}` === hash);
  if (!row) return;
  if (row.hidden) clear();
  row.querySelector("details").open = true;
}

form.addEventListener("input", filter);
form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("reset", (event) => {
  event.preventDefault();
  clear();
});
document.addEventListener("click", (event) => reveal(event.target.closest("a")?.hash));
addEventListener("pageshow", filter); // a browser may restore the fields on reload
addEventListener("beforeprint", () => {
  for (const fold of document.querySelectorAll("details.fold")) fold.open = true;
});
form.hidden = false;
filter();
reveal(location.hash);
