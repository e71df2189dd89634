import assert from "node:assert/strict";
import { RULES } from "../../../runner/verify/site/rules/table.ts";
import { SCHEDULE_FAULTS } from "../../smoke/advice/schedule_faults.ts";
import { HIDING, PUBLISHING } from "../../smoke/advice/sites/all.ts";

Deno.test("every rule has a row in tests/smoke/advice that follows its fix", () => {
  const rows = [...[...HIDING, ...PUBLISHING].flatMap(({ rows }) => rows), ...SCHEDULE_FAULTS];
  const proved = new Set(rows.flatMap(({ rule }) => rule));
  assert.deepEqual([...proved].sort(), Object.keys(RULES).sort());
});
