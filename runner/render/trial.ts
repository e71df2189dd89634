import { stringify } from "yaml";
import type { CodeExecution } from "../project/execution.ts";
import { executeOption, needsTex, writerOf } from "../project/formats.ts";

/** A minimal document that needs the same tools as a test's document. */
export interface TrialDocument {
  text: string;
  format: string;
  params?: Record<string, unknown>;
  /** Such as "a minimal knitr document". */
  title: string;
}

const PDF_ENGINES =
  /^(?:(?:pdf|lua|xe)latex|latexmk|tectonic|context|wkhtmltopdf|weasyprint|pagedjs-cli|prince)$/;
/** Cells that need a program or a package of their own, beyond the engine. */
const KNITR_LANGUAGES = ["r", "python", "julia", "bash", "sh"];
const DIAGRAMS: Record<string, string> = { mermaid: "graph LR\n  A", dot: "graph { a }" };

/** Each kind needs other programs: TeX, Typst, Sass, or Pandoc alone. */
function kindOfFormat(format: string): string {
  const writer = writerOf(format);
  if (needsTex(format)) return "pdf";
  if (/^(?:html[45]?|revealjs|dashboard)$/.test(writer)) return "html";
  return writer === "typst" ? writer : "plain";
}

function cell(language: string): string {
  const code = DIAGRAMS[language] ?? (language.endsWith("sh") ? "true" : "1");
  return `\`\`\`{${language}}\n${code}\n\`\`\`\n`;
}

export function trialFor(
  execution: CodeExecution,
  format: string,
  hasParams: boolean,
): TrialDocument {
  const { engine, kernel, runs, metadata } = execution;
  const kind = kindOfFormat(format);
  const pdfEngine = String(metadata["pdf-engine"]);
  const options = {
    title: "Trial",
    ...runs ? { engine, jupyter: kernel } : {},
    ...runs && executeOption(execution, "cache") === true ? { execute: { cache: true } } : {},
    ...kind === "pdf"
      ? {
        "pdf-engine": PDF_ENGINES.test(pdfEngine) ? pdfEngine : undefined,
        "latex-auto-install": metadata["latex-auto-install"] !== false,
      }
      : {},
  };
  const languages = execution.languages.toSorted().filter((language) =>
    // Outside HTML, a browser draws the diagrams.
    language in DIAGRAMS
      ? kind === "pdf" || kind === "typst"
      : runs && language !== "ojs" && (engine !== "knitr" || KNITR_LANGUAGES.includes(language))
  );
  const named = runs && kernel ? ` with the kernel "${kernel}"` : "";
  return {
    text: [`---\n${stringify(options)}---\n`, "Text.\n", ...languages.map(cell)].join("\n"),
    format: kind,
    // Jupyter needs papermill for these, and knitr nothing more.
    params: hasParams && engine === "jupyter" ? { trial: 1 } : undefined,
    title: `a minimal ${runs ? `${engine} ` : ""}document${named}${
      kind === "plain" ? "" : ` in ${kind}`
    }`,
  };
}
