import { join } from "node:path";
import { globSync } from "tinyglobby";
import { isMapping, type Mapping, valueAt } from "../base/plain_data.ts";
import { remembered } from "../base/remembered.ts";
import { writerOf } from "./formats.ts";
import { type Layer, readLayer } from "./layers.ts";

/** What the installed extension `name` (or `owner/name`) contributes under `key`. */
export function contributionOf(dir: string, name: string, key: string): Layer | undefined {
  const [found] = globSync(["*/_extension.{yml,yaml}", "*/*/_extension.{yml,yaml}"], {
    cwd: join(dir, "_extensions"),
    expandDirectories: false,
  }).filter((path) => `/${path}`.includes(`/${name}/_extension.`)).sort();
  if (!found) return undefined;
  const layer = readLayer(dir, join(dir, "_extensions", found));
  const data = valueAt(layer.data, "contributes", key);
  if (!isMapping(data)) return undefined;
  return {
    file: layer.file,
    data: data as Mapping,
    lineOf: (path) => layer.lineOf(["contributes", key, ...path]),
  };
}

/** Finds what a format such as `acm-html` gets from its extension, weakest first. */
export function formatDefaultsReader(dir: string): (format: string) => Mapping[] {
  return remembered((format) => {
    const writer = writerOf(format);
    const end = format.lastIndexOf(`-${writer}`);
    const formats = end > 0 ? contributionOf(dir, format.slice(0, end), "formats") : undefined;
    return ["common", writer].map((key) => valueAt(formats?.data, key)).filter(isMapping);
  });
}
