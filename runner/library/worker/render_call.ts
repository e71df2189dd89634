import { profileNames } from "../../project/profiles.ts";
/** What the arguments of `quarto render` ask for. */
export interface RenderCall {
  /** A document, or a project's folder. */
  input: string;
  format?: string;
  /** There are no other arguments, so a warm worker or embedded Pandoc can render it. */
  isPlain: boolean;
}

function splitAtEquals(args: string[]): string[] {
  return args.flatMap((arg) => /^(--to|--profile)=(.*)/.exec(arg)?.slice(1) ?? arg);
}

export function profilesIn(args: string[], env: Record<string, string>): string[] {
  const words = splitAtEquals(args);
  const at = words.indexOf("--profile");
  return profileNames(at === -1 ? env.QUARTO_PROFILE : words[at + 1]);
}

export function renderCall(args: string[]): RenderCall {
  const words = splitAtEquals(args);
  const input = words.length > 0 && !words[0].startsWith("-") ? words.shift()! : ".";
  const at = words.findIndex((word) => word === "--to" || word === "-t");
  const format = at === -1 ? undefined : words.splice(at, 2)[1];
  return { input, format, isPlain: words.length === 0 && !/,|^all$/.test(format ?? "") };
}
