// The slideshow's bar, and the menu that drops from it: every slide by name, under its heading.

function add(parent, tag, className, text = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.className = className;
  node.textContent = text;
  return node;
}

function render({ model, el }) {
  const slides = model.get("slides"), stop = new AbortController(), { signal } = stop;
  function choose(k) {
    model.set("chosen", Math.max(0, Math.min(k, slides.length - 1)));
    model.save_changes();
    open(false);
  }
  const step = (by) => choose(model.get("chosen") + by);

  el.classList.add("kinlib-menu");
  const bar = add(el, "div", "kinlib-bar"), list = add(el, "nav", "kinlib-list");
  const toggle = add(bar, "button", "", "☰ Slides");
  const title = add(bar, "h2", "kinlib-title"), place = add(bar, "span", "kinlib-place");
  add(bar, "button", "", "← Previous").onclick = () => step(-1);
  add(bar, "button", "", "Next →").onclick = () => step(1);
  function open(on) {
    if (!on && list.contains(document.activeElement)) toggle.focus();
    list.hidden = !on;
    toggle.setAttribute("aria-expanded", on);
  }
  toggle.onclick = () => open(list.hidden);
  el.onkeydown = (event) => event.key === "Escape" && open(false);
  open(false);

  let row;
  const numbers = [];
  const buttons = slides.map(([heading, name], k) => {
    if (heading !== slides[k - 1]?.[0]) add((row = add(list, "div", "kinlib-row")), "h3", "", heading);
    numbers.push(row.children.length);
    const button = add(row, "button", "", `${numbers[k]}. ${name}`);
    button.title = name;
    button.onclick = () => choose(k);
    return button;
  });

  function update() {
    const chosen = model.get("chosen");
    title.textContent = slides[chosen][1];
    title.setAttribute("aria-busy", chosen !== model.get("shown"));
    place.textContent = `${slides[chosen][0]}, figure ${numbers[chosen]}`;
    buttons.forEach((button, k) => button.setAttribute("aria-current", k === chosen));
  }
  model.on("change:chosen", update);
  model.on("change:shown", update);
  update();
  if (!document.body.dataset.voila) return;

  // On a projector: keep the slide in the address, so that a reload or a bookmark comes back to it.
  const hashes = slides.map((names) => `#${encodeURIComponent(names.join(" ").replace(/\s+/g, "-"))}`);
  const follow = () => hashes.includes(location.hash) && choose(hashes.indexOf(location.hash));
  const note = () => history.replaceState(null, "", hashes[model.get("chosen")]);
  follow();
  note();
  model.on("change:chosen", note);
  addEventListener("hashchange", follow, { signal });

  // Obey the Page Up and Page Down that a clicker sends.
  addEventListener("keydown", (event) => {
    const by = { PageDown: 1, PageUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    step(by);
  }, { capture: true, signal });
  return () => stop.abort();
}

export default { render };
