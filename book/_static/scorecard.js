// Filters the scorecard's rows, and offers them as CSV.
document.addEventListener("DOMContentLoaded", () => {
  const root = document.querySelector(".bi-scorecard");
  if (!root) return;
  const { columns, data } = JSON.parse(root.querySelector("script").textContent);
  const rows = data.map((row) => Object.fromEntries(columns.map((name, i) => [name, row[i]])));
  // The menus have the name of each paper, table and status, in the page's language.
  const names = new Map([...root.querySelectorAll("option")].map((each) => [each.value, each.text]));
  const words = JSON.parse(root.dataset.words);
  const [list, more] = [root.querySelector("ul"), root.querySelector("button")];
  const BATCH = 25;
  let most = BATCH;

  const field = (value) => `"${String(value ?? "").replaceAll('"', '""')}"`;
  const csv = [columns, ...data].map((row) => row.map(field).join(",")).join("\n");
  root.querySelector("a").href = URL.createObjectURL(new Blob(["\ufeff", csv], { type: "text/csv" }));

  const element = (tag, className, ...children) => {
    const made = Object.assign(document.createElement(tag), { className });
    made.append(...children);
    return made;
  };
  const point = (0.5).toLocaleString(document.documentElement.lang || "en")[1];
  const local = (text) => text.replaceAll("-", "−").replace(".", point);
  const number = (value, digits) => local(String(Number(value.toPrecision(digits))));
  const asPrinted = (value, printed) => {
    const [, decimals, e, exponent] = printed.match(/^[^.]*\.?(\d*)(e?)[-+]?(\d*)/i);
    if (!e) return value.toFixed(decimals.length).replace(/^-(?=[0.]*$)/, "");
    const padded = (_, sign, digits) => e + sign + digits.padStart(exponent.length, "0");
    return value.toExponential(decimals.length).replace(/e(.)(\d+)/, padded);
  };
  const title = (row) => `${names.get(row.paper)}, ${names.get(row.table)}: ${row.cell}`;
  const status = (row) => names.get(row.status) + (row.structural ? `, ${words.structural}` : "");

  // A search ignores case and accents, and takes either minus and either decimal mark.
  const plain = (text) =>
    text
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .replace(/[−–]/g, "-")
      .replace(/(?<=\d),(?=\d)/g, ".");
  for (const row of rows) {
    row.number = plain(row.printed);
    row.place = plain(title(row));
    row.text = [row.place, row.number, plain(`${status(row)} ${row.reason}`)].join(" ");
  }
  const search = (candidates, typed) => {
    // "Table 2" means that table, and not any row with a 2 in it.
    const [phrase, table] = typed.match(/\btab(?:le|ela) ?(\d+)\b(?!\.\d)/) ?? [""];
    const terms = typed.replace(phrase, " ").split(/[\s,:;|()]+/).filter(Boolean);
    const isValue = (row, term) => Number(term) === row.published;
    const has = (row, term) => row.text.includes(term) || isValue(row, term);
    const inTable = (row) => !table || row.table === `Table ${table}`;
    // First come the very number typed, and the paper whose first author was typed.
    const nearness = (row, term) =>
      4 * (row.number === term) + 2 * isValue(row, term) + row.place.startsWith(term);
    const score = (row) => terms.reduce((sum, term) => sum + nearness(row, term), 0);
    return candidates
      .filter((row) => inTable(row) && terms.every((term) => has(row, term)))
      .sort((one, other) => score(other) - score(one));
  };

  const entry = (row) => {
    const link = element("a", "", title(row));
    link.href = `papers/${row.paper}.html#${row.table.toLowerCase().replace(" ", "-")}`;
    const facts = [`${words.printed} ${local(row.printed)}`];
    if (row.computed !== null) {
      const gap = row.computed - row.published;
      facts.push(`${words.ours} ${local(asPrinted(row.computed, row.printed))}`);
      facts.push(`${words.gap} ${gap > 0 ? "+" : ""}${number(gap, 2)}`);
    }
    if (row.tolerance !== null) facts.push(`${words.tolerance} ${number(row.tolerance, 2)}`);
    return element(
      "li",
      "",
      element("p", "", element("b", "", link)),
      element("p", "", element("b", `bi-${row.status.replace(" ", "-")}`, status(row)), ` · ${facts.join(" · ")}`),
      element("p", "bi-reason", row.reason),
    );
  };

  // A number that is in no row may be among the misprints, further down the page.
  const misprints = (typed) =>
    [...document.querySelectorAll(".bi-table:has(.bi-prose) tbody tr")]
      .filter((row) => plain(row.textContent).includes(typed.trim()))
      .map((row) => {
        const paper = row.closest("figure").querySelector("figcaption").lastChild.textContent;
        const cells = [...row.querySelectorAll("td")].map((cell) => `${cell.dataset.label}: ${cell.textContent}`);
        const place = element("b", "", `${paper.trim()} ${row.firstElementChild.textContent}`);
        return element("li", "", element("p", "", place), element("p", "", cells.join(" · ")));
      });

  const update = () => {
    const menus = [...root.querySelectorAll("select")].filter((menu) => menu.value);
    const chosen = rows.filter((row) => menus.every((menu) => row[menu.name] === menu.value));
    const typed = plain(root.querySelector("input").value);
    const found = search(chosen, typed);
    list.replaceChildren(...found.slice(0, most).map(entry));
    if (!found.length && typed.trim()) {
      found.push(...misprints(typed));
      list.append(...found);
    }
    more.hidden = found.length <= most;
    const tally = more.hidden ? words.all : words.some;
    root.querySelector("[aria-live]").textContent = tally.replace("#", found.length).replace("@", most);
  };
  root.addEventListener("input", () => {
    most = BATCH;
    update();
    list.scrollTop = 0;
  });
  more.addEventListener("click", () => {
    most += BATCH;
    update();
  });
  // After Back, the browser puts the controls as they were, but only once the page has loaded.
  addEventListener("pageshow", () => setTimeout(update));
  update();
});

// On a companion page, a note's letter shows the note, which may be far below.
document.addEventListener("mouseover", ({ target }) => {
  if (!target.matches?.(".bi-printed td sup")) return;
  const notes = [...target.closest("figure").querySelectorAll(".bi-reason")];
  const cited = notes.filter((note) => target.textContent.split(",").includes(note.firstChild.textContent));
  target.title = cited.map((note) => note.lastChild.textContent.trim()).join("\n");
});
