import type { Store } from "../../render/cache/store.ts";
import type { PageProgress } from "../../model/events.ts";
import type { Rendered, RenderRequest } from "../../render/renderer.ts";
import type { Run } from "../run.ts";
import type { SiteInSandbox } from "./sources.ts";
import type { Steps } from "./steps.ts";

/** A site in its sandbox, and the means to render it. */
export interface Job extends SiteInSandbox {
  run: Run;
  steps: Steps;
  store: Store;
  /** The request for the whole project. */
  request: RenderRequest;
  render(request: RenderRequest): Promise<Rendered>;
  onPage(page: PageProgress): void;
}
