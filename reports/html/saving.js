// The reviewer's work: kept in the browser across reloads, and saved as files that `lidarcheck check` reads.
function openWork(data) {
  const name = `lidarcheck ${data.key}`;
  let kept = {}, lasting = true;
  try {
    kept = JSON.parse(localStorage.getItem(name)) ?? {};
  } catch {
    lasting = false;
  }
  const work = {by: "", decisions: {}, cells: {}, declared: {}, attestations: {}, ...kept};
  if (work.made !== data.made) startFromResult(work, data);
  function keep() {
    try {
      localStorage.setItem(name, JSON.stringify(work));
    } catch {
      lasting = false;
    }
  }
  return {work, keep, lasts: () => lasting};
}

// What a new run was given outranks what the browser remembers. Work that was never applied stays, unless it
// vouches for a whole rule: the delivery may have changed since.
function startFromResult(work, data) {
  work.made = data.made;
  const given = [...data.lapsed, ...data.defects.map((defect) => defect.decision).filter(Boolean)];
  for (const {defect, ...decision} of given) work.decisions[defect] = decision;
  for (const cell of data.cells) if (cell.answers[0] !== null) work.cells[cell.key] = cell.answers;
  for (const {id, value} of data.declarations) if (value !== null) work.declared[id] = String(value);
  work.attestations = Object.fromEntries(data.attestations.filter((rule) => rule.given).map((rule) => [rule.id, rule.given]));
}

function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

function csv(rows) {
  // The apostrophe keeps a spreadsheet from running a cell as a formula.
  const cell = (value) => `"${String(value ?? "").replace(/^(?=[=+@-])/, "'").replaceAll('"', '""')}"`;
  return `\ufeff${rows.map((row) => row.map(cell).join(",")).join("\r\n")}\r\n`;
}

const FILES = {
  defects: {
    name: "decisions.csv",
    option: "--decisions",
    text(work, data) {
      const known = new Set([...data.defects.map((defect) => defect.id), ...data.lapsed.map((each) => each.defect)]);
      const rows = Object.entries(work.decisions).filter(([id]) => known.has(id));
      return csv([["defect", "decision", "by", "date", "note"], ...rows.map(([id, d]) => [id, d.decision, d.by, d.date, d.note])]);
    },
  },
  cells: {
    name: "classification-review.csv",
    option: "--review-sheet",
    text: (work, data) => csv([
      ["Cell", "Wrong points", "Found in class", "Right class", "Note"],
      ...data.cells.map((cell) => [cell.id, ...(work.cells[cell.key] ?? ["", "", "", ""])]),
    ]),
  },
  form: {
    name: "answers.json",
    option: "--form",
    text(work, data) {
      const declared = data.declarations.filter(({id}) => work.declared[id]).map(({id}) => [id, work.declared[id]]);
      const attestations = Object.entries(work.attestations).filter(([, given]) => given.evidence.trim());
      const answers = {format: 1, declared: Object.fromEntries(declared), attestations: attestations.map(([rule, given]) => ({rule, ...given}))};
      return JSON.stringify(answers, null, 1);
    },
  },
};

function download(name, text) {
  const link = element("a", {download: name, href: URL.createObjectURL(new Blob([text], {type: "text/plain"}))});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
