import assert from "node:assert/strict";
import { liveProgress, loggedProgress } from "../../../runner/report/progress.ts";
import { styleFor } from "../../../runner/report/style.ts";
import { followPages } from "../../../runner/run/page_progress.ts";
import { scratch } from "../../scratch.ts";

const style = styleFor({ env: {} });
const page = (number) => ({ source: `posts/${number}.qmd`, number, total: 60 });

Deno.test("a terminal shows the page that each site has come to", () => {
  let text = "";
  const progress = liveProgress((more) => text += more, 100, style);
  progress.begin(2);
  progress.started(1, "blog (site)");
  progress.started(2, "book (site)");
  progress.reached("blog (site)", page(7));
  progress.print("");
  progress.end();
  assert.match(text, /blog \(site\) - page 7 of 60, posts\/7\.qmd\n.*book \(site\)\n/);
});

Deno.test("a pipe gets a line for a page only after a long silence", () => {
  let [text, time] = ["", 0];
  const progress = loggedProgress((more) => text += more, style, () => time);
  for (let number = 1; number <= 5; number++) {
    time += 8000;
    progress.reached("blog (site)", page(number));
  }
  assert.deepEqual(text.match(/page \d+/g), ["page 2", "page 4"]);
});

Deno.test("the page is read from the log while Quarto writes it", async () => {
  const record = (msg) => JSON.stringify({ msg, level: 20, levelName: "INFO" });
  const lines = ["\x1b[1m\r[ 6/60] a.qmd", "\r[ 7/60] posts\\7.qmd\x1b[22m", "Chunk"].map(record);
  using folder = scratch({ "log.json": `${lines.join("\n")}\n{"msg": "torn` });
  const { promise, resolve } = Promise.withResolvers();
  using _pages = followPages({ scratch: folder.dir }, resolve);
  assert.deepEqual(await promise, page(7));
});
