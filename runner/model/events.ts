import type { Report, TestResult } from "./report.ts";

/** The page that a project's render has come to. */
export interface PageProgress {
  source: string;
  /** 1-based. */
  number: number;
  total: number;
}

/** The runner emits these, in this order, and reporters only listen. */
export type RunEvent =
  | { type: "start"; tests: number; summary: string }
  | { type: "test-start"; name: string; worker: number }
  | { type: "page"; name: string; page: PageProgress }
  | { type: "test-end"; result: TestResult }
  | { type: "note"; message: string }
  | { type: "end"; report: Report };

export type Reporter = (event: RunEvent) => void;
