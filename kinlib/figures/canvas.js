// The browser's half of a live figure. Python decides what to draw; this script patches the SVG
// and reports drags and animation ticks. Only one report is in flight at a time, so a slow kernel
// drops frames and never builds up a queue.

const SVG = "http://www.w3.org/2000/svg";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function update(node, attributes) {
  for (const [key, value] of Object.entries(attributes)) {
    if (node.getAttribute(key) !== String(value)) node.setAttribute(key, value);
  }
  return node;
}

function create(tag, attributes = {}) {
  return update(document.createElementNS(SVG, tag), attributes);
}

// Make the children of `parent` match a list of [tag, attributes, text], reusing what is there.
function patch(parent, marks) {
  marks.forEach(([tag, attributes, text], k) => {
    let node = parent.children[k];
    if (!node) node = parent.appendChild(create(tag));
    else if (node.tagName !== tag) node.replaceWith((node = create(tag)));
    update(node, attributes);
    if (text !== undefined && node.textContent !== text) node.textContent = text;
  });
  while (parent.children.length > marks.length) parent.lastChild.remove();
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  const svg = create("svg", { viewBox: `0 0 ${width} ${height}`, role: "group" });
  const picture = create("g", { role: "img", "aria-label": model.get("alt") });
  const background = create("image", { width, height });
  const panels = create("g");
  const handles = create("g");
  const caption = document.createElement("div");
  caption.className = "kinlib-caption";
  picture.append(background, panels);
  svg.append(picture, handles);
  el.classList.add("kinlib-canvas");
  el.append(svg, caption);

  let waitingSince = null; // when the report in flight was sent
  let pending = null; // the newest drag not yet sent
  let dragged = null; // the name of the handle under the pointer
  let turnedTo = null;
  let lastTick = null;
  let animation = null;

  const busy = () => waitingSince !== null && performance.now() - waitingSince < 5000;

  function send(message) {
    waitingSince = performance.now();
    model.send(message);
  }

  // With no name, the drag turns the view by the distance since the last report.
  function drag(name, x, y) {
    pending = { drag: name, x, y };
    if (!busy()) flush();
  }

  function flush() {
    waitingSince = null;
    if (!pending) return;
    const { drag: name, x, y } = pending;
    send(name === "" ? { turn: [x - turnedTo.x, y - turnedTo.y] } : pending);
    if (name === "") turnedTo = { x, y };
    pending = null;
  }

  function pointer(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  }

  function tick(now) {
    animation = requestAnimationFrame(tick);
    const { top, bottom } = el.getBoundingClientRect();
    if (busy() || dragged !== null || bottom <= 0 || top >= window.innerHeight) return;
    send({ seconds: Math.min((now - (lastTick ?? now)) / 1000, 0.1) });
    lastTick = now;
  }

  function play() {
    cancelAnimationFrame(animation);
    lastTick = null;
    caption.setAttribute("aria-live", model.get("playing") ? "off" : "polite");
    if (model.get("playing")) animation = requestAnimationFrame(tick);
  }

  function draw() {
    const frame = model.get("frame");
    // A nested <svg> clips its marks to the panel.
    patch(panels, frame.panels.map(({ box: [x, y, w, h] }) => [
      "svg", { x, y, width: w, height: h, viewBox: `${x} ${y} ${w} ${h}` },
    ]));
    frame.panels.forEach(({ marks }, k) => patch(panels.children[k], marks));
    patch(handles, frame.handles.map(([name, cx, cy]) => [
      "circle",
      {
        cx, cy, r: 11, class: "kinlib-handle", tabindex: 0, role: "button", "data-name": name,
        "aria-label": `${name}: drag, or move with the arrow keys`,
      },
    ]));
    caption.textContent = frame.caption;
  }

  svg.classList.toggle("kinlib-turnable", model.get("turnable"));
  svg.addEventListener("pointerdown", (event) => {
    const name = event.target.dataset.name ?? (model.get("turnable") ? "" : null);
    if (name === null || event.button !== 0) return;
    [dragged, turnedTo, pending] = [name, pointer(event), null];
    svg.setPointerCapture(event.pointerId);
    event.preventDefault();
  });
  svg.addEventListener("pointermove", (event) => {
    if (dragged !== null) drag(dragged, pointer(event).x, pointer(event).y);
  });
  svg.addEventListener("lostpointercapture", () => (dragged = null));
  handles.addEventListener("keydown", (event) => {
    if (!(event.key in ARROWS)) return;
    event.preventDefault();
    event.stopPropagation();
    const [dx, dy] = ARROWS[event.key].map((d) => d * (event.shiftKey ? 20 : 5));
    const { cx, cy, dataset } = event.target;
    drag(dataset.name, cx.baseVal.value + dx, cy.baseVal.value + dy);
  });
  // Keep JupyterLab's own shortcuts (up and down select a cell) away from a focused handle.
  handles.setAttribute("data-lm-suppress-shortcuts", "true");

  const paint = () => background.setAttribute("href", model.get("background"));
  model.on("change:background", paint);
  model.on("change:frame", draw);
  model.on("change:playing", play);
  model.on("msg:custom", flush);
  paint();
  draw();
  play();
  return () => cancelAnimationFrame(animation);
}

export default { render };
