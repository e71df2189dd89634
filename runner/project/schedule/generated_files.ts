import { posix } from "node:path";
import { isMapping, type Mapping } from "../../base/plain_data.ts";
import { autonavSidebar, groupingLabel, groupKey, labelOf, type Listed } from "./autonav.ts";
import { stateOf } from "./doc_state.ts";
import type { Schedule, ScheduledDoc } from "./schedule.ts";

export const DRAFT_LIST = "draft-list.yml";
export const SIDEBAR_CONTENTS = "sidebar-contents.yml";

/** A generated file's path, relative to the project. */
export function generatedPath(schedule: Schedule, name: string): string {
  return posix.join(schedule.settings.filesDir, name);
}

/** A type names a file, so it must not be a path. */
export function isFileName(type: string): boolean {
  return !/[/\\\p{Cc}]/u.test(type);
}

/**
 * The docs with an href, in the extension's order: a whole list, then the lists inside it.
 * `--apply` writes `./a.html` as `a.qmd`; the extension leaves it as it is.
 */
export function listedDocs(schedule: Schedule): (Listed & { doc: ScheduledDoc })[] {
  const resolveHrefs = schedule.applier === "apply";
  return schedule.docs.toSorted((a, b) => a.list - b.list).flatMap((doc) => {
    const href = resolveHrefs && doc.target.kind === "page" ? doc.target.onDisk : doc.href;
    return href ? [{ href, fields: doc.fields, doc }] : [];
  });
}

/** The schedule for templates, in which every doc says whether it is a draft. */
function templateData(schedule: Schedule, time: number, profiles: string[]): unknown {
  const docs = new Map<Mapping, ScheduledDoc>(schedule.docs.map((doc) => [doc.fields, doc]));
  const copy = (value: unknown): unknown => {
    if (Array.isArray(value)) return value.map(copy);
    if (!isMapping(value)) return value;
    const doc = docs.get(value);
    return {
      ...Object.fromEntries(Object.entries(value).map(([key, child]) => [key, copy(child)])),
      ...(profiles.length > 0 && { projectProfile: profiles.join(",") }),
      ...(doc && { draft: stateOf(doc, time) !== "published" }),
    };
  };
  const { tree, settings } = schedule;
  return copy(tree.docs ?? tree.schedule ?? tree[settings.docsKey] ?? []);
}

/** What scheduled-docs writes before a render at `time`: data, by path relative to the project. */
export function generatedFiles(
  schedule: Schedule,
  time: number,
  profiles: string[] = [],
): Map<string, unknown> {
  const files = new Map<string, unknown>();
  const add = (name: string, data: unknown): unknown =>
    files.set(generatedPath(schedule, name), data);
  const docs = listedDocs(schedule);
  const hidden = docs.filter(({ doc }) => stateOf(doc, time) !== "published");
  add(DRAFT_LIST, { website: { drafts: hidden.map(({ href }) => href) } });
  add("schedule.yml", templateData(schedule, time, profiles));
  const label = groupingLabel(schedule.tree);
  const up = schedule.applier === "apply"
    ? posix.relative(`/${schedule.settings.filesDir}`, "/") || "."
    : "..";
  for (const [type, group] of Map.groupBy(docs, ({ fields }) => groupKey(labelOf(fields, label)))) {
    if (!type || !isFileName(type)) continue;
    add(`${type}-listing.yml`, group.map(({ href }) => ({ path: `${up}/${href}` })));
  }
  const sidebar = autonavSidebar(schedule.tree, docs);
  if (sidebar) add(SIDEBAR_CONTENTS, { website: { sidebar } });
  return files;
}
