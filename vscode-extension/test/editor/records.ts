/** Made-up records for the tests in VS Code. */

export const PRINT = [
  "0100 300000014",
  "0500 Abxz",
  "1100 1962",
  "1500 /1ger",
  "2010 3000-0017*",
  "4000 Seewind : Blätter für Küste und Hafen",
  "4030 Kiel : Fördeverlag",
  "4241 Beilage zu$n1962-1976!300000030!",
  "",
].join("\n");
export const ONLINE = "0100 300000022\n0500 Obxz\n2010 3000-0025*\n4000 Seewind online\n";
export const PARENT = "0100 300000030\n0500 Abxz\n4000 Fördebote\n4242 Supplement!300000014!\n";
