import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readText } from "../../runner/base/text_file.ts";
import { htmlReport } from "../../runner/report/html/page.ts";
import { parseReport } from "../../runner/report/read_report.ts";
import { launchChromium } from "../browser.ts";
import { awkwardFailure, failure, report, result, STORED } from "../results.ts";
import { scratch } from "../scratch.ts";
import { lacks } from "../tools.ts";

const stored = parseReport(readText(join(STORED, "report-v1.json")), "stored", new Date());

/** Runs in the page: every text whose contrast is below the 4.5 that WCAG asks for. */
function faintTexts() {
  const luminance = (colour) =>
    colour.match(/[\d.]+/g).slice(0, 3).map((n) => n / 255)
      .map((n) => n <= 0.04045 ? n / 12.92 : ((n + 0.055) / 1.055) ** 2.4)
      .reduce((sum, n, at) => sum + n * [0.2126, 0.7152, 0.0722][at], 0.05);
  const behind = (node) => {
    const colour = getComputedStyle(node).backgroundColor;
    return colour === "rgba(0, 0, 0, 0)" ? behind(node.parentElement) : colour;
  };
  return [...document.querySelectorAll("body :not(script)")].filter((node) => {
    if (![...node.childNodes].some((child) => child.data?.trim())) return false;
    const ratio = luminance(getComputedStyle(node).color) / luminance(behind(node));
    return Math.max(ratio, 1 / ratio) < 4.5;
  }).map((node) => node.outerHTML);
}

Deno.test("The HTML report works in Chromium", {
  ignore: lacks("chromium"),
  // Playwright keeps its pipes and timers a moment longer than its browser.
  sanitizeOps: false,
  sanitizeResources: false,
}, async (t) => {
  using dir = scratch();
  await using browser = await launchChromium();
  const page = await browser.newPage();
  const [errors, requests] = [[], []];
  page.on("pageerror", (error) => errors.push(error.message));
  page.on("console", (message) => errors.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  const opened = [];
  const open = (each) => {
    const name = `${opened.length}.html`;
    dir.write(name, htmlReport(each));
    opened.push(pathToFileURL(dir.path(name)).href);
    return page.goto(opened.at(-1));
  };
  const shown = () => page.locator(".test:not([hidden]) > summary .name").allTextContents();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel);

  await t.step("the filter works by keyboard, on words and on statuses", async () => {
    await open(stored);
    await press("/");
    await page.keyboard.type("SNAPSHOT differs");
    assert.deepEqual(await shown(), ["docs/smoke-all/callout.qmd (html)"]);
    assert.equal(await page.getByRole("status").textContent(), "1 of 8 tests match the filter.");
    assert.equal(await page.locator("#sites").isVisible(), false);
    await press("Escape", "Tab", "Space");
    assert.equal((await shown()).length, 6);
  });

  await t.step("arrow keys move in the chart, and Enter opens even a filtered test", async () => {
    await page.locator("#workers").evaluate((section) => {
      section.tabIndex = -1;
      section.focus();
    });
    await press("Tab");
    assert.match(await focused(), /^course \(site\): failed/);
    await press("ArrowDown", "End", "ArrowLeft");
    assert.match(await focused(), /network\.qmd \(html\): flaky/);
    assert.equal(await page.locator("#readout").textContent(), await focused());
    await press("Home", "Enter");
    await page.locator(".test[open] > summary:focus", { hasText: "callout.qmd" }).waitFor();
    await press("Tab", "Enter");
    assert.ok(await page.locator(".log pre").isVisible());
  });

  await t.step("all text is legible in light and in dark", async () => {
    const backgrounds = new Set();
    for (const colorScheme of ["light", "dark"]) {
      await page.emulateMedia({ colorScheme });
      assert.deepEqual(await page.evaluate(faintTexts), []);
      backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
    }
    assert.equal(backgrounds.size, 2);
  });

  await t.step("awkward text neither runs nor widens a phone's page", async () => {
    await page.setViewportSize({ width: 360, height: 700 });
    const long = failure("x".repeat(300), { log: "y".repeat(3000), worker: 1, start: 1 });
    await open(report([...stored.tests, awkwardFailure(), long]));
    assert.equal(await page.title(), "4 of 10 tests failed · quarto-smoke");
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  });

  await t.step("2,000 tests are all there, failures first, and can be filtered", async () => {
    await open(report(Array.from({ length: 2000 }, (_, n) => {
      const make = n === 1999 ? failure : result;
      return make(`docs/${n}.qmd`, { shard: 1 + n % 20, worker: 1, start: Math.floor(n / 20) });
    })));
    const names = await shown();
    assert.deepEqual([names.length, names[0]], [2000, "docs/1999.qmd (html)"]);
    assert.equal(await page.locator(".bar[tabindex='0']").count(), 1);
    await page.fill("#filter", "/1234.");
    assert.deepEqual(await shown(), ["docs/1234.qmd (html)"]);
  });

  assert.deepEqual(errors, []);
  assert.deepEqual(requests, opened);
});
