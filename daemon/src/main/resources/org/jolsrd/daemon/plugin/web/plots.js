// The small pictures: sparklines and the SNR map.

function shape(tag, attributes, ...children) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
  node.append(...children);
  return node;
}

/** A gap in the data is a gap in the line. The scale spans at least `span`, so noise stays small. */
export function sparkline(values, span) {
  const known = values.filter(value => value !== null);
  const middle = (Math.min(...known) + Math.max(...known)) / 2;
  const range = Math.max(span, Math.max(...known) - Math.min(...known));
  const shown = values.slice(Math.min(values.findIndex(value => value !== null), values.length - 30));
  const d = shown.map((value, i) => value === null ? '' :
    `${i && shown[i - 1] !== null ? 'L' : 'M'}${60 * i / shown.length} ${11 - 18 * (value - middle) / range}`).join('');
  return shape('svg', { width: 60, height: 22 }, shape('path', { d, fill: 'none', stroke: '#0072b2', 'stroke-width': 1.5 }));
}

export function heatMap(map) {
  const hasNames = map.named_rates.length > 0;
  const [first, last, cell, row, left] = [-5, hasNames ? 55 : 45, 10, 15, hasNames ? 130 : 56];
  const label = rate => rate.rate_name ?? `${rate.rate_mbps} Mb/s`;
  const x = db => left + cell * (db - first);
  const rates = [...map.rates.filter(rate => !hasNames || rate.usable || rate.in_use), ...map.named_rates].reverse();
  const picture = shape('svg', { viewBox: `0 0 ${x(last + 3)} ${row * rates.length + 18}`, role: 'img' });
  rates.forEach((rate, i) => {
    picture.append(shape('text', { x: left - 4, y: row * i + 11, 'text-anchor': 'end', 'font-weight': rate.in_use ? 'bold' : 'normal' }, label(rate)));
    for (let db = first; db <= last; db++) {
      const [delivery, frames] = [rate.delivery[db - map.first_snr_db], rate.frames[db - map.first_snr_db]];
      picture.append(shape('rect', { x: x(db), y: row * i, width: cell, height: row - 1, fill: `hsl(202 70% ${96 - 60 * delivery}%)` },
        shape('title', {}, `${label(rate)} at ${db} dB: ${Math.round(100 * delivery)}%`)));
      if (frames) picture.append(shape('circle', { cx: x(db) + cell / 2, cy: row * i + 7, r: 2, fill: '#e6a800' }));
    }
  });
  for (let db = 0; db <= last; db += 10) {
    picture.append(shape('text', { x: x(db) + cell / 2, y: row * rates.length + 13, 'text-anchor': 'middle' }, `${db} dB`));
  }
  const now = x(Math.max(first, Math.min(last, Math.round(map.link.snr_db))));
  picture.append(shape('rect', { x: now, y: 0, width: cell, height: row * rates.length, fill: 'none', stroke: '#d0341b' }));
  return picture;
}
