import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { parse, stringify } from "yaml";
import { isMapping } from "../../../runner/base/plain_data.ts";
import { scratch } from "../../scratch.ts";

export function page(title, front = "", body = "Text.") {
  return `---\ntitle: ${title}\n${front && `${front}\n`}---\n\n${body}\n`;
}

/** Mappings are merged, and lists are joined. */
function merged(old, added) {
  if (Array.isArray(old)) return old.concat(added);
  if (!isMapping(old)) return added;
  const entries = Object.entries(added).map(([key, value]) => [key, merged(old[key], value)]);
  return { ...old, ...Object.fromEntries(entries) };
}

/** A temporary project, and what its owner can do to it. An edit that changes nothing fails. */
export function editableSite() {
  const site = scratch();
  const has = (file) => existsSync(site.path(file));
  const edit = (file, from, to) => {
    const before = site.read(file);
    const after = before.replace(from, to);
    assert.notEqual(after, before, `${file} has no ${from}`);
    site.write(file, after);
  };
  const merge = (data, file = "_quarto.yml") =>
    site.write(file, stringify(merged(has(file) ? parse(site.read(file)) : {}, data)));
  return {
    ...site,
    edit,
    merge,
    /** Adds `value` at a key such as "website.drafts". */
    set: (key, value, file) =>
      merge(key.split(".").reduceRight((inner, name) => ({ [name]: inner }), value), file),
    /** Takes out such a key, and returns its value. */
    take(key, file = "_quarto.yml") {
      const names = key.split(".");
      const data = parse(site.read(file));
      const holder = names.slice(0, -1).reduce((inner, name) => inner[name], data);
      const { [names.at(-1)]: value } = holder;
      assert.notEqual(value, undefined, `${file} has no ${key}`);
      delete holder[names.at(-1)];
      site.write(file, stringify(data));
      return value;
    },
    /** Adds a line to the top of a page's front matter. */
    front: (file, line) => edit(file, "---\n", `---\n${line}\n`),
    append: (file, text) => site.write(file, site.read(file) + text),
    remove: (file) => Deno.removeSync(site.path(file), { recursive: true }),
    rename(from, to) {
      Deno.mkdirSync(dirname(site.path(to)), { recursive: true });
      Deno.renameSync(site.path(from), site.path(to));
    },
  };
}
