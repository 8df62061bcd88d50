// Folded boxes open from anywhere on their titles, and when a link or a search leads into them.
async function showPlace(target) {
  for (let box = target.parentElement; box; box = box.parentElement) {
    if (box.matches("details")) box.open = true;
    if (box.matches(".toggle-hidden")) box.querySelector(".toggle-button").click();
  }
  // A box takes a moment to reach its full height, and formulas move whatever follows them.
  await Promise.all([window.MathJax?.startup?.promise, new Promise((done) => setTimeout(done, 400))]);
  target.scrollIntoView({ block: "center", behavior: "instant" });
}

(() => {
  const follow = () => {
    const target = document.getElementById(decodeURIComponent(location.hash.slice(1)));
    if (target?.parentElement.closest(".toggle-hidden, details:not([open])")) showPlace(target);
  };
  addEventListener("load", () => setTimeout(follow));
  addEventListener("hashchange", follow);
})();

// A solution's title links to the exercise just above it. book.css passes a click on any other
// part of a title to the title itself, which is all that the theme's handler understands.
document.addEventListener("DOMContentLoaded", () => {
  for (const link of document.querySelectorAll(".dropdown > .admonition-title a")) {
    link.replaceWith(...link.childNodes);
  }
});
