// The player of a notebook. The kernel has the last word: whatever the reader does is reported, and
// its answer is shown. But shots computed ahead are shown meanwhile, so a distant kernel is no drag.
//
// A report is {set: values}, {press: label} or {drag: name, x, y}, perhaps with {seconds} of Play.
// Only one is in flight at a time, and its answer is the widget's next `shot`.
// A request is {reel, kind, first, slider, seconds}, for as much of a reel as those seconds compute.
// Either may say which shot of Play is on show, as {at: [reel, number]}, for the kernel to catch up.

const AHEAD = 1.2; // seconds of Play to keep in hand
const PATIENCE = 4000; // milliseconds before we say that the kernel is not answering

class KernelPlayer extends Player {
  constructor(model) {
    const shot = model.get("shot");
    super(model.get("plan"), shot, { [shot.background]: model.get("background") });
    Object.assign(this, { model, name: Math.random().toString(36).slice(2), count: 0, lag: Infinity });
    this.reports = []; // not yet sent
    this.awaited = null; // the identifier of the one in flight
    this.requests = new Map(); // in flight
    this.reels = {}; // "play" and "sweep"
    this.expected = null; // the slider that the reader is likely to move; at first, Play's
    this.played = new Set(); // the controls that Play has been seen to move
    this.playing = model.get("playing");
    model.on("change:shot", () => this.answer(model.get("shot")));
    model.on("change:playing", () => this.play(model.get("playing")));
    model.on("msg:custom", (reply) => this.receive(reply));
  }

  canMove = () => true;
  canDrag = () => true;

  move(changes) {
    changes = this.accept(changes);
    const [[name, value]] = Object.entries(changes), isTurn = this.isTurn(changes);
    const shots = (!this.playing || this.played.has(name)) && this.sweepOf(name)?.shots;
    const { low, high, step } = this.controls[name], gap = (shot) => Math.abs(shot.values[name] - value);
    const nearest = shots && shots[least(shots, gap)];
    // Under the pointer a near miss will do, until the answer comes.
    const near = clamp(2.01 * step, (high - low) / 150, (high - low) / 50);
    this.isAhead = !!nearest && gap(nearest) < (this.held ? near : step / 100);
    if (this.isAhead) this.showAhead(nearest, changes);
    else this.show(this.shot, { ...this.values, ...changes });
    this.report({ set: changes }, isTurn);
  }

  press(label) {
    this.play(false);
    this.reels.sweep = null;
    this.report({ press: label });
  }

  drag(name, x, y) {
    this.isAhead = false;
    this.report({ drag: name, x, y });
  }

  play(on) {
    if (on === this.playing) return;
    Object.assign(this, { playing: on, note: "", owed: 0 });
    this.model.set("playing", on);
    this.model.save_changes();
    if (!on) this.report({});
    this.show();
  }

  fail(error) {
    this.play(false);
    this.note = this.error = error ?? "";
    this.show();
  }

  expect(name) {
    if (VIEW.includes(name) && this.plan.turnable) return;
    this.expected = name;
    this.fetchSweep();
  }

  tick(seconds) {
    const { held } = this;
    if (held && (held.handle !== undefined || this.played.has(held.slider))) return;
    if ((held && !this.isTurn({ [held.slider]: 0 })) || this.isUnsettled) {
      // While another control is changing, nothing can be known ahead. Go a step at a time.
      this.owed = Math.min((this.owed ?? 0) + seconds, 0.25);
      if (held && !this.awaited) this.report({});
      return;
    }
    const reel = (this.reels.play ??= this.newReel("play", { clock: 0, shown: -1 }));
    let next = null;
    for (reel.clock += seconds; reel.shots.length && reel.clock > reel.shots[0].seconds / 2; reel.shown++) {
      reel.clock -= (next = reel.shots.shift()).seconds;
    }
    if (!reel.shots.length) reel.clock = Math.min(reel.clock, 0);
    if (next) {
      for (const name in next.values) if (next.values[name] !== reel.values[name]) this.played.add(name);
      this.showAhead(next);
    }
    const inHand = reel.shots.reduce((sum, shot) => sum + shot.seconds, 0);
    if (reel.ended && !inHand && !reel.flying) this.fail(reel.error);
    else if (reel.flying < 2 && inHand + 0.4 * reel.flying < AHEAD) this.request(reel);
  }

  // When the reader has been still for a moment, get ready for the likeliest slider.
  rest() {
    clearTimeout(this.resting);
    this.resting = setTimeout(() => {
      if (this.isDoubted && !this.held) [this.reels.sweep, this.isDoubted] = [null, false];
      this.fetchSweep();
    }, 400);
  }

  // The sweep of this slider, if we have one that was made with the others as they now are.
  sweepOf(name) {
    const reel = this.reels.sweep;
    const isSame = (key) => key === name || this.isTurn({ [key]: 0 }) || reel.values[key] === this.values[key];
    return reel?.slider === name && Object.keys(this.values).every(isSame) ? reel : null;
  }

  fetchSweep() {
    if (this.playing || !this.isInView || !(this.expected || this.plan.plays)) return;
    let reel = this.sweepOf(this.expected);
    if (!reel && this.isUnsettled) return;
    reel ??= this.reels.sweep = this.newReel("sweep", { slider: this.expected });
    while (!reel.ended && reel.flying < (reel.started && this.lag > 0.06 ? 2 : 1)) this.request(reel);
  }

  newReel(kind, rest) {
    return { id: this.newId(), kind, values: this.values, shots: [], flying: 0, ...rest };
  }

  newId() {
    return `${this.name} ${this.count++}`;
  }

  get position() {
    const reel = this.reels.play;
    return reel?.shown >= 0 ? { at: [reel.id, reel.shown], turns: this.turns } : {};
  }

  request(reel) {
    if (reel.ended) return;
    // With two in flight, each as long as the round trip, the kernel never waits for us.
    const id = this.newId(), seconds = reel.started ? clamp(this.lag, 0.04, 0.2) : 0.04;
    this.requests.set(id, { reel, sent: performance.now() });
    const { kind, slider = null } = reel, position = this.awaited ? {} : this.position;
    this.model.send({ id, reel: reel.id, kind, slider, first: !reel.started, seconds, ...position });
    reel.started = true;
    reel.flying++;
  }

  async receive({ id, error, shots, backgrounds, ended, slider, spent }) {
    const { reel, sent } = this.requests.get(id) ?? {};
    if (id === this.awaited) {
      this.awaited = null;
      this.fail(error);
      return this.send();
    }
    if (!this.requests.delete(id)) return;
    if (!error) this.lag = Math.min(this.lag, (performance.now() - sent) / 1000 - spent);
    Object.assign(this.backgrounds, backgrounds);
    if (slider) [reel.slider, this.expected] = [slider, this.expected ?? slider];
    // Unpacking takes a moment, and the pieces must stay in order.
    await (this.unpacking = Promise.all([shots ? unpack(shots) : [], this.unpacking]).then(([fresh]) => {
      reel.shots.push(...fresh);
      reel.ended ||= ended || !!error;
      reel.error ??= error;
      reel.flying--;
    }));
    if (reel === this.reels.sweep) this.fetchSweep();
  }

  // Whether the kernel has yet to answer for something that changes the picture.
  get isUnsettled() {
    return (this.awaited && !this.wasTurn) || this.reports.some((report) => !report.isTurn);
  }

  report(message, isTurn = false) {
    const last = this.reports.at(-1), { position } = this;
    if (!isTurn) this.reels.play = null;
    if (last?.set && message.set && last.isTurn === isTurn) Object.assign(last.set, message.set);
    else if (last?.drag && last.drag === message.drag) Object.assign(last, message);
    else this.reports.push({ ...message, ...(isTurn ? {} : position), isTurn });
    this.send();
  }

  send() {
    if (this.awaited || !this.reports.length) return;
    const { isTurn, ...message } = this.reports.shift();
    if (this.playing && this.owed && !isTurn) [message.seconds, this.owed] = [this.owed, 0];
    const id = (this.awaited = this.newId());
    [this.wasTurn, this.wasPause] = [isTurn, !(message.set || message.press || message.drag)];
    this.model.send({ id, ...message });
    setTimeout(() => {
      if (this.awaited !== id) return;
      Object.assign(this, { awaited: null, reels: isTurn ? this.reels : {} });
      if (!isTurn) this.note = "Waiting for the kernel. If it was restarted, run this cell again.";
      this.send();
      this.show();
    }, PATIENCE);
  }

  answer(shot) {
    this.backgrounds[shot.background] = this.model.get("background");
    if (shot.answers === "") return; // the kernel has only caught up with Play
    const isOurs = shot.answers?.startsWith(this.name), isAwaited = shot.answers === this.awaited;
    if (isOurs && !isAwaited && this.awaited) return; // it is late, and a newer one is coming
    if (isOurs) this.awaited = null;
    else this.reels = {}; // the figure was changed from code
    const unsent = Object.assign({}, ...this.reports.map((report) => report.set));
    const isBehind = this.reels.play || (this.isAhead && this.reports.some((report) => report.set));
    if (!isBehind) {
      // If a sweep proves wrong, the figure remembers more than its values. Make a new one.
      const look = ({ panels, caption }) => JSON.stringify([panels.map((p) => p.marks), caption]);
      const name = this.reels.sweep?.slider;
      const isSamePlace = Math.abs(this.shot.values[name] - shot.values[name]) < 1e-9;
      if (this.isAhead && isSamePlace && look(this.shot) !== look(shot)) this.isDoubted = true;
      // After an error in Play comes the answer to its pause, which must not wipe the message.
      Object.assign(this, { isAhead: false, note: this.wasPause ? this.error ?? "" : "", error: "" });
      this.show(shot, { ...shot.values, ...unsent });
    }
    this.send();
  }
}

// One player serves all the views of a widget.
export default () => {
  let player;
  return {
    initialize({ model }) {
      player = new KernelPlayer(model);
    },
    render({ el }) {
      const view = new View(player, el);
      return () => view.remove();
    },
  };
};
