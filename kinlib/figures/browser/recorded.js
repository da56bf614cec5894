// The player of a page with no kernel. `recording.py` says what a recording holds.

class RecordedPlayer extends Player {
  constructor(recording, shots, reels) {
    super(recording.plan, shots[0], recording.backgrounds);
    Object.assign(this, { recording, shots, reels, scene: 0, main: recording.main });
    const isLimited = this.plan.controls.some(({ name }) => !this.canMove(name));
    const lacking = [isLimited && "the greyed controls", this.plan.drags && "free dragging"].filter(Boolean);
    this.note = lacking.length ? `Recorded. You need a kernel for ${lacking.join(" and ")}.` : "";
  }

  get sweep() {
    return this.reels[this.recording.scenes[this.scene].sweep] ?? [];
  }

  canMove(name) {
    return name === this.main || this.isTurn({ [name]: 0 });
  }

  // A handle can be dragged along the path that the main slider gives it.
  canDrag(name) {
    const places = this.sweep.map((shot) => String(shot.handles.find(([own]) => own === name)));
    return places.some((place) => place !== places[0]);
  }

  move(changes) {
    changes = this.accept(changes);
    if (this.isTurn(changes)) return this.show(this.shot, { ...this.values, ...changes });
    // A key's step may be shorter than the recording's. It goes to the next shot all the same.
    const from = this.values[this.main], to = changes[this.main], at = (shot) => shot.values[this.main];
    const onward = this.held ? [] : this.sweep.filter((shot) => (at(shot) - from) * (to - from) > 1e-18);
    this.showNearest(onward.length ? onward : this.sweep, (shot) => Math.abs(at(shot) - to));
  }

  drag(name, x, y) {
    const { low, high } = this.controls[this.main];
    this.showNearest(this.sweep, (shot) => {
      const [, u, v] = shot.handles.find(([own]) => own === name) ?? [name, Infinity, Infinity];
      // Of two poses with the handle in one place, prefer the nearer.
      return Math.hypot(u - x, v - y) + (20 * Math.abs(shot.values[this.main] - this.values[this.main])) / (high - low);
    });
  }

  showNearest(shots, measure) {
    this.place = null;
    this.showAhead(shots[least(shots, measure)]);
  }

  press(label) {
    const chain = this.recording.buttons[this.plan.buttons.indexOf(label)], before = this.values;
    this.scene = chain[(chain.indexOf(this.scene) + 1) % chain.length];
    this.playing = false;
    const { changed } = this.recording.scenes[this.scene], shot = this.shots[this.scene];
    this.showAhead(shot, Object.fromEntries(changed.map((name) => [name, shot.values[name]])));
    if (this.main && !changed.includes(this.main) && before[this.main] !== shot.values[this.main]) {
      this.showNearest(this.sweep, ({ values }) => Math.abs(values[this.main] - before[this.main]));
    }
  }

  play(on) {
    Object.assign(this, { playing: on, place: null });
    this.show();
  }

  tick(seconds) {
    if (this.held && !this.isTurn({ [this.held.slider]: 0 })) return;
    const play = this.recording.scenes[this.scene].play, shots = this.reels[play.reel];
    // Carry on from the recorded shot that is most like the one on show.
    this.place ??= least(play.order, (k) => this.plan.controls.reduce((sum, { name, low, high }) =>
      sum + (Math.abs(shots[k].values[name] - this.shot.values[name]) / (high - low) || 0), 0));
    this.place += seconds / play.seconds;
    const shot = shots[play.order[Math.round(this.place) % play.order.length]];
    if (shot !== this.shot) this.showAhead(shot);
  }
}

async function showRecording(host, recording) {
  const [shots, ...reels] = await Promise.all([recording.shots, ...recording.reels].map(unpack));
  host.replaceChildren();
  new View(new RecordedPlayer(recording, shots, reels), host);
}
