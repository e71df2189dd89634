import { UserError } from "../../base/errors.ts";
import { count } from "../../base/phrases.ts";
import { asList } from "../../base/plain_data.ts";

/** Takes the pictures of one output. */
export interface Camera {
  /** What the output consists of, and how many. Absent when it is one picture. */
  parts?: { kind: "slide" | "page"; total: number };
  /** The system, where pictures differ from one to another. */
  system?: string;
  /** A PNG of the part with this number. If it equals `known`, it is not taken a second time. */
  take(number: number, known: Uint8Array | undefined): Promise<Uint8Array>;
}

/** The numbers of the parts to take: those that are asked for, else all. */
export function chosenParts({ parts }: Camera, asked: number | number[] | undefined): number[] {
  if (!parts) return [1];
  if (asked === undefined) return Array.from({ length: parts.total }, (_, index) => index + 1);
  const absent = asList(asked).find((number) => number > parts.total);
  if (!absent) return [...new Set(asList(asked))];
  throw new UserError(
    `There is no ${parts.kind} ${absent}: the output has ${count(parts.total, parts.kind)}`,
  );
}
