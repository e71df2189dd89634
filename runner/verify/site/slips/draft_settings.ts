import { valueAt } from "../../../base/plain_data.ts";
import { draftModeOf } from "../../../project/drafts.ts";
import { dotted, keysNamed } from "../../../project/stray_settings.ts";
import type { Inspection } from "../inspection.ts";
import type { Violation } from "../rule.ts";

const RULE = "draft-setting-ignored";
/** From the mode that shows least to the one that shows most. */
const MODES = ["gone", "unlinked", "visible"];

function modeFaults({ site: { config, pages } }: Inspection): Violation[] {
  const mode = draftModeOf(config);
  const hasDrafts = [...pages.values()].some(({ draft }) => draft);
  return config.layers.flatMap(({ data, file, lineOf }) =>
    keysNamed(/^draft[-_]?mode$/i, data).flatMap((path) => {
      const key = dotted(path);
      const value = String(valueAt(data, ...path));
      if (/^(website|site|book)\.draft-mode$/.test(key)) return [];
      // Pages inherit these and obey them. Only links and indexes use the site's mode.
      const isInherited = /^(format\.[^.]+\.)?draft-mode$/.test(key);
      if (isInherited && (value === "visible") === (mode === "visible")) return [];
      return [{
        rule: RULE,
        id: "misplaced-mode",
        subject: key,
        message: `Quarto does not take the site's draft mode from \`${key}\`, so it is "${mode}"`,
        fix: "Move it to `website.draft-mode`.",
        isMinor: !hasDrafts || !MODES.slice(0, MODES.indexOf(mode)).includes(value),
        page: file,
        file,
        line: lineOf(path),
      }];
    })
  );
}

function pluralFaults({ published }: Inspection): Violation[] {
  return published.filter(({ document, draft }) => document.data.drafts === true && !draft)
    .map(({ document, source }) => ({
      rule: RULE,
      id: "plural",
      subject: "drafts",
      message: "It is published, because Quarto does not know `drafts: true`",
      fix: "Write `draft: true`.",
      page: source,
      file: source,
      line: document.lineOf(["drafts"]),
    }));
}

/**
 * Settings about drafts that Quarto ignores. A misplaced draft list still counts as marking
 * drafts.
 */
export function draftSettingFaults(inspection: Inspection): Violation[] {
  return [...modeFaults(inspection), ...pluralFaults(inspection)];
}
