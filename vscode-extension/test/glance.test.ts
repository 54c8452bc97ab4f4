import assert from "node:assert/strict";
import { test } from "node:test";

import { mayHoldRecords } from "../src/glance";

const RECORDS = [
  "\uFEFFSET: S2 [3] TTL: 1          PPN: 300000014\r\n",
  "# Zu prüfen\n0500 Abxz\n4000 Seewind\n",
  "005 Tp1\n100 Möwe, Mia\n",
  "002@ $0Abxz\n",
  "047A/03 ƒeDE-101\n",
  "002@ \uFFFD0Aau\n",
];
const OTHER = ["", "pygls>=2.1\nrich\n", "1962 gegründet\n1976 eingestellt\n", "SET: a variable\n", "Feld 0500 fehlt.\n"];

for (const text of [...RECORDS, ...OTHER]) {
  test(JSON.stringify(text), () => assert.equal(mayHoldRecords(text), RECORDS.includes(text)));
}
