import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import { type IGrammar, INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

async function loadGrammar(): Promise<IGrammar> {
  await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
  const file = "syntaxes/pica3.tmLanguage.json";
  const registry = new Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(file, "utf8"), file)),
  });
  const grammar = await registry.loadGrammar("source.pica3");
  assert.ok(grammar);
  return grammar;
}

const grammar = loadGrammar();

/** Each coloured stretch as `kind:text`, where the kind is the last word of its scope. */
async function kinds(line: string): Promise<string[]> {
  const { tokens, ruleStack } = (await grammar).tokenizeLine(line, INITIAL);
  assert.equal(ruleStack.depth, 1, "a field must end with its line");
  return tokens
    .filter((token) => token.scopes.length > 1)
    .map((token) => `${token.scopes.at(-1)?.split(".").at(-2)}:${line.slice(token.startIndex, token.endIndex)}`);
}

const CASES: Record<string, string[]> = {
  "4244 s#Vereinigt, um ... zu bilden$n2010-!300000014!--Abxz--: Hurra! $gKiel": [
    "tag:4244",
    "direction:s#",
    "label:Vereinigt, um ... zu bilden",
    "subfield:$n",
    "link:!300000014!",
    "expansion:--Abxz--: Hurra! $gKiel",
  ],
  "4242 $T01$UCyrl%%Supplement$tЛос! US$$A": [
    "tag:4242",
    "script-prefix:$T01$UCyrl%%",
    "label:Supplement",
    "subfield:$t",
    "dollar:$$",
  ],
  "4244 |f|Vorangegangen ist!30000009X!$n2010": [
    "tag:4244",
    "direction:|f|",
    "label:Vorangegangen ist",
    "link:!30000009X!",
    "subfield:$n",
  ],
  "3110 !300000014!Verein$4isb": ["tag:3110", "link:!300000014!", "expansion:Verein", "subfield:$4"],
  "4000 $T01$ULatn%%Auf! Los! #1": ["tag:4000", "script-prefix:$T01$ULatn%%"],
  "530 !300000014!Möwe, Mia$aSeewind$4vorl$vQuelle": [
    "tag:530",
    "link:!300000014!",
    "expansion:Möwe, Mia$aSeewind",
    "subfield:$4",
    "subfield:$v",
  ],
  "3000 !1000000141!Möwe, Mia ; ID: gnd/1$BVerfasserIn": [
    "tag:3000",
    "link:!1000000141!",
    "expansion:Möwe, Mia ; ID: gnd/1",
    "subfield:$B",
  ],
  "5100 !300000014!Kiel!300000022!": ["tag:5100", "link:!300000014!", "expansion:Kiel", "link:!300000022!"],
  "\uFEFF005 Tp1": ["tag:005"],
  "00A $0": ["tag:00A", "subfield:$0"],
  "000K utf8": ["tag:000K"],
  "1500 /1ger/3eng": ["tag:1500", "subfield:/1", "subfield:/3"],
  "1100 1924/25": ["tag:1100"],
  "2003 |o|978-3$f (E-Book)": ["tag:2003", "subfield:|o|", "subfield:$f"],
  "021A $aUS$$ !300000014! ƒa$dZusatz": ["tag:021A", "subfield:$a", "dollar:$$", "subfield:$d"],
  "029F/01 $9300000014$8Kiel$$gOrt$4isb": [
    "tag:029F/01",
    "subfield:$9",
    "link:300000014",
    "subfield:$8",
    "expansion:Kiel$$gOrt",
    "subfield:$4",
  ],
  "003@ ƒ0300000014": ["tag:003@", "subfield:ƒ0"],
  "004A ƒfUS$a 5": ["tag:004A", "subfield:ƒf"],
  "028A ƒ9300000014Möwe$gKielƒ4aut": ["tag:028A", "subfield:ƒ9", "link:300000014", "expansion:Möwe$gKiel", "subfield:ƒ4"],
  "022R ƒ9300000014ƒ8Seewind": ["tag:022R", "subfield:ƒ9", "link:300000014", "subfield:ƒ8", "expansion:Seewind"],
  "7100 !Lesesaal!Z 12": ["tag:7100"],
  "E001 05-09-18 : z": ["tag:E001"],
  "4243": ["tag:4243"],
  "SET: S1 [2] TTL: 1": ["header:SET: S1 [2] TTL: 1"],
  "Eingabe: 1250:29-09-19": ["header:Eingabe: 1250:29-09-19"],
  "# picalint: ignore[REL002]": ["number-sign:# picalint: ignore[REL002]"],
  "1962-1976, a wrapped line": [],
};

for (const [line, expected] of Object.entries(CASES)) {
  test(line, async () => assert.deepEqual(await kinds(line), expected));
}

test("a download is known by its first line", () => {
  const manifest = JSON.parse(readFileSync("package.json", "utf8")) as {
    contributes: { languages: [{ firstLine: string }] };
  };
  const firstLine = new RegExp(manifest.contributes.languages[0].firstLine);
  assert.match("SET: S0 [2] TTL: 1      PPN: 300000014      SEITE1 .", firstLine);
  assert.doesNotMatch("SET: a variable", firstLine);
});
