// The drawing: shots become SVG, and the pointer's moves over it go to the player.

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
  marks.forEach((mark, k) => {
    const [tag, attributes, text] = mark;
    let node = parent.children[k];
    if (node?.mark === mark) return;
    if (!node) node = parent.appendChild(create(tag));
    else if (node.tagName !== tag) node.replaceWith((node = create(tag)));
    update(node, attributes).mark = mark;
    if (text !== undefined && node.textContent !== text) node.textContent = text;
  });
  while (parent.children.length > marks.length) parent.lastChild.remove();
}

function themed(mark, theme) {
  if (theme === DAY) return mark;
  const [tag, attributes, text] = mark, { fill, stroke } = attributes;
  const colours = tag === "text" ? { fill: theme.text(fill) } : { fill: theme.ink(fill), stroke: theme.ink(stroke) };
  return [tag, { ...attributes, ...colours }, text];
}

// Where a figure can be cut into columns, to stack them on a narrow screen: [left, right] of each.
function columnsOf(panels, width) {
  const cuts = [0];
  let right = 0;
  for (const [left, , wide] of panels.map((panel) => panel.box).sort((a, b) => a[0] - b[0])) {
    if (right && left >= right) cuts.push(right + (left - right > 64 ? 10 : 0));
    right = Math.max(right, left + wide);
  }
  return cuts.map((cut, k) => [cut, cuts[k + 1] ?? width]);
}

// One <svg>, which shows the figure from x = left to x = right.
class Sheet {
  constructor(player, [left, right]) {
    const { alt, size: [width, height], turnable } = player.plan;
    Object.assign(this, { player, left, right, height });
    this.svg = create("svg", { role: "group" });
    this.background = create("image", { width, height });
    [this.panels, this.handles] = [create("g"), create("g")];
    const picture = create("g", left ? { "aria-hidden": true } : { role: "img", "aria-label": alt });
    picture.append(this.background, this.panels);
    this.svg.append(picture, this.handles);
    this.svg.classList.toggle("kinlib-turnable", turnable && player.canMove("azimuth"));
    this.crop(left, right);
    this.listen();
  }

  crop(left, right) {
    update(this.svg, { viewBox: `${left} 0 ${right - left} ${this.height}` });
    this.svg.style.setProperty("--high", this.height);
  }

  // On a narrow screen, leave out the empty sides of a lone panel. It only ever widens again.
  trim(marks) {
    const xs = marks.flatMap(([tag, at, text]) => {
      const half = tag === "text" ? 0.7 * at["font-size"] * text.length : 0;
      if (tag !== "path") return [(at.x ?? at.cx) - half / 2, (at.x ?? at.cx) + half];
      const isSolid = at["stroke-width"] > 2 || at.fill !== "none";
      return isSolid ? at.d.match(/(?<=[ML])[-\d.]+/g)?.map(Number) ?? [] : [];
    });
    const middle = (this.left + this.right) / 2, [low, high] = this.used ?? [middle - 230, middle + 230];
    this.used = xs.reduce(([a, b], x) => [Math.min(a, x - 12), Math.max(b, x + 12)], [low, high]);
    this.crop(Math.max(this.used[0], this.left), Math.min(this.used[1], this.right));
  }

  draw(theme, isTrimmed) {
    const { shot, values, backgrounds } = this.player, isMine = (x) => this.left <= x && x < this.right;
    const shown = shot.panels.filter(({ box }) => isMine(box[0] + box[2] / 2));
    const handles = shot.handles.filter(([, x]) => isMine(clamp(x, 0, this.player.plan.size[0] - 1)));
    // A nested <svg> clips its marks to the panel.
    patch(this.panels, shown.map(({ box: [x, y, w, h] }) => [
      "svg", { x, y, width: w, height: h, viewBox: `${x} ${y} ${w} ${h}` },
    ]));
    shown.forEach((panel, k) => {
      const flat = panel.space && flatten(panel, [values.azimuth, values.elevation], theme);
      const marks = flat?.marks ?? panel.marks.map((mark) => themed(mark, theme));
      handles.push(...(flat?.handles ?? []));
      patch(this.panels.children[k], marks);
      if (isTrimmed && shown.length === 1) this.trim(marks);
    });
    patch(this.handles, handles.filter(([name]) => this.player.canDrag(name)).map(([name, cx, cy]) => [
      "circle",
      {
        cx, cy, r: 11, class: "kinlib-handle", tabindex: 0, role: "button", "data-name": name,
        "aria-label": `${name}: drag, or move with the arrow keys`,
      },
    ]));
    const url = backgrounds[shot.background];
    if (url === this.wanted?.url && theme === this.wanted?.theme) return;
    const wanted = (this.wanted = { url, theme });
    theme.picture(url).then((href) => wanted === this.wanted && update(this.background, { href }));
  }

  listen() {
    const { svg, player } = this;
    const pointer = (event) =>
      new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    let grip = null; // the name of the handle under the pointer, if any, and where that last was

    svg.addEventListener("pointerdown", (event) => {
      const { name } = event.target.dataset;
      if (event.button !== 0 || (name === undefined && !svg.matches(".kinlib-turnable"))) return;
      grip = { name, at: pointer(event) };
      if (name !== undefined) player.hold({ handle: name });
      svg.setPointerCapture(event.pointerId);
      event.preventDefault();
    });
    svg.addEventListener("pointermove", (event) => {
      if (!grip) return;
      const [before, now] = [grip.at, (grip.at = pointer(event))], { azimuth, elevation } = player.values;
      if (grip.name !== undefined) return player.drag(grip.name, now.x, now.y);
      player.move({ azimuth: azimuth - (now.x - before.x) / 2, elevation: elevation + (now.y - before.y) / 2 });
    });
    svg.addEventListener("lostpointercapture", () => player.hold((grip = null)));
    // A finger on a handle drags it. Anywhere else it may scroll the page.
    this.handles.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    this.handles.addEventListener("keydown", (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      const [dx, dy] = ARROWS[event.key].map((d) => d * (event.shiftKey ? 20 : 5));
      const { cx, cy, dataset } = event.target;
      player.drag(dataset.name, cx.baseVal.value + dx, cy.baseVal.value + dy);
    });
  }
}
