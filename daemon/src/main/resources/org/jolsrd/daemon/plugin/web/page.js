// Polls the daemon and fills the page. Whatever comes from it goes in as text, never as markup.
import { Graph } from '/graph.js';
import { heatMap, sparkline } from '/plots.js';

const POLL_MILLIS = 2000;
const SHOWN_ROUTES = 100;

/** The large tables are fetched less often in a large mesh, whose air they would take. */
const NODES_PER_SKIPPED_POLL = 100;

const byId = id => document.getElementById(id);
const graph = new Graph(byId('graph'), address => { location.hash = address; });
let routes = [];
let mapNeighbour = null;

function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const cell = (...children) => element('td', {}, ...children);
const number = value => element('td', { className: 'number' }, value);
const cost = value => value === null ? 'unusable' : value.toFixed(2);
const named = (row, key) => row[`${key}_name`] ? `${row[`${key}_name`]} (${row[key]})` : row[key];
const chosen = () => location.hash.slice(1);

async function ask(path) {
  return (await fetch(`/api/${path}`, { signal: AbortSignal.timeout(20000) })).json();
}

function reference(status) {
  const source = { default: 'the default', file: 'set here', mesh: `from ${named(status, 'reference_from')}` }[status.reference_source];
  return source ? `Reference rate: ${status.reference_mbps} Mb/s, ${source}. ` : '';
}

function showSummary(status, interfaces, findings) {
  document.title = byId('title').textContent = named(status, 'address');
  byId('summary').textContent = `Neighbours: ${status.neighbors}. Nodes: ${status.nodes}. Routes: ${status.routes}. ` +
    `Radio modes: ${interfaces.map(each => `${each.name} ${each.radio}`).join(', ')}. ` + reference(status) +
    `jolsrd ${status.version} with ${status.algorithm}, up ${Math.floor(status.uptime_seconds / 60)} min.`;
  if (findings) {
    byId('findings').replaceChildren(...findings.map(each => element('li', { className: each.severity }, `${each.problem}; ${each.cure}.`)));
  }
}

function showLinks(links, history) {
  const trend = (link, key, unit, span, name) => link[key] === null ? cell('-') :
    cell(`${link[key]} ${unit}`, history[link.remote] ? sparkline(history[link.remote][key], span) : '',
      name ? element('div', { className: 'legend' }, name) : '');
  const source = link => cell({ neighbor: "neighbour's fixed rate" }[link.origin] ?? link.origin.replace('_', ' '),
    link.rtt_ms === null ? '' : element('div', { className: 'legend' }, `${link.rtt_ms} ms round trip adds ${cost(link.rtt_cost)}`));
  byId('links').replaceChildren(...links.map(link => element('tr', {},
    cell(element('a', { href: `#${link.neighbor}` }, named(link, 'neighbor')), ` on ${link.interface}`),
    trend(link, 'snr_db', 'dB', 10), trend(link, 'rate_mbps', 'Mb/s', 20, link.rate_name), number(cost(link.cost)), source(link))));
  const radios = links.filter(link => link.mac && link.origin !== 'dlep');
  mapNeighbour = (radios.find(link => link.neighbor === chosen()) ?? radios.find(link => link.remote === mapNeighbour) ?? radios[0])?.remote;
}

async function showMap() {
  const map = mapNeighbour && await ask(`snr-map/${mapNeighbour}`);
  byId('map-section').hidden = !map?.rates;
  if (map?.rates) {
    byId('map-title').textContent = `SNR map of ${named(map.link, 'neighbor')}` +
      (map.named_rates_left_out ? ', at the width and guard interval in use' : '');
    byId('map').replaceChildren(heatMap(map));
  }
}

function showRoutes() {
  const word = byId('search').value.trim().toLowerCase();
  const found = routes.filter(route => [named(route, 'destination'), named(route, 'originator'), named(route, 'next_hop'), route.interface]
    .some(text => text.toLowerCase().includes(word)));
  byId('routes').replaceChildren(...found.slice(0, SHOWN_ROUTES).map(route => element('tr', {},
    cell(element('a', { href: `#${route.destination}`, onclick: () => byId('graph').scrollIntoView() }, named(route, 'destination'))),
    cell(named(route, 'next_hop')), cell(route.interface), number(route.hops), number(cost(route.cost)), cell(route.kernel))));
  byId('more').textContent = found.length > SHOWN_ROUTES ? `${found.length - SHOWN_ROUTES} more; search to narrow them down.` :
    found.length ? '' : 'No routes.';
}

async function showPath() {
  const path = /^[\w.:/-]+$/.test(chosen()) ? await ask(`path/${chosen()}`) : { error: '' };
  graph.showPath(path.hops ?? []);
  if (!path.hops) {
    byId('path').replaceChildren(path.error);
    return;
  }
  const next = path.next_best;
  byId('path').replaceChildren(
    element('p', {}, element('b', {}, `Path to ${path.destination}, cost ${cost(path.cost)}`)),
    element('ol', {}, ...path.hops.map((hop, i) =>
      element('li', {}, `${named(hop, 'to')}: ${cost(hop.cost)}${i === 0 && path.first_hop_rate_name ? ` at ${path.first_hop_rate_name}` : ''}${hop.bottleneck && path.hops.length > 1 ? ', the bottleneck' : ''}`))),
    element('p', {}, next ? `Next best, dearer by ${cost(next.dearer_by)}: ${next.hops.map(hop => hop.to_name ?? hop.to).join(' > ')}` : 'There is no other path.'));
}

async function refresh(round) {
  const [status, interfaces, links, history] = await Promise.all(['status', 'interfaces', 'links', 'history'].map(ask));
  const everything = round % Math.ceil(status.nodes / NODES_PER_SKIPPED_POLL) === 0;
  showSummary(status, interfaces, everything && await ask('doctor'));
  showLinks(links, history);
  if (everything) {
    routes = await ask('routes');
    showRoutes();
    graph.update(status, await ask('topology'));
  }
  await Promise.all([showMap(), showPath()]);
}

async function poll(round) {
  try {
    if (!document.hidden || round === 0) await refresh(round);
    document.body.classList.remove('stale');
  } catch (failure) {
    document.body.classList.add('stale');
    byId('summary').textContent = `The daemon does not answer (${failure.message}); trying on.`;
  }
  setTimeout(poll, POLL_MILLIS, round + 1);
}

byId('search').addEventListener('input', showRoutes);
byId('fit').addEventListener('click', () => graph.fit());
addEventListener('hashchange', showPath);
poll(0);
