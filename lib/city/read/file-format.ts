/** How a kind of file is known. Each table of formats adds a reader to it. */
export interface FileFormat {
  /** What messages call it. */
  title: string
  /** A file with one of these endings is taken for this format. In lower case, with the dot. */
  extensions: string[]
  /** Endings that other formats have too, such as `.json`, so that the contents decide. */
  sharedExtensions?: string[]
  /** Matches the first 128 bytes, read as Latin-1. */
  firstBytes?: RegExp
  /** Matches the first or the last megabyte of JSON or XML. The first format that matches wins. */
  sign?: RegExp
  /** The other files that a file is read with, which are then neither read alone nor left over. */
  claims?: (path: string) => Promise<string[]>
}

export interface Input<Format extends FileFormat = FileFormat> {
  path: string
  format: Format
  /** The user gave this very file, rather than a folder or a zip file that holds it. */
  isNamed: boolean
}

export const JSON_EXTENSIONS = ['.json', '.jsonl', '.ndjson']
