// Keeps the reader's place in the other language, and closes a phone's drawer after a choice.
(() => {
  // The editions' anchors differ, but their headings and entries come in the same order.
  const places = () => [...document.querySelectorAll("article section:has(> h1, > h2, > h3), .bi-item")];
  const top = (place) => place.getBoundingClientRect().top;

  const aim = ({ target: link }) => {
    if (!link.matches?.(".bi-twin")) return;
    const all = places();
    // A place near the end of the page cannot scroll to the top.
    const chosen = document.querySelector(":target")?.closest("section, .bi-item");
    const inView = all.includes(chosen) && top(chosen) > 0 && top(chosen) < innerHeight;
    const place = inView ? all.indexOf(chosen) : all.findLastIndex((each) => top(each) < innerHeight / 4);
    link.hash = place > 0 ? `place-${place}` : "";
    link.search = location.pathname.endsWith("/search.html") ? location.search : "";
  };
  for (const kind of ["pointerdown", "click"]) document.addEventListener(kind, aim);

  addEventListener("load", async () => {
    const place = places()[location.hash.match(/^#place-(\d+)$/)?.[1]];
    await window.MathJax?.startup?.promise;
    if (place) location.replace(`#${place.id}`);
  });

  document.addEventListener("click", ({ target }) => target.closest("dialog[open] a[href]")?.closest("dialog").close());
})();
