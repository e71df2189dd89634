// Small sites with something wrong in them, and random edits of the kinds that authors make.
import { rmSync } from "node:fs";
import { scratch } from "../scratch.ts";

const picture = (name) => `<svg xmlns="http://www.w3.org/2000/svg"><title>${name}</title></svg>\n`;
const FORMAT = "format:\n  html:\n    toc: true\n";

export function randomOf(seed) {
  let state = (seed * 7919 + 104729) % 2147483647;
  const below = (bound) => Math.floor((state = state * 48271 % 2147483647) / 2147483647 * bound);
  const pick = (list) => list[below(list.length)];
  const word = () => Array.from({ length: 7 }, () => pick("abcdefghijklmnopqrstuvwxyz")).join("");
  return { below, pick, word, sentence: () => `${Array.from({ length: 14 }, word).join(" ")}.` };
}

/** A filter that adds the quote which a page's `quote` names, and does without if there is none. */
export const quoteFilter = (fallback) =>
  `function Pandoc(doc)
  local name = pandoc.utils.stringify(doc.meta.quote)
  local file = io.open(quarto.project.offset .. "/_quotes/" .. name .. ".txt")
  doc.blocks:extend(pandoc.read(file and file:read("a") or "${fallback}").blocks)
  return doc
end
`;
const QUOTES = ["one", "two", "three"];
const UNUSED_FILTER = "_extensions/stamp/stamp.lua";
const COMMON_FILES = {
  "shared.svg": picture("shared"),
  "_note.md": "A note.\n",
  "_parts/outer.txt": "Outer.\n\n{{< include /_parts/inner.txt >}}\n",
  "_parts/inner.txt": "Inner.\n",
  "quote.lua": quoteFilter("No quote."),
  "_quotes/one.txt": "The first quote.\n",
  "_quotes/two.txt": "The second quote.\n",
  "_extensions/stamp/_extension.yml": "title: Stamp\ncontributes:\n  filters: [stamp.lua]\n",
  [UNUSED_FILTER]: "local now = os.date()\n",
};

const folderOf = (source) => source.replace(/[^/]*$/, "");

/** A site whose `pages` are data, so that an edit changes a field and `save` writes the page. */
function site(random, files, sources, rest) {
  const folder = scratch({ ...COMMON_FILES, ...files });
  const self = {
    ...folder,
    ...rest,
    random,
    pages: new Map(),
    save(source) {
      const { matter, blocks } = self.pages.get(source);
      const head = Object.entries(matter).map(([key, value]) =>
        `${key}: ${JSON.stringify(value)}\n`
      );
      folder.write(source, `---\n${head.join("")}---\n\n${blocks.join("\n\n")}\n`);
    },
    add(source) {
      const matter = { title: random.word(), date: `2020-01-${10 + random.below(18)}` };
      const blocks = [random.sentence(), `## ${random.word()}\n\n${random.sentence()}`];
      if (random.below(3) === 0) addQuote(matter, random, source);
      self.pages.set(source, { matter, blocks });
      blocks.push(random.pick(BLOCKS)(self, source));
      self.save(source);
    },
  };
  sources.forEach(self.add);
  return self;
}

function addQuote(matter, random, source) {
  const filter = `${folderOf(source).replace(/[^/]+/g, "..")}quote.lua`;
  Object.assign(matter, { filters: [filter], quote: random.pick(QUOTES) });
}

const other = ({ random, pages }) => encodeURI(random.pick([...pages.keys()]));

/** What a page can hold that ties it to the rest of the site, or that a rule finds. */
const BLOCKS = [
  ({ random }) => `## ${random.word()}\n\n${random.sentence()}`,
  (site) => `See [this](/${other(site)}).`,
  (site) => `See [that](/${other(site).replace(".qmd", ".html")}).`,
  () => "See [nothing](/absent.qmd) and [the new page](/posts/new-1.qmd).",
  ({ random }) => `See @fig-${random.pick(["one", "two"])}.`,
  ({ random }) => `![A figure](/shared.svg){#fig-${random.pick(["one", "two"])}}`,
  () => "{{< include /_note.md >}}",
  () => "{{< include /_parts/outer.txt >}}",
  () => "{{< var absent >}}\n\n::: {.unclosed}\nText",
  ({ random, write }, source) => {
    const name = `${random.word()}.svg`;
    write(folderOf(source) + name, picture(name));
    return `![](${name})`;
  },
  ({ random, pages }) => random.pick([...pages.values()]).blocks[0],
  ({ random }) => `::: {.content-hidden}\n${random.sentence()}\n:::`,
];

function onPage(change) {
  return (site) => {
    const source = site.random.pick([...site.pages.keys()]);
    change(site.pages.get(source), site, source);
    site.save(source);
    return source;
  };
}

/** Each makes an edit, and returns the name of the file. */
const EDITS = {
  text: onPage(({ blocks }, { random }) => blocks[0] = random.sentence()),
  "new block": onPage(({ blocks }, site, source) =>
    blocks.push(site.random.pick(BLOCKS)(site, source))
  ),
  "dropped block": onPage(({ blocks }) => blocks.length > 1 && blocks.pop()),
  title: onPage(({ matter }, { random }) => matter.title = random.word()),
  date: onPage(({ matter }, { random }) => matter.date = `2021-02-${10 + random.below(18)}`),
  draft: onPage(({ matter }) => matter.draft = !matter.draft),
  alias: onPage(({ matter }, { random }) => matter.aliases = [`/old/${random.word()}.html`]),
  slides: onPage(({ matter }) =>
    matter.format = matter.format === "revealjs" ? "html" : "revealjs"
  ),
  include({ write, random }) {
    write("_note.md", `${random.sentence()} [A link](/${random.word()}.html)\n`);
    return "_note.md";
  },
  "inner include"(site) {
    site.write("_parts/inner.txt", `${site.random.sentence()} [A page](/${other(site)})\n`);
    return "_parts/inner.txt";
  },
  "use of a filter": onPage(({ matter }, { random }, source) => addQuote(matter, random, source)),
  filter({ write, random }) {
    write("quote.lua", quoteFilter(random.word()));
    return "quote.lua";
  },
  "unused filter"({ write, random }) {
    write(UNUSED_FILTER, `local ${random.word()} = os.date()\n`);
    return UNUSED_FILTER;
  },
  "file with a computed name"(site) {
    const name = `_quotes/${site.random.pick(QUOTES)}.txt`;
    if (site.random.below(4) === 0) rmSync(site.path(name), { force: true });
    else site.write(name, `${site.random.sentence()} [A page](/${other(site)})\n`);
    return name;
  },
  picture({ write, random }) {
    write("shared.svg", picture(random.word()));
    return "shared.svg";
  },
  "added page"({ add, pages, random }) {
    const source = `posts/new-${random.below(3)}.qmd`;
    if (!pages.has(source)) add(source);
    return source;
  },
  "deleted page"({ pages, path, random }) {
    const source = random.pick([...pages.keys()]);
    if (pages.size > 3 && pages.delete(source)) rmSync(path(source));
    return source;
  },
  configuration({ read, write, random }) {
    write("_quarto.yml", read("_quarto.yml").replace(/title: \w+/, `title: ${random.word()}`));
    return "_quarto.yml";
  },
  schedule({ read, write, random }) {
    const day = random.pick(["01", "08", "15"]);
    write("_schedule.yml", read("_schedule.yml").replace(/(draft-after: 2020-03-)\d+/, `$1${day}`));
    return "_schedule.yml";
  },
};

const OF_TEXT = ["text", "new block", "new block", "new block", "dropped block", "dropped block"];
const OF_FILTERS = ["use of a filter", "filter", "unused filter", "file with a computed name"];
const OF_SHARED_FILES = ["include", "inner include", "picture", "file with a computed name"];
const OF_ANY_SITE = [
  ...OF_TEXT,
  ...OF_FILTERS,
  ...OF_SHARED_FILES,
  "title",
  "date",
  "draft",
  "configuration",
];
const OF_WEBSITES = [...OF_ANY_SITE, "draft", "alias", "slides", "added page", "deleted page"];

/** Makes a random edit, and says which. */
export function edit(site) {
  const kind = site.random.pick(site.edits);
  return `${kind} (${EDITS[kind](site)})`;
}

const POSTS = [
  "posts/a.qmd",
  "posts/b.qmd",
  "posts/c/index.qmd",
  "posts/d/index.qmd",
  "posts/é f.qmd",
];
const website = (project = "") =>
  `project:\n  type: website\n${project}website:\n  title: Notes\n  site-url: https://example.org\n` +
  `  llms-txt: true\n  navbar:\n    left: [index.qmd]\n${FORMAT}`;
const listing = (contents) =>
  `---\ntitle: Home\nlisting:\n  contents: ${contents}\n  sort: date desc\n  feed: true\n---\n`;

export function blog(random) {
  const files = { "_quarto.yml": website(), "index.qmd": listing("posts") };
  return site(random, files, [...POSTS, "about.qmd"], { edits: OF_WEBSITES });
}

export function book(random) {
  const chapters = ["index.qmd", "one.qmd", "part/two.qmd", "three.qmd"];
  const files = {
    "_quarto.yml":
      `project:\n  type: book\nbook:\n  title: Notes\n  chapters: [${chapters}]\n${FORMAT}`,
  };
  return site(random, files, chapters, { edits: OF_ANY_SITE });
}

export const DATES = ["2020-03-01", "2020-03-08", "2020-03-15"];

/** `steps` go under `project`. */
export function course(
  random,
  steps = "  pre-render: quarto-smoke schedule --apply\n  post-render: quarto-smoke guard\n",
) {
  // The last date has two folders, and so takes two calls of Quarto.
  const releases = [0, 1, 2, 2, 1];
  const docs = POSTS.map((href, at) =>
    `    - { href: ${href}, type: post, date: ${DATES[releases[at]]} }\n`
  );
  const files = {
    "_quarto.yml": `${website(steps)}metadata-files:\n  - scheduled-docs_files/draft-list.yml\n`,
    "_schedule.yml": `scheduled-docs:\n  draft-after: ${DATES[1]}\n  timezone: "+00:00"\n  docs:\n${
      docs.join("")
    }`,
    "index.qmd": listing("scheduled-docs_files/post-listing.yml"),
  };
  const edits = [
    ...OF_WEBSITES.filter((kind) => kind !== "deleted page"),
    "schedule",
    "schedule",
    "schedule",
  ];
  return site(random, files, [...POSTS, "about.qmd"], { edits });
}
