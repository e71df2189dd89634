import { remembered } from "../../../base/remembered.ts";
import { readText } from "../../../base/text_file.ts";
import { elementsOf, textAt } from "../../../document/element.ts";
import { decodeUrl } from "../../../project/site_paths.ts";
import type { Inspection } from "../inspection.ts";
import type { OutputPage, Reference } from "../output/page.ts";
import { literally } from "./places.ts";

/** An anchor that its page does not have. */
export interface DeadAnchor {
  name: string;
  page: OutputPage;
}

/** The top of any page, a search for text, and what scripts read: `#category=R`, `#!/route`. */
const NO_ANCHOR = /^(top$|$|!|\/)|=/i;
const SCRIPT = /<script\b[^>]*>[^]*?<\/script>/gi;

/** A deck's fragments are `#/NAME`, `#/NAME/STEP`, or numbers. */
function anchorIn(url: string, { isDeck }: OutputPage): string | undefined {
  const fragment = decodeUrl(/#(.*?)(?::~:|$)/s.exec(url)?.[1] ?? "").normalize();
  const name = isDeck ? fragment.replace(/^\/*([^/?]*).*/s, "$1").replace(/^\d+$/, "") : fragment;
  return NO_ANCHOR.test(name) ? undefined : name;
}

export function deadAnchors(
  { output, pageAt }: Inspection,
): (reference: Reference) => DeadAnchor | undefined {
  const anchorsOf = remembered((path) =>
    new Set(output.pages.get(path)!.anchors.map((anchor) => decodeUrl(anchor).normalize()))
  );
  const scriptsOf = remembered((path) => {
    const scripts = readText(output.files.get(path)!).match(SCRIPT) ?? [];
    // The page has Observable's cells only in Base64.
    const markdown = pageAt(path)?.full.markdown;
    const cells = markdown
      ? elementsOf(markdown, "cell").filter(({ name }) => name === "ojs").map((cell) =>
        textAt(markdown, cell)
      )
      : [];
    return [...scripts, ...cells].join("\n");
  });
  const isMadeByScript = ({ path, version }: OutputPage, name: string): boolean =>
    version
      ? new RegExp(`\\bid["']?\\s*[=:,]\\s*\\\\?["']${literally(name)}\\\\?["']`).test(
        scriptsOf(path),
      )
      : scriptsOf(path) !== "";
  return ({ kind, url, target }) => {
    const page = output.pages.get(target);
    if (kind !== "link" || !page || page.isBlank || page.isRedirect) return undefined;
    const name = anchorIn(url, page);
    const isAlive = name === undefined || anchorsOf(target).has(name) || isMadeByScript(page, name);
    return isAlive ? undefined : { name, page };
  };
}
