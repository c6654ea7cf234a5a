// The declarations and attestations.
function showQuestions(data, work, changed, signer) {
  const table = (title, headers, rows) => rows.length ? [
    element("h3", {}, title),
    element("table", {className: "fixed"}, element("tr", {}, ...headers.map((words) => element("th", {}, words))), ...rows),
  ] : [];
  const row = (...cells) => element("tr", {}, ...cells.map((cell) => element("td", {}, ...[cell].flat())));
  const detail = (words) => element("span", {className: "detail muted"}, words);

  const declarations = data.declarations.map(({id, about, unit}) => {
    const field = element("input", {name: id, value: work.declared[id] ?? "", ariaLabel: about});
    field.addEventListener("input", () => {
      work.declared[id] = field.value.trim();
      changed();
    });
    return row([about, detail(id)], [field, ` ${unit}`]);
  });

  const attestations = data.attestations.map(({id, title, about}) => {
    const given = work.attestations[id], options = ["", "met", "not met"].map((words) => element("option", {}, words));
    const met = element("select", {name: id, ariaLabel: title}, ...options);
    const evidence = element("input", {value: given?.evidence ?? "", placeholder: "Evidence (needed)", ariaLabel: "Evidence", size: 32});
    met.value = given ? (given.met ? "met" : "not met") : "";
    const record = () => {
      delete work.attestations[id];
      if (met.value && !signer()) met.value = "";
      if (met.value) work.attestations[id] = {met: met.value === "met", by: work.by, date: today(), evidence: evidence.value};
      evidence.required = Boolean(met.value);
      changed();
    };
    met.addEventListener("change", () => {
      // One document often answers several rules in a row.
      if (met.value && !evidence.value) evidence.value = Object.values(work.attestations).at(-1)?.evidence ?? "";
      record();
    });
    evidence.addEventListener("input", record);
    return row([title, detail(about)], [met, " ", evidence]);
  });
  byId("questions").replaceChildren(
    ...table("Attestations", ["Rule", "Your word"], attestations),
    ...table("Declared values", ["What the vendor states", "Value"], declarations),
  );
}
