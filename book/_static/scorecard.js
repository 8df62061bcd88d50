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
  const number = (value, digits) =>
    String(Number(value.toPrecision(digits))).replace("-", "−").replace(".", point);
  const title = (row) => `${names.get(row.paper)}, ${names.get(row.table)}: ${row.cell}`;
  const status = (row) => names.get(row.status) + (row.structural ? `, ${words.structural}` : "");

  const entry = (row) => {
    const facts = [`${words.printed} ${number(row.published, 7)}`];
    if (row.computed !== null) {
      const gap = row.computed - row.published;
      facts.push(`${words.ours} ${number(row.computed, 5)}`);
      facts.push(`${words.gap} ${gap > 0 ? "+" : ""}${number(gap, 2)}`);
    }
    if (row.tolerance !== null) facts.push(`${words.tolerance} ${number(row.tolerance, 2)}`);
    return element(
      "li",
      "",
      element("p", "", element("b", "", title(row))),
      element("p", "", element("b", `bi-${row.status.replace(" ", "-")}`, status(row)), ` · ${facts.join(" · ")}`),
      element("p", "bi-reason", row.reason),
    );
  };

  const update = () => {
    const menus = [...root.querySelectorAll("select")].filter((menu) => menu.value);
    const sought = root.querySelector("input").value.toLowerCase();
    const text = (row) => [title(row), String(row.published).replace(".", point), status(row), row.reason];
    const found = rows.filter(
      (row) =>
        menus.every((menu) => row[menu.name] === menu.value) &&
        text(row).join(" ").toLowerCase().includes(sought),
    );
    list.replaceChildren(...found.slice(0, most).map(entry));
    more.hidden = found.length <= most;
    const tally = more.hidden ? words.all : words.some;
    root.querySelector("[aria-live]").textContent = tally.replace("#", found.length).replace("@", most);
  };
  root.addEventListener("input", () => {
    most = BATCH;
    update();
  });
  more.addEventListener("click", () => {
    most += BATCH;
    update();
  });
  update();
});
