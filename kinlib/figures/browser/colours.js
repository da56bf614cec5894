// Colours. Python draws for white paper; in a dark theme we change each colour as it is painted.

const PAPER = "#ffffff", INK = "#1d2330", SHADOW = "#000000";

const channels = (colour) => [1, 3, 5].map((k) => parseInt(colour.slice(k, k + 2), 16));
const hex = (rgb) => "#" + rgb.map((c) => Math.trunc(c).toString(16).padStart(2, "0")).join("");
const clamp = (x, low, high) => Math.min(Math.max(x, low), high);
const darker = (colour) => hex(channels(colour).map((c) => c * 0.68));

function mixed(colour, other, fraction) {
  const to = channels(other);
  return hex(channels(colour).map((c, k) => c + (to[k] - c) * fraction));
}

// Greys and tints trade light for dark. A strong colour keeps its hue, and is made light enough.
function nightly([r, g, b]) {
  const light = (0.2126 * r + 0.7152 * g + 0.0722 * b) / 255;
  const strength = Math.min((Math.max(r, g, b) - Math.min(r, g, b)) / 170, 1);
  const wanted = (1 - strength) * (0.97 - 0.86 * light) + strength * Math.max(light, 0.52);
  return [r, g, b].map((c) => clamp(c + 255 * (wanted - light), 0, 255));
}

const same = (colour) => colour;
const DAY = { ink: same, solid: same, text: same, picture: async (url) => url };

const NIGHT = {
  ink: remembered((colour) =>
    /^#[0-9a-f]{6}$/i.test(colour) && colour !== SHADOW ? hex(nightly(channels(colour))) : colour),
  solid: remembered((colour) => mixed(NIGHT.ink(colour), colour, 0.22)),
  text: remembered((colour) => (/^#.{6}$/.test(colour) ? mixed(NIGHT.ink(colour), PAPER, 0.25) : colour)),
  picture: remembered(async (url) => {
    const image = Object.assign(new Image(), { src: url });
    await image.decode();
    const { width, height } = image;
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    const paper = canvas.getContext("2d", { willReadFrequently: true });
    paper.drawImage(image, 0, 0);
    const pixels = paper.getImageData(0, 0, width, height);
    const changed = remembered((word) => {
      const [r, g, b] = nightly([word & 255, (word >> 8) & 255, (word >> 16) & 255]);
      return (255 << 24) | (b << 16) | (g << 8) | r;
    });
    const words = new Int32Array(pixels.data.buffer);
    words.set(words.map(changed));
    paper.putImageData(pixels, 0, 0);
    return canvas.toDataURL();
  }),
};

function remembered(compute) {
  const known = new Map();
  return (key) => known.get(key) ?? known.set(key, compute(key)).get(key);
}

// JupyterLab says which its theme is. Anywhere else, light text means a dark page.
function themeAround(element) {
  const isLight = document.body.dataset.jpThemeLight;
  const [r, g, b] = getComputedStyle(element).color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
  return (isLight ? isLight === "false" : r + g + b > 450) ? NIGHT : DAY;
}
