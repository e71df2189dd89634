import { createHash } from "node:crypto";
import { UserError } from "../base/errors.ts";
import type { Shard } from "../model/report.ts";
import type { Test } from "../model/test.ts";
import { planBuckets } from "./buckets.ts";
import { portableName } from "./order.ts";
import type { Timings } from "./timing_file.ts";

export type ShardNumber = Pick<Shard, "index" | "count">;

const MOST_SHARDS = 10_000;

/** Reads the `I/N` of `--shard`. */
export function parseShard(text: string): ShardNumber {
  const badShard = (why: string): UserError =>
    new UserError(`Cannot use --shard=${text}: ${why}`, {
      fix: "Write --shard=I/N, such as --shard=2/4 for the second of four.",
    });
  const match = /^(\d+)\s*\/\s*(\d+)$/.exec(text.trim());
  if (!match) throw badShard("it is not two whole numbers with a slash between them");
  const index = Number(match[1]);
  const count = Number(match[2]);
  if (count < 1 || count > MOST_SHARDS) throw badShard(`there can be 1 to ${MOST_SHARDS} shards`);
  if (index < 1 || index > count) throw badShard(`the shards are numbered from 1 to ${count}`);
  return { index, count };
}

/** Differs whenever two machines disagree on which tests exist or on who runs which. */
function fingerprintOf(tests: readonly Test[], plan: string[][], count: number): string {
  const names = tests.map((test) => portableName(test.name)).sort();
  const buckets = plan.map((files) => files.map(portableName).sort());
  const text = JSON.stringify([count, buckets, names]);
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

/** One shard's tests, which are none when there are more shards than files, and its record. */
export function selectShard(
  tests: readonly Test[],
  timings: Timings,
  { index, count }: ShardNumber,
): { tests: Test[]; shard: Shard } {
  const plan = planBuckets(tests, timings, count).buckets.map((bucket) => bucket.files);
  const files = plan[index - 1] ?? [];
  const chosen = new Set(files);
  return {
    tests: tests.filter((test) => chosen.has(test.file)),
    shard: { index, count, fingerprint: fingerprintOf(tests, plan, count), files, plan },
  };
}
