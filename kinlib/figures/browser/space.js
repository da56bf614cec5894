// Marks in space, flattened for one view. This is `space.py` again, with the few parts of `Pen`
// and `spacing.py` that it uses, but in pixels. A browser test compares them.

const GRAIN = 2000, MARGIN = 10, FAR = 1e5, LIGHT = [-0.36, 0.6, 0.714];

const dot3 = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a, b, times = 1) => a.map((x, k) => x + times * b[k]);
const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
const isSeen = ([x, y]) => Math.hypot(x, y) < FAR;

function camera(angles) {
  const radians = angles.map((degrees) => (degrees * Math.PI) / 180);
  const [c, level] = radians.map(Math.cos), [s, rise] = radians.map(Math.sin);
  return [[-s, c, 0], [-rise * c, -rise * s, level], [level * c, level * s, rise]];
}

// The SVG elements of a panel that has marks in space, and the handles among them.
function flatten({ box, marks, space }, angles, theme) {
  const read = (numbers) => Array.from({ length: numbers.length / 3 }, (_, k) =>
    numbers.slice(3 * k, 3 * k + 3).map((x) => (x ?? NaN) / GRAIN));
  const lens = ({ perspective, fixed }, [x, y, scale]) => {
    const view = camera(fixed ?? angles);
    const project = (point) => {
      const depth = clamp(dot3(view[2], point), -3, 3), size = scale / (1 - perspective * depth);
      return [x + size * dot3(view[0], point), y - size * dot3(view[1], point), depth];
    };
    return { view, project, x, y, scale };
  };

  const middle = [box[0] + box[2] / 2, box[1] + box[3] / 2];
  let over = 1;
  for (const [, setting, group] of marks.filter(([tag]) => tag === "group")) {
    const kept = group.filter((mark) => mark[2].kept).flatMap((mark) => read(mark[1]));
    for (const z of kept.map(lens(setting, space).project).filter(isSeen)) {
      for (const k of [0, 1]) over = Math.max(over, Math.abs(z[k] - middle[k]) / (box[2 + k] / 2 - MARGIN));
    }
  }
  const stoodBack = [...middle.map((m, k) => m + (space[k] - m) / over), space[2] / over];

  const pen = new Pen(box, theme);
  for (const mark of marks) {
    if (mark[0] !== "group") {
      pen.copy(mark);
      continue;
    }
    const through = lens(mark[1], stoodBack);
    const seen = mark[2].map(([kind, numbers, look]) => {
      const points = read(numbers), z = points.map(through.project);
      const depths = z.map((p) => p[2]).filter((d) => d === d);
      return { kind, points, look, z, depth: depths.reduce((a, b) => a + b, 0) / (depths.length || 1) };
    });
    seen.sort((a, b) => a.depth + (a.look.bias ?? 0) - b.depth - (b.look.bias ?? 0));
    for (const one of seen) PAINTERS[one.kind](pen, through, one);
  }
  return { marks: pen.layers(), handles: pen.handles };
}

const paler = (colour, fraction) => mixed(colour, PAPER, fraction);
const hazy = (pen, { look, depth }) =>
  mixed(pen.theme.solid(look.colour), pen.theme.ink(PAPER), clamp(0.1 - 0.25 * depth, 0, 0.4));
const lit = (z, by) => [z[0] + by * LIGHT[0], z[1] - by * LIGHT[1]];

const PAINTERS = {
  line(pen, lens, { points, look, z }) {
    if (look.facing && dot3(lens.view[2], look.facing) <= 0) return;
    if (look.near) {
      if (!z.some((p) => p[2] >= 0)) return;
      z = z.map(([x, y, depth], k) => {
        const out = (lens.scale * Math.hypot(...points[k])) / Math.hypot(x - lens.x, y - lens.y);
        if (depth >= 0) return [x, y];
        return look.fill ? [lens.x + out * (x - lens.x), lens.y + out * (y - lens.y)] : [NaN, NaN];
      });
    }
    const colour = pen.theme.ink(look.colour);
    pen.stroke(z, colour, look.width ?? 0, look.fill && colour, look.opacity, look.dashed);
  },
  tube(pen, lens, mark) {
    const colour = hazy(pen, mark), width = mark.look.width * (1 + 0.15 * mark.depth);
    pen.stroke(mark.z, darker(darker(colour)), width + 1.6);
    pen.stroke(mark.z, mixed(colour, SHADOW, 0.2), width);
    pen.stroke(mark.z.map((z) => lit(z, 0.15 * width)), colour, 0.68 * width);
    pen.stroke(mark.z.map((z) => lit(z, 0.28 * width)), paler(colour, 0.45), 0.22 * width);
  },
  prism(pen, lens, mark) {
    const ring = mark.points.slice(0, -1), axis = plus(mark.points.at(-1), ring[0], -1);
    const near = mark.z.slice(0, -1), far = ring.map((p) => lens.project(plus(p, axis)));
    const faces = ring.map((p, k) => {
      const after = (k + 1) % ring.length;
      return [[near[k], near[after], far[after], far[k], near[k]], cross(plus(ring[after], p, -1), axis)];
    });
    faces.push([[...near, near[0]].reverse(), axis.map((x) => -x)], [[...far, far[0]], axis]);
    const turning = (z) => z.slice(1).reduce((sum, p, k) => sum + p[0] * z[k][1] - p[1] * z[k][0], 0);
    const shown = faces.filter(([z]) => turning(z) > 1e-9 * lens.scale ** 2), colour = hazy(pen, mark);
    pen.stroke(shown.flatMap(([z]) => [...z, [NaN, NaN]]), darker(darker(colour)), 2.6);
    for (const [z, normal] of shown) {
      const light = dot3(lens.view.map((row) => dot3(row, normal)), LIGHT) / (Math.hypot(...normal) + 1e-12) - 0.7;
      const shade = light > 0 ? paler(colour, light) : mixed(colour, SHADOW, -0.32 * light);
      pen.stroke(z, shade, 1.1, shade);
    }
  },
  ball(pen, lens, mark) {
    const colour = hazy(pen, mark), { radius } = mark.look, [z] = mark.z, shine = paler(colour, 0.6);
    pen.dot(z, mixed(colour, SHADOW, 0.22), radius, INK);
    pen.dot(lit(z, 0.22 * radius), colour, 0.62 * radius, colour);
    pen.dot(lit(z, 0.5 * radius), shine, 0.16 * radius, shine);
  },
  dot(pen, lens, { look, z, depth }) {
    const [colour, rim] = ((depth < 0 && look.behind) || look.colours).map((c) => pen.theme.ink(c));
    pen.dot(z[0], colour, look.radius, rim);
  },
  arrow: (pen, lens, { look, z }) => pen.arrow(z[0].slice(0, 2), z[1].slice(0, 2), look, look.width),
  axis(pen, lens, { look, points: [way] }) {
    const step = [dot3(lens.view[0], way), -dot3(lens.view[1], way)];
    pen.arrow(look.pixel, plus(look.pixel, step, 27), look, 1.2);
  },
  label(pen, lens, { look, z }) {
    const towards = z[1] ? plus(z[0].slice(0, 2), z[1], -1) : [look.towards[0], -look.towards[1]];
    pen.label(z[0], look, towards, look.distance, look.size);
  },
  handle(pen, lens, { look, z: [[x, y]] }) {
    if (pen.holds(x, y, 1, 1)) pen.handles.push([look.name, x, y]);
  },
};

class Pen {
  constructor(box, theme) {
    Object.assign(this, { box, theme, marks: [], texts: [], handles: [], edges: [] });
  }

  holds(x, y, dx, dy) {
    const [left, top, width, height] = this.box;
    return left - dx < x && x < left + width + dx && top - dy < y && y < top + height + dy;
  }

  copy(mark) {
    (mark[0] === "text" ? this.texts : this.marks).push(themed(mark, this.theme));
  }

  stroke(points, stroke, width, fill, opacity = 1, dashed = false) {
    if (points.filter(isSeen).length < 2) return;
    const isSolid = opacity > 0.8 && width > (fill ? 0 : 4);
    let d = "", last = null;
    for (const z of points) {
      if (isSeen(z)) d += `${last ? "L" : "M"}${z[0].toFixed(1)} ${z[1].toFixed(1)}`;
      if (isSeen(z) && last && isSolid) this.edges.push([last, z]);
      last = isSeen(z) && z;
    }
    const style = { "stroke-width": width, "stroke-dasharray": dashed ? "4 5" : "none" };
    this.marks.push(["path", { d, stroke, ...style, fill: fill || "none", opacity }, ""]);
  }

  dot(z, fill, r, stroke) {
    if (isSeen(z)) this.marks.push(["circle", { cx: z[0], cy: z[1], r, fill, stroke }, ""]);
  }

  arrow(a, end, look, width) {
    const length = Math.hypot(end[0] - a[0], end[1] - a[1]);
    if (!(length > 1 && length < Infinity)) return;
    const along = plus(end, a, -1).map((x) => x / length), head = Math.min(7 + 2 * width, length);
    const b = plus(a, along, Math.min(length, FAR / 2)), neck = plus(b, along, -0.8 * head);
    const barb = (side) => plus(plus(b, along, -head), [-along[1], along[0]], side * head);
    const tip = [b, barb(0.36), barb(-0.36), b];
    const paper = this.theme.ink(PAPER), colour = this.theme.ink(look.colour);
    this.stroke([plus(a, plus(b, a, -1), 0.1), neck], paper, width + 2, null, 0.9);
    this.stroke(tip, paper, 2, paper, 0.9);
    this.stroke([a, neck], colour, width);
    this.stroke(tip, colour, 0, colour);
    if (look.text) this.label(end, look, along, 6, 13);
  }

  label([x, y], { text, colour }, towards, distance, size) {
    const [w, h] = halfOf(text, size), way = towards.map((d) => d / (Math.hypot(...towards) || 1));
    [x, y] = plus([x, y], way, distance + Math.abs(way[0]) * w + Math.abs(way[1]) * h);
    if (!this.holds(x, y, 40, 20)) return;
    const [left, top, width, height] = this.box;
    x = clamp(x, left + w + 2, left + width - w - 2);
    y = clamp(y, top + h + 2, top + height - h - 2);
    const style = { "font-size": size, dy: "0.35em", "text-anchor": "middle" };
    this.texts.push(["text", { x, y, fill: this.theme.text(darker(colour)), ...style }, text]);
  }

  // The marks, and then the labels, each nudged clear of the others, the handles and the solids.
  layers() {
    const { abs } = Math, isLegend = (mark) => mark[1]["text-anchor"] === "start";
    const texts = [...this.texts.filter(isLegend), ...this.texts.filter((t) => !isLegend(t))];
    const placed = this.handles
      .filter(([, x, y]) => texts.every(([, at]) => Math.hypot(at.x - x, at.y - y) > 1))
      .map(([, x, y]) => [x, y, 8, 8]);
    return [...this.marks, ...texts.map((mark) => {
      const [tag, at, text] = mark, [w, h] = halfOf(text, at["font-size"]);
      const isFree = ([x, y]) => placed.every((p) => abs(x - p[0]) >= w + p[2] || abs(y - p[1]) >= h + p[3]);
      const isOnSolid = ([x, y]) => this.edges.some(([a, b]) => {
        const u = (b[0] - a[0]) / 2, v = (b[1] - a[1]) / 2, dx = x - a[0] - u, dy = y - a[1] - v;
        return abs(dx) < w + 4 + abs(u) && abs(dy) < h + 3 + abs(v) &&
          abs(dy * u - dx * v) < (w + 4) * abs(v) + (h + 3) * abs(u);
      });
      let place = [at.x + isLegend(mark) * w, at.y];
      if (!isLegend(mark) && (!isFree(place) || isOnSolid(place))) {
        const clear = NUDGES.filter((nudge) => isFree(plus(place, nudge)) && this.holds(...plus(place, nudge), -w, -h));
        const best = clear.find((nudge) => Math.hypot(...nudge) < 19 && !isOnSolid(plus(place, nudge)));
        place = plus(place, best ?? clear[0] ?? [0, 0]);
      }
      placed.push([...place, w + 7, h]);
      return isLegend(mark) ? mark : [tag, { ...at, x: place[0], y: place[1] }, text];
    })];
  }
}

const halfOf = (text, size) => [0.3 * size * [...text].length, 0.55 * size];
const NUDGES = Array.from({ length: 88 }, (_, k) => {
  const way = (Math.PI / 4) * [6, 2, 0, 4, 7, 5, 1, 3][k % 8], far = 3 * Math.floor(k / 8);
  return [far * Math.cos(way), far * Math.sin(way)];
});
