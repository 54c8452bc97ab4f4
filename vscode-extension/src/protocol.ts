/** These are the messages that picalint's server offers beyond the Language Server Protocol. */

import { NotificationType, RequestType, type TextEdit } from "vscode-languageclient/node";

export type Form = "pica3" | "pica-plain" | "pica-download";

export interface Catalogue {
  profile: string;
  /** The name to show. */
  catalogue: string;
}

export interface DocumentState extends Catalogue {
  uri: string;
  source: "detected" | "configured" | "chosen";
  form: Form;
  catalogues: Catalogue[];
  /** The encoding of the bytes on disk, if the editor has read them in another. */
  reopenWith: string | null;
  /** Whether the text has characters that the file's encoding can't hold. */
  losesCharacters?: boolean;
}

export interface FileEdits {
  uri: string;
  /** The encoding of a file that is not open. */
  encoding: string | null;
  /** The hash of the text that the edits are for, in UTF-8 and with line feeds. */
  sha256: string;
  edits: TextEdit[];
}

export interface CollectionEdits {
  files: FileEdits[];
  /** These sentences are for the user. */
  remarks: string[];
}

export interface SuccessorYears {
  earliest: number;
  latest: number;
  likely: number;
  /** Whether the old title has its last year already. */
  hasEnded: boolean;
}

export interface Derivation {
  name: string;
  title: string;
  /** The tag and label with which the new record links to the old one. */
  label: string;
  years?: SuccessorYears;
}

export interface LabelRow {
  tag: string;
  label: string;
  meaning: string;
  reciprocal: string;
  snippet: string;
}

export interface Template extends Catalogue {
  name: string;
  description: string;
  snippet: string;
}

export interface OtherForm {
  text: string;
  form: Form;
  problems: string[];
}

interface Line {
  uri: string;
  line: number;
}

export const DERIVATIONS = new RequestType<Line, Derivation[], void>("picalint/derivations");
/** The last edit of the record's own file is a snippet. */
export const DERIVE = new RequestType<Line & { name: string; year?: number; lastYear?: number }, CollectionEdits, void>("picalint/derive");
export const DOCUMENT = new NotificationType<DocumentState>("picalint/document");
export const ENCODING = new NotificationType<{ uri: string; encoding: string }>("picalint/encoding");
export const LABELS = new RequestType<Line, LabelRow[], void>("picalint/labels");
export const OTHER_FORM = new RequestType<Line, OtherForm | null, void>("picalint/otherForm");
export const RECOGNISE = new RequestType<{ uri: string; text: string }, { form: Form | null }, void>("picalint/recognise");
export const RENAME = new RequestType<Line & { character: number; newName: string }, CollectionEdits, void>("picalint/rename");
export const TEMPLATES = new RequestType<{ uri?: string }, Template[], void>("picalint/templates");
