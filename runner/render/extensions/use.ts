import { join } from "node:path";
import { readText } from "../../base/text_file.ts";
import { stringsIn } from "../../project/layers.ts";
import { contributed, type Extension } from "../../project/repository_extensions.ts";

/** The parts of a source in which it can ask for an extension. */
export interface ExtensionRequests {
  /** Its YAML and its cells' options. */
  settings?: string;
  /** The names of the shortcodes that it calls. */
  shortcodes?: string[];
}

function hasWord(text: string, word: string): boolean {
  return text.includes(word) &&
    new RegExp(String.raw`(?<![\w-])${RegExp.escape(word)}(?!\w)`).test(text);
}

/** The Lua of an extension's shortcodes. Throws if that or its manifest cannot be read. */
export function shortcodeFilesOf(extension: Extension): string[] {
  return stringsIn(contributed(extension, "shortcodes"))
    .map((file) => readText(join(extension.folder, file)));
}

/** Whether a source names an extension, or calls a shortcode that its `lua` may define. */
export function asksFor(source: ExtensionRequests, name: string, lua: () => string[]): boolean {
  const { settings = "", shortcodes = [] } = source;
  return hasWord(settings, name) ||
    shortcodes.some((called) => lua().some((text) => hasWord(text, called)));
}
