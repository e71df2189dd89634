import assert from "node:assert/strict";
import { mayBeOnceOnly } from "../../../runner/render/quarto/once_only.ts";

Deno.test("only a known warning, from a known release, lets a worker live on", () => {
  const link = { level: 30, levelName: "WARN", msg: "Unable to resolve link target: a.qmd" };
  assert.equal(mayBeOnceOnly(link, "1.9.38"), false);
  assert.equal(mayBeOnceOnly({ ...link, level: 20, msg: "Anything" }, undefined), false);
  assert.equal(mayBeOnceOnly(link, "1.10.1"), false);
  assert.equal(mayBeOnceOnly(link, "1.11.1"), true);
  assert.equal(mayBeOnceOnly(link, undefined), true);
  assert.equal(mayBeOnceOnly({ ...link, level: 40 }, "1.9.38"), true);
  assert.equal(mayBeOnceOnly({ ...link, msg: "Unknown repo action 'x'" }, "1.9.38"), true);
});
