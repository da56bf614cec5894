// A page of `kinlib site`: its menu, its search and its figures. The figures' own script comes first.
// A page that is opened from a folder may not fetch(), so data arrives as scripts.

const ROOT = document.body.dataset.root;
const awaited = {};

function fetchData(address) {
  return new Promise((resolve, onerror) => {
    awaited[address] = resolve;
    add(document.head, "script", "", { src: ROOT + address.split("/").map(encodeURIComponent).join("/"), onerror });
  });
}

// Every data file is one call of this.
function deliver(address, data) {
  awaited[address](data);
}

// A figure's still picture stands in for it until it comes near the window.
const nearing = new IntersectionObserver((seen) => {
  for (const { target } of seen.filter((entry) => entry.isIntersecting)) {
    nearing.unobserve(target);
    fetchData(target.dataset.recording).then((recording) => showRecording(target, recording));
  }
}, { rootMargin: "300px 0px" });
document.querySelectorAll("[data-recording]").forEach((node) => nearing.observe(node));

// From a folder, a browser would show a notebook and not save it, so we hand it a copy.
document.querySelector("[data-copy]")?.addEventListener("click", async (event) => {
  if (location.protocol !== "file:") return;
  event.preventDefault();
  const { copy } = event.target.dataset, href = URL.createObjectURL(new Blob([await fetchData(copy)]));
  Object.assign(document.createElement("a"), { href, download: copy.split("/").at(-1).slice(0, -3) }).click();
});

const menu = document.querySelector("header button");
menu.onclick = () => menu.setAttribute("aria-expanded", document.body.classList.toggle("menu-open"));

// The search finds the sections that have every word, and puts first those that are about them.
const search = document.querySelector("[type=search]"), results = document.querySelector(".results");
const plain = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
let sections;

search.onkeydown = ({ key }) => {
  if (key === "Enter") results.querySelector("a")?.click();
  if (key === "Escape") results.hidden = true;
};
results.onclick = () => (results.hidden = true);
search.oninput = async () => {
  sections ??= fetchData("static/search.js").then((rows) => rows.map(([address, page, heading, text]) => (
    { address, page, heading, text, name: plain(heading || page), body: plain(text) })));
  const all = await sections, words = plain(search.value).split(/\s+/).filter(Boolean);
  const mentions = (text, word) => Math.log1p(text.split(word).length - 1);
  const score = ({ name, body, address }) => (address.startsWith("lessons/") ? 1.5 : 1) *
    [...words, words.join(" ")].reduce((sum, word) => sum + 4 * mentions(name, word) + mentions(body, word), 0);
  const found = all.filter(({ name, body }) => words.every((word) => name.includes(word) || body.includes(word)));
  results.hidden = !words.length;
  results.textContent = found.length ? "" : "Nothing has all those words.";
  const ranked = words.length ? found.map((one) => [score(one), one]).sort((a, b) => b[0] - a[0]) : [];
  for (const [, { address, page, heading, text, body }] of ranked.slice(0, 30)) {
    const link = add(results, "a", "", { href: ROOT + address }), at = Math.max(body.indexOf(words[0]) - 50, 0);
    add(link, "strong", "", { textContent: heading ? `${page} › ${heading}` : page });
    add(link, "small", "", { textContent: `${at ? "…" : ""}${text.slice(at, at + 160)}…` });
  }
};
