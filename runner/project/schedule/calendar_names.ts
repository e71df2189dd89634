import { remembered } from "../../base/remembered.ts";

type Unit = "month" | "weekday";

const ENGLISH = {
  month: "january february march april may june july august september october november december",
  weekday: "monday tuesday wednesday thursday friday saturday sunday",
};

/** In lower case, with no accents and no full stop: people type `fevr` for `févr.`. */
function plain(word: string): string {
  return word.normalize("NFD").replace(/[\p{M}.]/gu, "").toLowerCase();
}

/** Every form that a language has for each month, or each weekday from Monday. */
function namesOf(unit: Unit, lang: string): string[][] {
  // In many languages, a month's name changes its form when it follows a day's number.
  const formats = ["long", "short"].flatMap((length) =>
    [{}, { day: "numeric" }].map((beside) =>
      new Intl.DateTimeFormat(
        lang,
        {
          [unit]: length,
          ...beside,
          timeZone: "UTC",
          calendar: "gregory",
        } as Intl.DateTimeFormatOptions,
      )
    )
  );
  return ENGLISH[unit].split(" ").map((_, index) => {
    const date = unit === "month" ? Date.UTC(2024, index) : Date.UTC(2024, 0, index + 1);
    return formats.flatMap((format) => format.formatToParts(date))
      .filter(({ type }) => type === unit).map(({ value }) => plain(value));
  });
}

const namesIn = remembered((lang): Record<Unit, string[][]> | undefined => {
  try {
    // For a language that it lacks, Intl would answer in the machine's own.
    if (Intl.DateTimeFormat.supportedLocalesOf(lang).length === 0) return undefined;
    return { month: namesOf("month", lang), weekday: namesOf("weekday", lang) };
  } catch {
    return undefined;
  }
});

/** The month or weekday that `written` names in English or in `lang`, from 1 for January or Monday. */
export function numberNamed(unit: Unit, written: string, lang?: string): number | undefined {
  const word = plain(written);
  const only = (names: string[][], fits: (name: string) => boolean): number | undefined => {
    const found = names.flatMap((forms, index) => forms.some(fits) ? [index + 1] : []);
    return found.length === 1 ? found[0] : undefined;
  };
  const begins = (name: string): boolean => word.length >= 3 && name.startsWith(word);
  const own = lang ? namesIn(lang.replace("_", "-"))?.[unit] ?? [] : [];
  const english = ENGLISH[unit].split(" ").map((name) => [name]);
  return only(own, (name) => name === word) ?? only(english, begins) ?? only(own, begins);
}

export function englishName(unit: Unit, number: number): string {
  return ENGLISH[unit].split(" ")[number - 1]?.replace(/^./, (first) => first.toUpperCase()) ?? "?";
}
