// The review: a list of defects or cells, the one in hand, and the decisions on it.
function startReview(data) {
  const ROWS_AT_ONCE = 100, VERBS = {accept: "accepted", reject: "rejected", waive: "waived"};
  data.cells.forEach((cell, number) => {
    const [x, y] = [cell.x, cell.y], rank = number - data.cells.findIndex((other) => other.id === cell.id);
    const ring = [x - 10, y - 10, x + 10, y - 10, x + 10, y + 10, x - 10, y + 10, x - 10, y - 10];
    Object.assign(cell, {key: `${cell.id} ${rank}`, name: cell.id, group: "Cells", rings: [ring]});
  });
  const {work, keep, lasts} = openWork(data);
  const groupOf = (item) => (item.verdict ? `${item.verdict} ${item.group}` : item.group);
  const groupsOf = (items) => items.reduce((groups, item) => {
    if (!groups.has(groupOf(item))) groups.set(groupOf(item), []);
    groups.get(groupOf(item)).push(item);
    return groups;
  }, new Map());
  const groups = {defects: groupsOf(data.defects), cells: groupsOf(data.cells), form: new Map()};
  let tab = "defects", items = [], inHand = null, shownRows = new Map(), headings = new Map();

  const answered = (cell) => (work.cells[cell.key]?.[0] ?? "") !== "";
  const stateOf = (item) => (item.verdict ? work.decisions[item.id]?.decision ?? item.verdict : answered(item) ? "accept" : "review");
  const settled = (item) => (item.verdict ? item.id in work.decisions : answered(item));
  const wordFor = (item) => (item.verdict ? VERBS[stateOf(item)] ?? {fail: "fails", review: "to decide"}[item.verdict] : answered(item) ? "done" : "to do");
  byId("review").hidden = false;
  const map = reviewMap(data, () => items, (item) => INKS[stateOf(item)], take);

  function openTab(name) {
    tab = name;
    items = [...groups[tab].values()].flat();
    for (const button of document.querySelectorAll("[data-tab]")) button.ariaSelected = button.dataset.tab === tab;
    byId("desk").hidden = !items.length;
    byId("ground").hidden = tab === "form";
    byId("questions").hidden = tab !== "form";
    byId("decide").hidden = tab !== "defects";
    byId("answer").hidden = tab !== "cells";
    byId("colour-by").value = tab === "cells" ? "class" : "swath";
    byId("save").textContent = `Save ${FILES[tab].name}`;
    if (tab === "form") showQuestions(data, work, changed, signer);
    listItems();
    take(items.find((item) => !settled(item)) ?? items[0] ?? null);
  }

  // Rows are made as they are needed, since a delivery may have ten thousand.
  function listItems() {
    [shownRows, headings] = [new Map(), new Map()];
    byId("list").replaceChildren(...[...groups[tab]].map(([key, members]) => {
      const count = element("span", {className: "muted"}), rows = element("div");
      const more = element("button", {className: "more", onclick: () => addRows(key)}, "Show more");
      const fold = element("details", {open: items.length <= ROWS_AT_ONCE}, element("summary", {}, members[0].group, " ", count), rows, more);
      fold.addEventListener("toggle", () => fold.open && !rows.children.length && addRows(key));
      headings.set(key, {fold, count, rows, more});
      return fold;
    }));
  }

  function addRows(key, upTo = 0) {
    const {rows, more} = headings.get(key), members = groups[tab].get(key), from = rows.children.length;
    for (const item of members.slice(from, Math.max(from + ROWS_AT_ONCE, upTo))) {
      // The group's heading says what it is. Only some kinds, such as swaths, have a name that tells one from the next.
      const label = !item.verdict || !item.note ? item.name : item.named ? `${item.name}: ${item.note}` : item.note;
      const words = element("span", {}, label);
      const row = element("button", {className: "row", onclick: () => take(item)}, element("span"), words);
      shownRows.set(item, row);
      rows.append(row);
    }
    more.hidden = rows.children.length === members.length;
    refresh();
  }

  function take(item) {
    inHand = item;
    map.mark(item);
    showCloseView(item);
    byId("whole").checked = false;
    if (!item) return refresh();
    const key = groupOf(item), members = groups[tab].get(key), list = byId("list");
    if (!shownRows.has(item)) addRows(key, members.indexOf(item) + 1);
    headings.get(key).fold.open = true;
    const top = shownRows.get(item).offsetTop;
    if (top < list.scrollTop || top > list.scrollTop + list.clientHeight - 50) list.scrollTop = top - 80;
    byId("what").textContent = `${item.name}: ${item.note}`;
    const breach = item.verdict ? `Under ${item.rules.map((rule) => data.rules[rule]).join(", ")}. If it is a fault: ${item.action.toLowerCase()}. In ${item.files.join(", ") || "no file"}.` : "";
    byId("facts").textContent = `${item.x.toFixed(0)} E ${item.y.toFixed(0)} N. ${breach}`;
    byId("whole-words").textContent = `all ${members.length} of the group (Shift)`;
    byId("note").value = work.decisions[item.id]?.note ?? "";
    [...byId("answer").querySelectorAll("input")].forEach((field, n) => (field.value = work.cells[item.key]?.[n] ?? ""));
    refresh();
  }

  function refresh() {
    for (const [item, row] of shownRows) {
      Object.assign(row.firstChild, {className: `state ${stateOf(item)}-state`, textContent: wordFor(item)});
      row.ariaCurrent = item === inHand;
    }
    for (const [key, {count}] of headings) {
      const members = groups[tab].get(key);
      count.textContent = `${members.filter(settled).length} of ${members.length}${members[0].verdict === "fail" ? ", failing" : ""}`;
    }
    const attested = Object.values(work.attestations).filter((given) => given.evidence.trim()).length;
    const [done, all] = tab === "form" ? [attested, data.attestations.length] : [items.filter(settled).length, items.length];
    byId("progress").textContent = all ? `${done} of ${all} ${{defects: "decided", cells: "counted", form: "attested"}[tab]}` : "Nothing here";
    const keys = {defects: "J and K go to the next and the last; A, R and W decide. ", cells: "Count the points in the wrong class, and press Enter. "};
    const safety = lasts() ? "This browser keeps your work." : "This browser cannot keep your work, so save before you leave.";
    byId("advice").textContent = `${keys[tab] ?? ""}${safety} To apply it, save the file and run the same check with ${FILES[tab].option} ${FILES[tab].name}.`;
    const decision = work.decisions[inHand?.id];
    const futile = decision?.decision === "accept" && inHand.verdict === "fail" ? " A measured fail stays: only a waiver sets it aside." : "";
    byId("said").textContent = decision ? `${VERBS[decision.decision]} by ${decision.by} on ${decision.date}.${futile}` : "";
  }

  function changed() {
    keep();
    map.mark(inHand);
    refresh();
  }

  function signer() {
    const field = byId("by");
    field.setCustomValidity(work.by ? "" : "A decision needs your name.");
    return field.reportValidity();
  }

  function step(by) {
    take(items[items.indexOf(inHand) + by] ?? inHand);
  }

  // A group decision leaves alone what was decided one by one.
  function decide(decision, wholeGroup) {
    if (!inHand || (decision && !signer())) return;
    const others = wholeGroup ? groups[tab].get(groupOf(inHand)).filter((item) => !decision || !settled(item)) : [];
    for (const {id} of [inHand, ...others]) {
      if (decision) work.decisions[id] = {decision, by: work.by, date: today(), note: byId("note").value};
      else delete work.decisions[id];
    }
    changed();
    const next = [...items.slice(items.indexOf(inHand)), ...items].find((item) => !settled(item));
    if (decision && next && !(decision === "accept" && inHand.verdict === "fail")) take(next);
  }

  byId("by").value = work.by;
  byId("by").addEventListener("input", (event) => {
    work.by = event.target.value.trim();
    event.target.setCustomValidity("");
    keep();
  });
  byId("note").addEventListener("input", (event) => {
    if (work.decisions[inHand.id]) work.decisions[inHand.id].note = event.target.value;
    keep();
  });
  byId("answer").addEventListener("input", () => {
    work.cells[inHand.key] = [...byId("answer").querySelectorAll("input")].map((field) => field.value);
    changed();
  });
  byId("answer").addEventListener("submit", (event) => {
    event.preventDefault();
    step(1);
    byId("answer").elements.wrong.focus();
  });
  byId("colour-by").addEventListener("change", drawProfile);
  byId("save").addEventListener("click", () => download(FILES[tab].name, FILES[tab].text(work, data)));
  for (const button of document.querySelectorAll("[data-tab]")) button.onclick = () => openTab(button.dataset.tab);
  for (const button of document.querySelectorAll("[data-decision]")) {
    button.onclick = (event) => decide(button.dataset.decision, byId("whole").checked || event.shiftKey);
  }
  document.addEventListener("keydown", (event) => {
    const typing = event.target.matches?.("input:not([type=checkbox]), select"), box = byId("desk").getBoundingClientRect();
    // A key decides only on what can be seen.
    if (typing || event.ctrlKey || event.metaKey || event.altKey || box.bottom <= 0 || box.top > innerHeight) return;
    const key = event.key.toLowerCase(), decision = {a: "accept", r: "reject", w: "waive", u: ""}[key];
    if (key === "j" || key === "k") step(key === "j" ? 1 : -1);
    else if (decision !== undefined && tab === "defects") decide(decision, event.shiftKey || byId("whole").checked);
    else return;
    event.preventDefault();
  });
  openTab("defects");
}

if (byId("review-data")) startReview(JSON.parse(byId("review-data").textContent));
