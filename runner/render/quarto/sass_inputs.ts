// Runs in a warm worker, so it imports no package.
import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { kindOf } from "../../base/paths.ts";
import { remembered } from "../../base/remembered.ts";
import { digest } from "../cache/store.ts";

const STRING = /"([^"\n]*)"|'([^'\n]*)'/.source;
const IGNORED = /\/\/.*|\/\*[^]*?\*\/|url\([^)]*\)/.source;
/** Also in a comment: a name too many costs a look, and one too few would be a stale theme. */
const LOADING_RULE = new RegExp(`@(?:import|use|forward)(?=((?:${STRING}|${IGNORED}|[^;])*))`, "g");
const TOKEN = new RegExp(`${STRING}|${IGNORED}`, "g");
const NO_FILE = /^(?:sass:|https?:|\/\/|$)/;

function namesLoadedBy(text: string): string[] {
  return [...text.matchAll(LOADING_RULE)].flatMap(([, rule]) => [...rule.matchAll(TOKEN)])
    .map(([, double, single]) => double ?? single ?? "").filter((name) => !NO_FILE.test(name));
}

/**
 * A digest of a Sass file and of all that it could load, wherever that lies. Absent if that cannot
 * be told: with a computed or escaped name, or the indented syntax, whose names have no quotes.
 */
export function digestOfSass(file: string, loadPaths: string[]): string | undefined {
  const entriesOf = remembered((folder) => kindOf(folder) === "folder" ? readdirSync(folder) : []);
  const digests = new Map<string, string>();
  let isKnown = true;

  /** For "a": a.scss, _a.import.scss, a/_index.scss and the like, in any case. */
  function filesFor(path: string): string[] {
    const [folder, stem] = [dirname(path), basename(path).toLowerCase().replace(/^_/, "")];
    return entriesOf(folder).filter((name) =>
      `${name.toLowerCase().replace(/^_/, "")}.`.startsWith(`${stem}.`)
    ).sort().map((name) => join(folder, name)).flatMap((found) =>
      kindOf(found) === "folder"
        ? filesFor(join(found, "index"))
        : /\.(?:scss|sass|css)$/i.test(found) && kindOf(found)
        ? found
        : []
    );
  }

  function visit(path: string): string {
    if (digests.has(path)) return digests.get(path)!;
    const text = readFileSync(path, "utf8");
    digests.set(path, digest(text));
    const names = namesLoadedBy(text);
    isKnown &&= !/\.sass$/i.test(path) && !/load[-_]css/.test(text) &&
      !names.some((name) => /^(?:file|pkg):|[\\%?#]/.test(name));
    const loaded = names.map((name) =>
      [dirname(path), ...loadPaths].map((folder) =>
        filesFor(resolve(folder, name)).map((found) => [basename(found), visit(found)])
      )
    );
    digests.set(path, digest(JSON.stringify([digests.get(path), loaded])));
    return digests.get(path)!;
  }

  try {
    const whole = visit(resolve(file));
    return isKnown ? whole : undefined;
  } catch {
    // It is for Sass to say what cannot be read.
    return undefined;
  }
}
