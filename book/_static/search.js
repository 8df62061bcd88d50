// Makes a result of Sphinx's search open at the words that were sought, whatever their accents.
(() => {
  // One letter for each, so that places in the text do not move.
  const plain = (text) => text.replace(/[À-ɏ]/g, (letter) => letter.normalize("NFD")[0]).toLowerCase();
  // The English stemmer ends "study" with an i.
  const stems = (query) =>
    (query.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [])
      .filter((word) => !stopwords.includes(word))
      .map((word) => plain(new Stemmer().stemWord(word)).replace(/(?<=...)i$/, ""));
  const anyOf = (starts) => new RegExp(`(?<![\\p{L}\\p{N}])(${starts.join("|")})\\p{L}*`, "gu");

  const linkResults = (results, query) => {
    // From the disk a page cannot read another, and so cannot quote it.
    DOCUMENTATION_OPTIONS.SHOW_SEARCH_SUMMARY = location.protocol !== "file:";
    Search.makeSearchSummary = (html, _terms, anchor) => {
      const text = Search.htmlToText(html.replace(/<svg.*?<\/svg>/gs, ""), anchor);
      const start = Math.max(plain(text).search(anyOf(stems(query))) - 100, 0);
      const textContent = `…${text.slice(start, start + 240).trim()}…`;
      return Object.assign(document.createElement("p"), { className: "context", textContent });
    };
    new MutationObserver(() => {
      // Sphinx would mark the words on the next page too, but only where the accents agree.
      localStorage.removeItem("sphinx_highlight_terms");
      for (const link of results.querySelectorAll("li > a")) link.search = new URLSearchParams({ find: query });
    }).observe(results, { childList: true, subtree: true });
  };

  const markWords = (starts) => {
    const walker = document.createTreeWalker(document.querySelector("article"), NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) texts.push(walker.currentNode);
    // For each paragraph, its first mark and the words that it has.
    const blocks = new Map();
    for (const text of texts.filter((each) => !each.parentElement.closest("svg, script, option, .math"))) {
      const block = text.parentElement.closest("p, pre, li, tr, dt, figcaption") ?? text.parentElement;
      for (const match of [...plain(text.data).matchAll(anyOf(starts))].reverse()) {
        const range = new Range();
        range.setStart(text, match.index);
        range.setEnd(text, match.index + match[0].length);
        range.surroundContents(Object.assign(document.createElement("span"), { className: "highlighted" }));
        blocks.set(block, (blocks.get(block) ?? new Set()).add(match[1]));
      }
    }
    const score = ([block, words]) => 2 * words.size - block.matches("pre");
    return [...blocks].sort((one, other) => score(other) - score(one))[0]?.[0].querySelector(".highlighted");
  };

  const asked = new URLSearchParams(location.search);
  document.addEventListener("DOMContentLoaded", () => {
    const results = document.querySelector(".bd-search-container #search-results");
    if (results && asked.get("q")) linkResults(results, asked.get("q"));
  });
  addEventListener("load", () => {
    const starts = asked.get("find") ? stems(asked.get("find")) : [];
    const best = starts.length && markWords(starts);
    if (best && !location.hash) showPlace(best);
  });
})();
