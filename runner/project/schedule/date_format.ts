export interface Day {
  year: number;
  month: number;
  day: number;
}

/** Takes three numbers in the order that `order` gives, such as "mdy". */
export function dayFrom(numbers: string[], order: string): Day {
  const [year, month, day] = [..."ymd"].map((field) => numbers[order.indexOf(field)]);
  return { year: Number(year.length === 2 ? `20${year}` : year), month: +month, day: +day };
}

function fieldOrder(format: string): string {
  return (format.match(/y+|M+|d+/g) ?? []).map((token) => token[0].toLowerCase()).join("");
}

/** Follows the order of the extension's `date-format`, and forgives other separators and missing zeros. */
export function formattedDay(text: string, format: string): Day | undefined {
  const order = fieldOrder(format);
  if ([...order].sort().join("") !== "dmy") return undefined;
  // Under a year-first format, 03/04/26 is not the year 2003.
  const year = order[0] === "y" && format.includes("yyyy") ? "(\\d{4})" : "(\\d{4}|\\d\\d)";
  const fields = [...order].map((field) => field === "y" ? year : "(\\d\\d?)");
  const between = /^[yMd]+$/.test(format) ? "" : "\\D{1,2}";
  const match = new RegExp(`^${fields.join(between)}\\D?$`).exec(text);
  return match ? dayFrom(match.slice(1), order) : undefined;
}

/** Spells a day in a `date-format`. */
export function formatDay({ year, month, day }: Day, format: string): string {
  return format.replace(/y+|M+|d+/g, (token) => {
    const value = token[0] === "M" ? month : token[0] === "d" ? day : year;
    return `${token === "yy" ? value % 100 : value}`.padStart(token.length, "0");
  });
}

/** Whether `text` matches `format` exactly, as the extension requires. */
export function fitsFormat(text: string, format: string): boolean {
  const shapes: Record<string, string> = { yyyy: "(\\d{4}|\\d\\d)", M: "\\d\\d?", d: "\\d\\d?" };
  const pattern = format.replace(
    /y+|M+|d+|\W/g,
    (token) => shapes[token] ?? (/\w/.test(token) ? `\\d{${token.length}}` : `\\${token}`),
  );
  return new RegExp(`^${pattern}$`).test(text);
}
