import type { FullDocument, SourceLine } from "../../../document/includes.ts";

/** The error that knitr, Jupyter, Typst or LaTeX reported. */
export interface Cause {
  message: string;
  detail?: string;
  /** The line to blame, if the document's lines show it. */
  locate(source: FullDocument): SourceLine | undefined;
}

/** What a message has in quotes, which is often the name at fault. */
export function quotedIn(message: string): string[] {
  return [...message.matchAll(/['"`‘]([^'"`’\n]+)['"`’]/g)].map(([, name]) => name);
}
