/** This glances at a text, so that prose and `requirements.txt` never start Python. The server decides. */

// Before an 8-bit download is read in its encoding, its ƒ looks like one of the other signs.
const TELLING_LINE =
  /^\uFEFF?(?:SET: .*\b(?:PPN|IDN): |(?:0100|0500|4000|42[45]\d) \S|005 T|[012]\d\d[A-Z@](?:\/\d{2,3})? [$ƒ\uFFFDŸÄÆ])/m;

export function mayHoldRecords(text: string): boolean {
  return TELLING_LINE.test(text);
}
