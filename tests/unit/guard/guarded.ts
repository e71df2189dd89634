import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { guardCommand } from "../../../runner/cli/guard_command.ts";
import { toPosix } from "../../../runner/base/paths.ts";
import { scratch } from "../../scratch.ts";
import { page, settings } from "../site/small_site.ts";
import { brief, NOW } from "../site/sites.ts";

/** Runs the command in this process. `said` has what it removed, `found` what it then found. */
export async function guard(site, { env = {}, now = NOW, ...flags } = {}) {
  const printed = { out: "", err: "" };
  const code = await guardCommand(".", { reporter: [{ name: "json" }], ...flags }, {
    cwd: site.dir,
    env,
    os: Deno.build.os,
    now: () => new Date(now),
    out: (text) => void (printed.out += text),
    err: (text) => void (printed.err += text),
  });
  const findings = printed.out.startsWith("{") ? JSON.parse(printed.out).tests[0].findings : [];
  return { code, said: printed.err, findings, found: brief(findings) };
}

/** The variables that Quarto gives a post-render step after a whole render. */
export function afterRender(site, more = {}) {
  return { QUARTO_PROJECT_OUTPUT_DIR: site.path("_site"), QUARTO_PROJECT_RENDER_ALL: "1", ...more };
}

/** Every file's bytes and every link's target, by path, less what the guard keeps in `.quarto`. */
export function contents(dir) {
  return Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true }).flatMap(({ parentPath, name }) => {
      const path = join(parentPath, name);
      const stats = lstatSync(path);
      if (stats.isDirectory() || relative(dir, path).includes(".quarto")) return [];
      const content = stats.isSymbolicLink() ? readlinkSync(path) : readFileSync(path, "latin1");
      return [[toPosix(relative(dir, path)), content]];
    }),
  );
}

/** The paths that have gone since `before`, and those that have changed or are new. */
export function changes(before, dir) {
  const after = contents(dir);
  return {
    gone: Object.keys(before).filter((path) => !(path in after)).sort(),
    edited: Object.keys(after).filter((path) => after[path] !== before[path]).sort(),
  };
}

export const UNCHANGED = { gone: [], edited: [] };

export const EMPTY_PAGE = '<!DOCTYPE html>\n<html lang="en"></html>';
export const draft = (more = "", text = "") => `---\ndraft: true\n${more}\n---\n\n${text}\n`;
export const inBoth = (path, text = path) => ({ [path]: text, [`_site/${path}`]: text });

/** A rendered website with a home page, a draft deck and `files`. `home` and `deck` are HTML. */
export function siteWithDeck({ home = "", deck = "", config = "" }, files = {}) {
  return scratch({
    ...settings(`website: { search: false }\n${config}`),
    ...page("index", "Words.", home),
    ...page("deck", draft("format: revealjs"), deck),
    ...files,
  });
}
