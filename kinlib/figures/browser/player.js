// A player holds what a figure now shows, and decides what it shows next. There are two kinds:
// `kernel.js` asks a kernel for shots, and `recorded.js` has them all already.

const VIEW = ["azimuth", "elevation"];

// The reverse of `pack` in `shots.py`.
async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const shots = await new Response(new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"))).json();
  shots.forEach((shot, k) => shot.panels.forEach((panel, p) => {
    panel.marks = panel.marks.map((mark, m) => mark || shots[k - 1].panels[p].marks[m]);
  }));
  return shots;
}

function least(items, measure) {
  const sizes = items.map(measure);
  return sizes.indexOf(Math.min(...sizes));
}

class Player {
  constructor(plan, shot, backgrounds) {
    Object.assign(this, { plan, shot, backgrounds, values: shot.values, views: new Set() });
    Object.assign(this, { playing: false, held: null, note: "" });
    this.controls = Object.fromEntries(plan.controls.map((control) => [control.name, control]));
  }

  // Whether the view can be turned here, with no new shot.
  get turns() {
    const follows = ([tag, lens]) => tag === "group" && !lens.fixed;
    return this.plan.turnable && this.shot.panels.some((panel) => panel.space && panel.marks.some(follows));
  }

  get isInView() {
    return [...this.views].some((view) => view.isInView);
  }

  isTurn(changes) {
    return this.turns && Object.keys(changes).every((name) => VIEW.includes(name));
  }

  // Bring values into range, as `Slider.accept` does.
  accept(changes) {
    return Object.fromEntries(Object.entries(changes).map(([name, value]) => {
      const { options, low, high, cyclic } = this.controls[name], round = high - low;
      if (options || (low <= value && value <= high)) return [name, value];
      return [name, cyclic ? low + ((((value - low) % round) + round) % round) : clamp(value, low, high)];
    }));
  }

  // Show a shot that was made beforehand, from the reader's present point of view.
  showAhead(shot, values = {}) {
    const view = this.turns ? Object.fromEntries(VIEW.map((name) => [name, this.values[name]])) : {};
    this.show(shot, { ...shot.values, ...view, ...values });
  }

  // However often this is called, the views are drawn once for each frame of the screen.
  show(shot = this.shot, values = this.values) {
    Object.assign(this, { shot, values, isStale: true });
    this.wake();
  }

  wake() {
    this.animation ??= requestAnimationFrame((now) => {
      const isRunning = this.playing && this.isInView;
      if (isRunning) this.tick(Math.min((now - (this.lastTick ?? now)) / 1000, 0.5));
      if (this.isStale) this.views.forEach((view) => view.draw());
      Object.assign(this, { animation: null, isStale: false, lastTick: isRunning ? now : null });
      isRunning ? this.wake() : this.rest();
    });
  }

  // The reader has taken hold of a {slider} or a {handle}, or let go.
  hold(held) {
    this.held = held;
    this.wake();
  }

  expect(slider) {}
  rest() {}
}
