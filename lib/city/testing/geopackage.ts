import { join } from 'node:path'
import Libsql from 'libsql'
import { scratchFolder } from './features'

const integer = (value, isBig) =>
  Buffer.from(Uint32Array.of(value).buffer)[isBig ? 'reverse' : 'slice']()
const double = (value, isBig) =>
  Buffer.from(Float64Array.of(value).buffer)[isBig ? 'reverse' : 'slice']()

/** Well-known binary. A list is written with its length, unless it holds a point's numbers. */
export function wkb(type, content, isBig = false) {
  const write = (value) => {
    if (Buffer.isBuffer(value)) return value
    if (typeof value[0] === 'number') return Buffer.concat(value.map((each) => double(each, isBig)))
    return Buffer.concat([integer(value.length, isBig), ...value.map(write)])
  }
  return Buffer.concat([Buffer.of(isBig ? 0 : 1), integer(type, isBig), write(content)])
}

/** Writes layers of rows in SWEREF 99 TM, each row with its WKB as `geom`, and leaves the file open. */
export function geoPackage(layers, { isLogged = false } = {}) {
  const path = join(scratchFolder(), 'town #1.gpkg')
  const database = new Libsql(path)
  database.exec(`PRAGMA journal_mode = ${isLogged ? 'WAL' : 'OFF'}; PRAGMA synchronous = OFF;
    CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
    CREATE TABLE gpkg_contents (table_name, data_type);
    CREATE TABLE gpkg_geometry_columns (table_name, column_name, srs_id);
    INSERT INTO gpkg_spatial_ref_sys VALUES (7, 'epsg', 3006, '')`)
  for (const [name, rows] of Object.entries(layers)) {
    const [table, columns] = [`"${name.replaceAll('"', '""')}"`, Object.keys(rows[0])]
    database.exec(`CREATE TABLE ${table} (${columns})`)
    database.prepare("INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 7)").run([name])
    const insert = database.prepare(`INSERT INTO ${table} VALUES (${columns.map(() => '?')})`)
    for (const row of rows) {
      const geom = Buffer.concat([Buffer.from('GP\0\x01\x07\0\0\0'), row.geom])
      insert.run(Object.values({ ...row, geom }))
    }
  }
  return { path, database }
}
