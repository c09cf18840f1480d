// Makes the formula boxes as high as their text, in browsers without the CSS property `field-sizing`.

/** @type {WeakMap<Element, string>} The text that each box was last fitted to. */
const fitted = new WeakMap();
let requested = false;

const sizes = new ResizeObserver((entries) => {
  for (const { target } of entries) fitted.delete(target);
  requestFit();
});

function requestFit() {
  if (!requested) requestAnimationFrame(fit);
  requested = true;
}

function fit() {
  requested = false;
  for (const box of document.querySelectorAll("textarea")) {
    if (fitted.get(box) === box.value || !box.closest(".field")) continue;
    fitted.set(box, box.value);
    sizes.observe(box);
    box.style.height = "";
    const hidden = box.scrollHeight - box.clientHeight;
    if (hidden > 0) box.style.height = `${box.offsetHeight + hidden}px`;
  }
}

document.addEventListener("input", requestFit);
// No event tells of a text that the page sets, but the typeset formula changes with it.
new MutationObserver(requestFit).observe(document.body, { childList: true, subtree: true });
