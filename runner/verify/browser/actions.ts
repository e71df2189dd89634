import type { Problem } from "../check.ts";
import { itemsOf } from "../values.ts";
import { select } from "./elements.ts";
import type { View } from "./view.ts";
import { firstLine, type Visit } from "./visit.ts";

/** The page has settled, so this only allows for an animation on a slow machine. */
const CLICK_MS = 10_000;

async function click(selector: string, { page, path }: Visit): Promise<string | undefined> {
  if ((await select(page, selector)).length === 0) return `nothing in ${path} matches it`;
  const shown = page.locator(`css=${selector}`).filter({ visible: true });
  if (await shown.count() === 0) return "what it matches is not visible";
  try {
    await shown.first().click({ timeout: CLICK_MS });
  } catch (error) {
    const cover = /(<.*?>).* intercepts pointer events/.exec(String(error))?.[1];
    return cover ? `${cover} covers it` : firstLine(error);
  }
}

function press(key: string, { page }: Visit): Promise<string | undefined> {
  const unknown = (): string => "keys have names such as ArrowRight, Enter, f and Shift+Tab";
  return page.keyboard.press(key).then(() => undefined, unknown);
}

/** Clicks, then presses keys, and lets the page settle after each. Stops at one that cannot be done. */
export async function act(view: View, visit: Visit): Promise<Problem[]> {
  for (const [verb, perform] of [["click", click], ["press", press]] as const) {
    for (const { item, path } of itemsOf(view[verb], [verb])) {
      const why = await perform(item, visit);
      if (why) {
        return [{
          id: `cannot-${verb}`,
          subject: item,
          path,
          message: `Cannot ${verb} "${item}": ${why}`,
        }];
      }
      await visit.settle();
    }
  }
  return [];
}
