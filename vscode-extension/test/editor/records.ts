/** Made-up records for the tests in VS Code. */

export function lines(...fields: string[]): string {
  return fields.map((field) => `${field}\n`).join("");
}

export const PRINT = lines(
  "0100 300000014",
  "0500 Abxz",
  "1100 1962",
  "1500 /1ger",
  "2010 3000-0017*",
  "4000 Seewind : Blätter für Küste und Hafen",
  "4030 Kiel : Fördeverlag",
  "4241 Beilage zu$n1962-1976!300000030!",
);
export const ONLINE = lines("0100 300000022", "0500 Obxz", "2010 3000-0025*", "4000 Seewind online");
export const PARENT = lines("0100 300000030", "0500 Abxz", "4000 Fördebote", "4242 Supplement!300000014!");
export const BOOK = lines("0100 300000049", "0500 Oau", "1500 ger", "3000 Muster, Erika$BVerfasserIn$4aut", "4000 Seewind");
export const FAULTY = lines(
  "0100 300000057",
  "0500 Abxz",
  "0503 Band$bcr",
  "1100 1971",
  "1500 /1ger",
  "1700 /1XA-DE",
  "2010 3000-0034*",
  "3110 Hafenverein Kiel$BHerausgebendes Organ$4isb",
  "4000 Leuchtfeuer : Nachrichten für die Schifffahrt",
  "4030 Kiel : Fördeverlag",
  "4241 Beilage zu!300000030!",
);
