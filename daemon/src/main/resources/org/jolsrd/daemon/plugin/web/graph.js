// The topology, drawn by Cytoscape.

/** Up to so many nodes get a force layout, which is too slow for more. */
const FORCE_LAYOUT_NODES = 60;

function costColour(cost) {
  const stops = [[0, 114, 178], [230, 168, 0], [208, 52, 27]];
  const at = 2 * Math.min(1, Math.max(0, Math.log10(cost)));
  const low = Math.min(1, Math.floor(at));
  return `rgb(${stops[low].map((value, i) => Math.round(value + (stops[low + 1][i] - value) * (at - low)))})`;
}

/** Rings by hop count, each node in a sector as wide as its share of the leaves. */
function radialPositions(root, neighbours) {
  const children = new Map([[root, []]]);
  for (const [id, own] of children) {
    for (const next of neighbours.get(id) ?? []) {
      if (!children.has(next)) {
        children.set(next, []);
        own.push(next);
      }
    }
  }
  const leaves = new Map();
  for (const [id, own] of [...children].reverse()) leaves.set(id, own.reduce((sum, child) => sum + leaves.get(child), 0) || 1);
  const spacing = Math.max(90, children.size / 2);
  const places = new Map([[root, { start: 0, depth: 0, x: 0, y: 0 }]]);
  for (const [id, own] of children) {
    let { start, depth } = places.get(id);
    for (const child of own) {
      const angle = 2 * Math.PI * (start + leaves.get(child) / 2) / leaves.get(root);
      places.set(child, { start, depth: depth + 1, x: spacing * (depth + 1) * Math.cos(angle), y: spacing * (depth + 1) * Math.sin(angle) });
      start += leaves.get(child);
    }
  }
  return places;
}

const edgeId = hop => [hop.from, hop.to].sort().join(' ');

export class Graph {
  #cy;
  #untouched = true;

  constructor(container, onChoose) {
    this.#cy = cytoscape({
      container, maxZoom: 1.6, textureOnViewport: true, autounselectify: true,
      style: [
        { selector: 'node', style: { label: 'data(label)', width: 18, height: 18, 'font-size': 12, 'min-zoomed-font-size': 7, 'background-color': '#7b8794',
          'text-background-color': '#fff', 'text-background-opacity': 0.8 } },
        { selector: 'node[?own]', style: { 'background-color': '#17324d', width: 26, height: 26 } },
        { selector: 'edge', style: { 'curve-style': 'haystack', 'haystack-radius': 0, width: 2, 'line-color': 'data(colour)' } },
        { selector: 'edge.path', style: { width: 'data(bold)', 'z-index': 1, 'underlay-color': '#000', 'underlay-opacity': 0.25, 'underlay-padding': 'data(bold)' } },
        { selector: 'node.path', style: { 'background-color': '#000' } },
      ],
    });
    this.#cy.on('tap', 'node', event => onChoose(event.target.id()));
    this.#cy.on('dragpan scrollzoom pinchzoom drag', () => { this.#untouched = false; });
  }

  fit() {
    this.#cy.fit(undefined, 24);
  }

  update(status, topology) {
    const cy = this.#cy;
    const labels = new Map([[status.address, status.address_name ?? status.address]]);
    const edges = new Map();
    const neighbours = new Map();
    for (const edge of topology.filter(each => each.cost !== null && (each.mutual || status.algorithm === 'hop_count'))) {
      labels.set(edge.from, edge.from_name ?? edge.from).set(edge.to, edge.to_name ?? edge.to);
      edges.set(edgeId(edge), edge);
      if (!neighbours.has(edge.from)) neighbours.set(edge.from, []);
      neighbours.get(edge.from).push(edge.to);
    }
    const places = radialPositions(status.address, neighbours);
    const added = [...places.keys()].filter(id => !cy.hasElementWithId(id));
    const set = (id, data, more) => {
      const element = cy.getElementById(id);
      if (element.empty()) cy.add({ data: { id, ...data, ...more } });
      else if (Object.entries(data).some(([key, value]) => element.data(key) !== value)) element.data(data);
    };
    cy.batch(() => {
      cy.elements().filter(element => !places.has(element.id()) && !edges.has(element.id())).remove();
      places.forEach((place, id) => set(id, { label: labels.get(id), own: id === status.address }));
      edges.forEach((edge, id) => places.has(edge.from) && places.has(edge.to) &&
        set(id, { colour: costColour(edge.cost), bold: Math.max(5, places.size / 30) }, { source: edge.from, target: edge.to }));
      // Once the user has moved the view, only newcomers are placed.
      (this.#untouched && added.length ? [...places.keys()] : added)
        .forEach(id => cy.getElementById(id).position({ x: places.get(id).x, y: places.get(id).y }));
    });
    if (this.#untouched && added.length) {
      if (places.size <= FORCE_LAYOUT_NODES) cy.layout({ name: 'cose', animate: false, idealEdgeLength: 90, nodeDimensionsIncludeLabels: true }).run();
      this.fit();
    }
  }

  showPath(hops) {
    const path = this.#cy.collection();
    hops.forEach(hop => path.merge(this.#cy.getElementById(edgeId(hop))).merge(this.#cy.getElementById(hop.to)));
    this.#cy.elements('.path').difference(path).removeClass('path');
    path.addClass('path');
  }
}
