// Prints as JSON what pica-data reads from standard input, in the format that is named.
import { parseAll } from "pica-data"

console.log(JSON.stringify(await parseAll(process.stdin, process.argv[2])))
