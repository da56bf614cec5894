// A figure on a page: its drawing, its caption and its controls. It shows what its player holds.

const NARROW = 560; // pixels; below this the panels are stacked

function add(parent, tag, className, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, ...properties }));
}

class View {
  constructor(player, host) {
    Object.assign(this, { player, host, sheets: [], theme: DAY, isNarrow: false, isInView: false });
    this.root = add(host, "div", "kinlib-figure mathjax_ignore");
    // Keep JupyterLab's plain shortcuts (the arrows select a cell) away from a focused control.
    this.root.onkeydown = (event) => {
      if (!(event.ctrlKey || event.metaKey || (event.shiftKey && event.key === "Enter"))) event.stopPropagation();
    };
    this.canvas = add(this.root, "div", "kinlib-canvas");
    this.caption = add(this.root, "div", "kinlib-caption");
    const controls = add(this.root, "div", "kinlib-controls");
    const row = add(this.root, "div", "kinlib-buttons");
    this.controls = player.plan.controls.map((control) => this.addControl(controls, control));
    if (player.plan.plays) this.toggle = add(row, "button", "kinlib-play", { onclick: () => player.play(!player.playing) });
    for (const label of player.plan.buttons) {
      add(row, "button", "", { textContent: label, onclick: () => player.press(label) });
    }
    this.note = update(add(row, "span", "kinlib-note"), { role: "status" });

    const look = () => this.look();
    this.watchers = [new ResizeObserver(() => requestAnimationFrame(look)), new MutationObserver(look), new IntersectionObserver((seen) => {
      this.isInView = seen.at(-1).isIntersecting;
      player.wake();
    })];
    this.watchers[0].observe(this.root);
    this.watchers[1].observe(document.body, { attributes: true });
    this.watchers[2].observe(this.root);
    player.views.add(this);
    this.look();
  }

  remove() {
    this.watchers.forEach((watcher) => watcher.disconnect());
    this.player.views.delete(this);
  }

  // Suit the page's theme and width.
  look() {
    const width = this.root.offsetWidth, theme = themeAround(this.host);
    if (this.sheets.length && (!width || (width === this.width && theme === this.theme))) return;
    Object.assign(this, { width, theme, isNarrow: width > 0 && width < NARROW });
    this.caption.style.minHeight = "";
    // As few columns of controls as three rows allow, so that the sliders are long.
    const count = this.controls.length, room = width / parseFloat(getComputedStyle(this.root).fontSize);
    const columns = Math.min(count, Math.max(2, Math.ceil(count / 3)), Math.floor(room / 20));
    this.root.style.setProperty("--columns", columns || 1);
    this.root.classList.toggle("kinlib-dark", theme === NIGHT);
    this.root.classList.toggle("kinlib-narrow", this.isNarrow);
    this.draw();
  }

  // Returns a function that shows a value.
  addControl(parent, { name, label, options, low, high, step }) {
    const { player } = this, disabled = !player.canMove(name), named = { "aria-label": label };
    const box = add(parent, "div", "kinlib-control", disabled ? { title: "This needs a kernel." } : {});
    box.classList.toggle("kinlib-off", disabled);
    add(box, "span", "", { textContent: label });
    if (options) {
      const list = update(add(box, "select", "", { disabled }), named);
      list.append(...options.map((option) => new Option(option, option)));
      list.onchange = () => player.move({ [name]: list.value });
      return (values) => list.value !== values[name] && (list.value = values[name]);
    }
    // Round the ends outwards, so that the steps fall on round numbers.
    const [min, max] = [Math.floor(low / step + 1e-9), Math.ceil(high / step - 1e-9)].map((k) => +(k * step).toPrecision(12));
    const slider = update(add(box, "input", "", { type: "range", min, max, step, disabled }), named);
    const readout = update(add(box, "input", "kinlib-readout", { disabled }), { "aria-label": `Type a value for ${label}` });
    const digits = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
    slider.oninput = () => player.move({ [name]: clamp(slider.valueAsNumber, low, high) });
    slider.onpointerenter = slider.onfocus = () => player.expect(name);
    slider.onpointerdown = () => player.hold({ slider: name });
    slider.onpointerup = slider.onpointercancel = slider.onblur = () => player.hold(null);
    readout.oninput = () => (readout.isEdited = true);
    readout.onchange = readout.onblur = () => {
      const typed = parseFloat(readout.value.replace("−", "-").replace(",", "."));
      const isNew = readout.isEdited && isFinite(typed);
      readout.isEdited = false;
      isNew ? player.move({ [name]: typed }) : this.draw();
    };
    return ({ [name]: value }) => {
      const text = digits < 6 && step < 1e4 ? value.toFixed(digits) : value.toPrecision(3);
      slider.value = value;
      if (!readout.isEdited) readout.value = +text ? text.replace("-", "−") : text.replace("-", "");
    };
  }

  draw() {
    const { player } = this, [width] = player.plan.size;
    const columns = this.isNarrow ? columnsOf(player.shot.panels, width) : [[0, width]];
    if (String(columns) !== String(this.columns)) {
      this.columns = columns;
      this.sheets = columns.map((column) => new Sheet(player, column));
      this.canvas.replaceChildren(...this.sheets.map((sheet) => sheet.svg));
    }
    this.sheets.forEach((sheet) => sheet.draw(this.theme, this.isNarrow && columns.length === 1));
    this.controls.forEach((show) => show(player.values));
    const write = (node, text) => node.textContent !== text && (node.textContent = text);
    update(this.caption, { "aria-live": player.playing || player.held ? "off" : "polite" });
    if (write(this.caption, player.shot.caption) && this.caption.offsetHeight) {
      this.caption.style.minHeight = `${this.caption.offsetHeight}px`; // so the controls stay put
    }
    write(this.note, player.note);
    if (this.toggle) write(update(this.toggle, { "data-playing": player.playing }), player.playing ? "Pause" : "Play");
  }
}
