// The report on one document.

const placeOf = (doc, source) => `#report/${doc.number}${source ? `/${source.number}` : ''}`;

function drawScore(doc, switches) {
  const part = (kind, words, label) =>
      el('span', null, el(`span.swatch.${kind}`), `${percent(shareOf(doc, words))} ${label}`);
  return [
    el('div.figure', null, el('strong.similarity', null, percent(doc.similarity)), ' similarity'),
    meter(doc),
    el('div.parts', null, part('identical', doc.verbatim, 'word for word'),
       part('edited', doc.matched - doc.verbatim, 'edited')),
    el('p.quiet', null,
       doc.matched > 0 &&
           `Of ${counted(doc.counted, 'word')}, passages cover ${formatCount(doc.matched)}, and ` +
               `${formatCount(doc.verbatim)} match word for word. `,
       describeSwitches(switches, [doc]),
       doc.withLoose > doc.matched &&
           ` With loose passages it would be ${percent(shareOf(doc, doc.withLoose))}.`),
  ];
}

function drawStrip(doc, stretches) {
  const placed = ({start, end}, whole) => ({
    left: `${100 * (start - whole.start) / (whole.end - whole.start)}%`,
    width: `${100 * (end - start) / (whole.end - whole.start)}%`,
  });
  const text = {start: 0, end: doc.text.length};
  return [
    stretches.map(stretch => {
      const element = el(`span.${markClass(stretch)}`, {
        title: `Source ${labelOf(stretch.match.source)} · ${describeMatch(stretch.match)}`,
        style: placed(stretch, text),
      });
      element.stretch = stretch;
      return fill(element, null, [
        element.classList.contains('edited') &&
            stretch.verbatim.map(part => el('b', {style: placed(part, stretch)})),
        stretch.end - stretch.start > text.end / 25 &&
            el('em', null, labelOf(stretch.match.source)),
      ]);
    }),
    doc.flags.map(flag => el('i', {style: {left: `${100 * doc.units(flag.start) / text.end}%`}})),
  ];
}

function drawLegend(doc) {
  const sample = (kind, label) => el(`span.sample.hue-none.${kind}`, null, label);
  return el(
      'div.legend', null, sample('identical', 'Word for word'), sample('edited', 'Edited'),
      sample('left-out', 'Not counted'),
      doc.flags.length > 0 && el('span.flagged', null, 'Disguised'),
      doc.matches.length > 0 && el('span.hint', null, 'Select a passage to see its source'));
}

// The way back, and on through the documents in the order of the overview's table.
function drawTrail(report, doc) {
  const order = (report.order ?? report.documents).filter(row => !row.unread);
  const position = order.indexOf(doc);
  const neighbour = (label, other) => other ?
      el('a', {href: placeOf(other), 'data-key': label}, label) :
      el('span.quiet', null, label);
  return el(
      'nav.trail', {'aria-label': 'Documents'}, el('a', {href: '#report'}, '← All documents'),
      el('span', null, neighbour('Previous', order[position - 1]),
         el('span.quiet', null, `${position + 1} of ${order.length}`),
         neighbour('Next', order[position + 1])));
}

// The place that shows `doc` as a source of its classmate `source`, if there is one.
function otherSide(report, doc, source) {
  const others = source.classmate && report.writers.get(source.submission)?.documents || [];
  const sides = others.flatMap(
      other => other.sources.filter(back => back.classmate && back.submission === doc.writer.name)
                   .map(back => ({other, back})));
  const side =
      bestOf(sides, ({other, back}) => 2 * (other.id === source.id) + (back.id === doc.id));
  return side && placeOf(side.other, side.back);
}

function drawAloneNotice(report, doc, only) {
  const back = otherSide(report, doc, only);
  return el(
      'p.alone', null, el('span', null, 'Only ', badge(only), ' ', workName(only), ' is marked.'),
      back && el('a', {href: back}, 'See it from the other side'),
      el('a', {href: placeOf(doc)}, 'Show all sources'));
}

function drawOwnFiles(doc) {
  const others = doc.writer.documents.filter(other => other !== doc);
  const link = other => el('a', {href: placeOf(other)}, nameOf(other.id));
  return others.length > 0 &&
      el('p.own-files.one-folder', null,
         'Other files of this submission, which are no sources for it: ',
         others.map((other, index) => [index > 0 && ', ', link(other)]));
}

// `sourceNumber` may name a source to mark alone. Returns the elements, and what to do on events of
// the window.
function documentView(report, doc, sourceNumber) {
  const only = doc.sources.find(source => source.number === sourceNumber);
  const view = {doc, only, unfolded: report.unfolded};
  const summary = el('div.score', {role: 'status'});
  const warnings = el('div');
  const sources = el('section.sources');
  const strip = el('div.strip', {'aria-hidden': 'true'});
  const paper = el('div.paper');
  const appendix = el('section.appendix');
  const map =
      el('div.map', null, strip, drawLegend(doc), only && drawAloneNotice(report, doc, only));
  const comparison = new Comparison(doc, map);
  let stretches;

  const update = () => {
    report.unfolded = view.unfolded;
    score(report, doc);
    stretches = stretchesOf(doc, only);
    redraw(paper, drawText(doc, stretches));
    const matched = stretches.filter(stretch => stretch.match && stretch.elements);
    redraw(summary, drawScore(doc, report.switches));
    redraw(warnings, documentNotice(doc));
    redraw(sources, drawSources(view, report.switches, update));
    redraw(strip, drawStrip(doc, matched));
    comparison.reset(matched);
  };
  update();

  const choose = event => {
    const stretch = event.target.closest('mark, .strip span')?.stretch;
    if (!stretch) return;
    // Someone who drags across a passage wants to copy it.
    if (event.type === 'click' ? !getSelection().isCollapsed : !['Enter', ' '].includes(event.key))
      return;
    event.preventDefault();
    comparison.open(stretch);
  };
  const facts = [
    counted(doc.starts.length, 'word'),
    doc.pages.length > 0 && counted(doc.pages.length, 'page'),
    doc.ocrWords > 0 && `${counted(doc.ocrWords, 'word')} read by OCR`,
    report.against && `compared with ${printable(report.against)}`,
  ];
  const {single} = report;
  const elements = [
    !single && drawTrail(report, doc),
    el('header.heading', null,
       el('div', null, el('h1', {tabindex: '-1'}, workName(doc)),
          el('p.quiet', null, facts.filter(Boolean).join(' · ')), drawOwnFiles(doc), caution()),
       summary),
    single && runNotices(report),
    warnings,
    doc.namesake > 0 &&
        el('p.remark', null, 'The collection has a document of this very name. It is taken to be ',
           'the same work, and was not compared.'),
    el('div.columns', null,
       el('aside.panel', null, sources, switchesPanel(report.switches, update),
          drawFlags(doc, paper)),
       el('article.card', {onclick: choose, onkeydown: choose, 'aria-label': 'The text'}, map,
          paper)),
    appendix,
    comparison.element,
  ];
  return {
    elements,
    title: doc.submission ?? doc.id,
    shown() {
      if (only && comparison.stretches.length) {
        comparison.open(comparison.stretches.find(one => !one.reason) ?? comparison.stretches[0]);
      }
    },
    escape: () => comparison.close(),
    beforePrint() {
      redraw(sources, drawSources({...view, unfolded: true}, report.switches, update));
      redraw(appendix, drawAppendix(doc, stretches));
    },
    afterPrint: update,
  };
}
