const ORIGIN = [674_000, 6_580_000, 0]

/** Metres from SWEREF 99 TM's 674000, 6580000, as a closed ring. */
const inSweref = (ring) =>
  [...ring, ring[0]].map((corner) => corner.map((metres, axis) => metres + ORIGIN[axis]))

const posList = (ring) => `<gml:posList>${ring.flat().join(' ')}</gml:posList>`

export function polygon(outline, { id = '', holes = [], write = posList, place = inSweref } = {}) {
  const ring = (side, corners) =>
    `<gml:${side}><gml:LinearRing>${write(place(corners))}</gml:LinearRing></gml:${side}>`
  const rings = ring('exterior', outline) + holes.map((hole) => ring('interior', hole)).join('')
  return `<gml:Polygon${id && ` gml:id="${id}"`}>${rings}</gml:Polygon>`
}

export const link = (id) => `<gml:surfaceMember xlink:href="#${id}"/>`

/** `members` are faces, polygons or links. */
export function surfaces(property, members, options = {}) {
  const written = members
    .map((each) => (Array.isArray(each) ? polygon(each, options) : each))
    .map((each) =>
      each.includes('href') ? each : `<gml:surfaceMember>${each}</gml:surfaceMember>`,
    )
  return `<bldg:${property}><gml:MultiSurface>${written.join('\n')}</gml:MultiSurface></bldg:${property}>`
}

export const gmlObject = (type, id, ...inside) =>
  `<bldg:${type} gml:id="${id}">\n${inside.join('\n')}\n</bldg:${type}>`

export function cityGml(objects, srsName = 'EPSG:3006') {
  return `<?xml version="1.0" encoding="UTF-8"?>
<CityModel xmlns="http://www.opengis.net/citygml/2.0" xmlns:gml="http://www.opengis.net/gml"
  xmlns:bldg="http://www.opengis.net/citygml/building/2.0" xmlns:xlink="http://www.w3.org/1999/xlink">
<gml:boundedBy><gml:Envelope srsName="${srsName}"/></gml:boundedBy>
${objects.map((object) => `<cityObjectMember>${object}</cityObjectMember>`).join('\n')}
</CityModel>`
}
