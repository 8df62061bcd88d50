// Starts a deck. MathJax cannot measure the text of a hidden slide, so it must not try.
window.MathJax = { chtml: { matchFontHeight: false, scale: 1.08 } };

document.addEventListener("DOMContentLoaded", () => {
  Reveal.initialize({
    width: 1280,
    height: 720,
    margin: 0,
    center: false,
    controls: false,
    display: "flex",
    hash: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    plugins: [RevealNotes],
  });

  // Tab must not reach a slide that nobody sees.
  const showOnlyCurrent = () => {
    for (const slide of Reveal.getSlides()) {
      const hidden = slide !== Reveal.getCurrentSlide() || Reveal.isOverview();
      for (const part of slide.children) part.inert = hidden;
    }
  };
  for (const change of ["ready", "slidechanged", "overviewshown", "overviewhidden"]) {
    Reveal.on(change, showOnlyCurrent);
  }

  // Fonts differ between computers, so words that would overflow are set smaller.
  const fit = () => {
    const body = Reveal.getCurrentSlide().querySelector(".body");
    const parts = [...body.querySelectorAll(":scope > :is(.words, .bi-claims, .bi-table)")];
    for (let percent = 100; percent >= 70; percent -= 3) {
      for (const part of parts) part.style.zoom = `${percent}%`;
      if (body.scrollHeight <= body.clientHeight + 1) break;
    }
  };
  for (const change of ["ready", "slidechanged"]) Reveal.on(change, fit);
  addEventListener("load", () => MathJax.startup?.promise.then(fit));

  // A control keeps the keys that work it. Any other, such as a clicker's, goes back to the deck.
  let clicked = false;
  const shareKeys = (event) => {
    if (!event.target.closest?.(".bi-controls")) return;
    clicked = false;
    const moves = /^(Arrow.*|Home|End)$/.test(event.key) && !event.target.matches("button");
    if (moves || /^(Tab|Enter|Shift|Alt|Control|Meta)$/.test(event.key)) event.stopPropagation();
    else event.target.blur();
  };
  document.addEventListener("keydown", shareKeys, true);

  const forms = [...document.querySelectorAll(".bi-controls")];
  for (const form of forms) {
    // A drag on a slider is no swipe, and after a click all the keys turn slides again.
    form.dataset.preventSwipe = "";
    form.addEventListener("pointerdown", () => (clicked = true));
    const release = () => clicked && setTimeout(() => document.activeElement.blur());
    form.addEventListener("change", release);
    form.addEventListener("click", (event) => event.target.matches("input, button") && release());
  }
  keepInStep(forms);
});

// The speaker's window shows this deck again, in frames. Their controls and the projector's move together.
function keepInStep(forms) {
  const projector = parent === window ? null : parent.opener;
  const others = new Set(projector ? [projector] : []);
  const settings = () => forms.map((form) => [...new FormData(form)]);
  const send = (to, widgets) => to.postMessage(JSON.stringify({ namespace: "bi", widgets }), "*");
  const announce = (except) => others.forEach((other) => other !== except && send(other, settings()));

  for (const form of forms) {
    form.addEventListener("input", (event) => event.isTrusted && announce());
    form.addEventListener("reset", () => setTimeout(announce));
  }
  addEventListener("message", ({ source, data }) => {
    if (!String(data).startsWith('{"namespace":"bi"')) return;
    if (source !== projector && source.parent?.opener !== window) return;
    others.add(source);
    const { widgets } = JSON.parse(data);
    if (!widgets) return send(source, settings());
    widgets.forEach((chosen, place) => {
      for (const [name, value] of chosen) forms[place].elements[name].value = value;
      forms[place].dispatchEvent(new Event("input"));
    });
    announce(source);
  });
  // A new frame asks how the controls stand.
  if (projector) send(projector, null);
}
