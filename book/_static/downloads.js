// Saves a chapter's notebook, which a plain link would show as raw JSON. Beside each notebook is a
// script that calls saveFile, since a page that was opened from the disk can fetch nothing else.
function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-ipynb+json" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a.btn-download-notebook-button");
  if (!link) return;
  event.preventDefault();
  document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
});
