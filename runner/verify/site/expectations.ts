import { didYouMean } from "../../base/did_you_mean.ts";
import { UserError } from "../../base/errors.ts";
import { relativePosix } from "../../base/paths.ts";
import type { Output } from "../../model/output.ts";
import type { Page } from "../../project/page.ts";
import type { Site } from "../../project/site.ts";
import { folderOf, pathFrom } from "../../project/site_paths.ts";
import type { SiteRequest } from "./check_site.ts";

/** Pages that a check pins to one side. */
export interface PinnedPages {
  hidden?: string | string[];
  published?: string | string[];
}

/** The site that a document belongs to, and the document's own path in it. */
export function siteOf(output: Output, check: string): { request: SiteRequest; source: string } {
  const { projectDir, profiles, at, now, input } = output;
  if (projectDir === undefined) {
    throw new UserError(`${check} checks a site, but this document is in no project`, {
      fix: "Move the check to a page of a website or book.",
    });
  }
  const source = relativePosix(projectDir, input).normalize();
  // Under `render-project`, `output.log` is of the document, not of the whole project.
  const render = output.isOfProject ? { log: output.log } : output.writtenByProject && { log: [] };
  return { request: { projectDir, profiles, at, now, render }, source };
}

/** The paths that `written` can mean: from the document's folder, else from the project's. */
export function readingsOf(written: string, source: string): string[] {
  return [pathFrom(folderOf(source), written), pathFrom("", written)];
}

export function pageNamed({ pages }: Site, written: string, source: string): Page | undefined {
  return readingsOf(written, source).map((path) => pages.get(path)).find(Boolean);
}

export function noSuchPage({ pages }: Site, written: string): { message: string; fix: string } {
  return {
    message: `"${written}" is no page of this site`,
    fix: didYouMean(written, pages.keys()) ?? "Name the page's source, such as posts/a.qmd.",
  };
}
