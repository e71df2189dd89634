import { readText } from "../../../base/text_file.ts";
import { openArchive } from "../../archive.ts";
import { pdfText } from "../../pdf.ts";

const MEDIA =
  /\.(png|jpe?g|gif|webp|avif|ico|bmp|tiff?|heic|eps|mp[34]|m4[av]|mov|webm|ogg|wav|woff2?|[ot]tf|eot|wasm|gz|tgz|bz2|xz|7z|rds|rda|rdata|parquet|feather|sqlite|dta|sav|xls|doc|ppt|map|css)$/i;
const ARCHIVE = /\.(docx|pptx|xlsx|odt|odp|epub|zip)$/i;
const TEXT_ENTRY = /\.(xml|x?html|\w{0,2}md|txt|ipynb|tex)$/i;

/** Whether a file can hold a draft's sentences. */
export function mayHoldProse(path: string): boolean {
  return !MEDIA.test(path) && !/_files\/libs\//.test(path);
}

/** Takes off JSON's escapes and XML's tags, which would join or split words. */
function plain(text: string): string {
  return text
    .replace(
      /\\u([\da-f]{4})|\\[nrt]/gi,
      (_, hex) => hex ? String.fromCharCode(parseInt(hex, 16)) : " ",
    )
    .replace(/<\/?(?:w:[rt]|a:[rt])(?:Pr)?\b[^<>]*>/g, "")
    .replace(/<\/?[a-z][^<>]{0,2000}>|&#?\w{2,8};/gi, " ");
}

/** The words of a text file, an office file, a zip archive or a PDF; of a page, less its scripts. */
export async function textOfFile(path: string, { isPage = false } = {}): Promise<string> {
  if (isPage) return plain(readText(path).replace(/<(script|style|nav)\b[^]*?<\/\1>/g, " "));
  if (/\.pdf$/i.test(path)) return (await pdfText(path)).normalize("NFKC");
  if (!ARCHIVE.test(path)) return plain(readText(path));
  const archive = await openArchive(path);
  return archive.entries.filter((entry) => TEXT_ENTRY.test(entry))
    .map((entry) => plain(archive.read(entry).text)).join("\n");
}
