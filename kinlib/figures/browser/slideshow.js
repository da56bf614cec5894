// The slideshow's menu: a row for each heading, with a button for each of its figures.

function add(parent, tag, className, text = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.className = className;
  node.textContent = text;
  return node;
}

function render({ model, el }) {
  const slides = model.get("slides");
  function choose(k) {
    model.set("chosen", Math.max(0, Math.min(k, slides.length - 1)));
    model.save_changes();
  }
  const step = (by) => choose(model.get("chosen") + by);

  el.classList.add("kinlib-menu");
  const bar = add(el, "div", "kinlib-bar");
  const title = add(bar, "h2", "kinlib-title");
  add(bar, "button", "", "← Previous").onclick = () => step(-1);
  add(bar, "button", "", "Next →").onclick = () => step(1);

  const list = add(el, "nav", "kinlib-list");
  let row;
  const buttons = slides.map(([heading, name], k) => {
    if (heading !== slides[k - 1]?.[0]) {
      row = add(list, "div", "kinlib-row");
      add(row, "span", "", heading);
    }
    const button = add(row, "button", "", row.children.length);
    button.title = name;
    button.setAttribute("aria-label", `${heading}: ${name}`);
    button.onclick = () => choose(k);
    return button;
  });

  function update() {
    const chosen = model.get("chosen");
    title.textContent = slides[chosen][1];
    title.setAttribute("aria-busy", chosen !== model.get("shown"));
    buttons.forEach((button, k) => button.setAttribute("aria-current", k === chosen));
  }
  model.on("change:chosen", update);
  model.on("change:shown", update);
  update();
  if (!document.body.dataset.voila) return;

  // On a projector: fill the window, and obey the Page Up and Page Down that a clicker sends.
  function fit() {
    const show = el.closest(".kinlib-slideshow");
    if (!show?.offsetHeight) return;
    const scale = Math.min(innerWidth / show.offsetWidth, innerHeight / show.offsetHeight);
    const left = (innerWidth - scale * show.offsetWidth) / 2;
    show.style.transform = `translateX(${left}px) scale(${scale})`;
  }
  function turnPage(event) {
    const by = { PageDown: 1, PageUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    event.stopPropagation();
    step(by);
  }
  const watcher = new ResizeObserver(fit);
  watcher.observe(list);
  addEventListener("resize", fit);
  addEventListener("keydown", turnPage, true);
  return () => {
    watcher.disconnect();
    removeEventListener("resize", fit);
    removeEventListener("keydown", turnPage, true);
  };
}

export default { render };
