import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { guardCommand } from "../../../runner/cli/guard_command.ts";
import { toPosix } from "../../../runner/base/paths.ts";
import { brief, NOW } from "../site/sites.ts";

/** Runs the command in this process. `said` has what it removed, `found` what it then found. */
export async function guard(site, { env = {}, ...flags } = {}) {
  const printed = { out: "", err: "" };
  const code = await guardCommand(".", { reporter: [{ name: "json" }], ...flags }, {
    cwd: site.dir,
    env,
    os: Deno.build.os,
    now: () => new Date(NOW),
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

/** Every file's bytes and every link's target, by path. */
export function contents(dir) {
  return Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true }).flatMap(({ parentPath, name }) => {
      const path = join(parentPath, name);
      const stats = lstatSync(path);
      if (stats.isDirectory()) return [];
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
