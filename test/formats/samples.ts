// Small files made for these tests: a block with a courtyard, beside a street at 48° N, 11° E.

const node = (id, east, north, tags = '') =>
  `<node id="${id}" lat="${(48 + north / 1e4).toFixed(4)}" lon="${(11 + east / 1e4).toFixed(4)}">${tags}</node>`;
export const tag = (key, value) => `<tag k="${key}" v="${value}"/>`;
export const way = (id, refs, tags = '') =>
  `<way id="${id}">${refs.map((ref) => `<nd ref="${ref}"/>`).join('')}${tags}</way>`;
export const multipolygon = (id, members, tags = '') =>
  `<relation id="${id}">${members.map(([ref, role]) => `<member type="way" ref="${ref}" role="${role}"/>`).join('')}${tag('type', 'multipolygon')}${tags}</relation>`;

/** Nodes 1 to 4 are a square, 5 to 8 a smaller one inside it, and 9 and 10 lie along the street. */
export const osmWith = (...elements) =>
  [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<osm version="0.6">',
    ...[
      [0, 1],
      [6, 1],
      [6, 7],
      [0, 7],
      [2, 3],
      [4, 3],
      [4, 5],
      [2, 5],
      [-5, 0],
      [15, 0],
    ].map(([east, north], i) => node(i + 1, east, north)),
    ...elements,
    '</osm>\n',
  ].join('\n');

export const OSM = osmWith(
  node(11, 8, 1, tag('natural', 'tree') + tag('height', '14.5') + tag('name', 'Große Linde')),
  node(12, 9, 1, tag('highway', 'street_lamp')),
  way(20, [1, 2, 3]),
  way(21, [1, 4, 3]),
  way(22, [5, 6, 7, 8, 5]),
  way(23, [9, 10], tag('highway', 'residential') + tag('lanes', '3')),
  way(24, [11, 12], tag('barrier', 'hedge')),
  multipolygon(
    30,
    [
      [22, 'inner'],
      [20, 'outer'],
      [21, 'outer'],
    ],
    tag('building', 'yes') + tag('height', '21 m'),
  ),
);

const at = (...points) => points.map(([east, north]) => [11 + east / 1e4, 48 + north / 1e4]);
export const SQUARE = at([0, 1], [6, 1], [6, 7], [0, 7], [0, 1]);
export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
export const collection = (...features) => JSON.stringify({ type: 'FeatureCollection', features }, null, 1);

export const GEOJSON = collection(
  feature('Polygon', [SQUARE, at([2, 3], [4, 3], [4, 5], [2, 5], [2, 3])], { building: 'yes', height: 21 }),
  feature('Point', at([8, 1])[0], { natural: 'tree', height: '14.5', name: 'Große Linde' }),
  feature('Point', at([9, 1])[0], { highway: 'street_lamp' }),
  feature('LineString', at([-5, 0], [15, 0]), { highway: 'residential', lanes: 3 }),
  feature('LineString', at([8, 1], [9, 1]), { barrier: 'hedge' }),
);

const LOCATION =
  '<location netOffset="-649188.00,-5318236.00" projParameter="+proj=utm +zone=32 +datum=WGS84"/>';

export const POLY = `<additional>
  ${LOCATION}
  <poly id="Bürohaus" type="building.office" shape="0,10 40,10 40,70 0,70"><param key="height" value="21"/></poly>
  <poly id="pond" type="water" shape="50,10 60,10 60,20"/>
  <poi id="oak" type="natural.tree" lon="11.0008" lat="48.0001"/>
</additional>
`;

export const NET = `<net version="1.9">
  ${LOCATION}
  <edge id=":j" function="internal"><lane id=":j_0" shape="0,0 1,0"/></edge>
  <edge id="street">
    <lane id="street_0" allow="pedestrian" width="2" shape="0,-6 100,-6"/>
    <lane id="street_1" shape="0,-3.2 100,-3.2"/>
    <lane id="street_2" shape="0,0 100,0"/>
  </edge>
</net>
`;

export const ROUTES = `<routes>
  <vType id="saloon" length="4" width="1.7"/>
  <vTypeDistribution id="heavy"><vType id="citybus" vClass="bus" height="3"/></vTypeDistribution>
  <vehicle id="a" type="saloon" depart="0"/>
</routes>
`;

/** `motion(timeS)` gives the attributes of each vehicle present, by id. */
export function fcdOf(steps, motion, header = '') {
  const lines = Array.from({ length: steps }, (_, timeS) => {
    const rows = Object.entries(motion(timeS))
      .filter(([, row]) => row)
      .map(
        ([id, row]) =>
          `<vehicle id="${id}"${Object.entries(row)
            .map(([key, value]) => ` ${key}="${value}"`)
            .join('')}/>`,
      );
    return `<timestep time="${timeS}.00">${rows.join('')}</timestep>`;
  });
  return `${header}<fcd-export>\n${lines.join('\n')}\n</fcd-export>\n`;
}

export const eastward = (t) => ({ x: 10 * t, y: 0, angle: 90, speed: 10, type: 'saloon' });
export const northward = (t) => ({ x: 50, y: 5 * t, angle: 0, speed: 5, type: 'citybus' });
export const FCD = fcdOf(5, (t) => ({ a: eastward(t), b: t >= 1 && northward(t) }));
