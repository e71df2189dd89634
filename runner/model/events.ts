import type { Report, TestResult } from "./report.ts";

/** The runner emits these, in this order, and reporters only listen. */
export type RunEvent =
  | { type: "start"; tests: number; summary: string }
  | { type: "test-start"; name: string; worker: number }
  | { type: "test-end"; result: TestResult }
  | { type: "note"; message: string }
  | { type: "end"; report: Report };

export type Reporter = (event: RunEvent) => void;
