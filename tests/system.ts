// What some tests need from the operating system, and Windows or Wine may not offer.
import { scratch } from "./scratch.ts";

const IS_WINDOWS = Deno.build.os === "windows";

function makesLinks() {
  using folder = scratch({ file: "" });
  try {
    Deno.symlinkSync(folder.path("file"), folder.path("link"), { type: "file" });
    return Deno.lstatSync(folder.path("link")).isSymlink;
  } catch {
    return false;
  }
}

const ABILITIES = {
  "make links": () => !IS_WINDOWS || makesLinks(),
  "run shell scripts": () => !IS_WINDOWS,
  "put any character in a file name": () => !IS_WINDOWS,
  "keep names that differ only in case": () => Deno.build.os === "linux",
};

const known = new Map();

/** How a test says what it needs: `ignore: cannot("make links")`. It prints why tests are skipped. */
export function cannot(ability) {
  if (!known.has(ability)) {
    known.set(ability, ABILITIES[ability]());
    if (!known.get(ability)) console.log(`Some tests are skipped: this system cannot ${ability}`);
  }
  return !known.get(ability);
}

/** How many random cases a test tries, if each writes files. Those are slow under Wine. */
export function casesOnDisk(count) {
  return IS_WINDOWS ? Math.ceil(count / 10) : count;
}
