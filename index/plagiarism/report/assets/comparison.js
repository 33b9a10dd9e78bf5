// A match beside its source.

const CONTEXT = 90;

// Joins the excerpts of a match's pieces, which overlap in their surroundings.
function sourceSide(match) {
  const pieces = [...match.pieces].sort((a, b) => a.sourceStart - b.sourceStart);
  let text = '';
  let reached = pieces[0].sourceStart;
  let following = [];
  for (const {sourceStart, excerpt: [before, own, after]} of pieces) {
    const gap = sourceStart - reached;
    if (gap > 0) {
      const leading = [...before];
      const missing = gap - following.length;
      text += following.slice(0, gap).join('');
      if (missing > leading.length) text += ' […] ';
      if (missing > 0) text += leading.slice(-missing).join('');
    }
    const characters = [...own];
    if (sourceStart + characters.length < reached) continue;
    text += characters.slice(Math.max(0, -gap)).join('');
    reached = sourceStart + characters.length;
    following = [...after];
  }
  return {
    before: pieces[0].excerpt[0],
    text,
    after: following.join(''),
    page: pieces[0].page,
    ocr: pieces.some(piece => piece.sourceOcr),
    cut: pieces.some(piece => piece.excerpt[3]),
  };
}

function querySide(doc, match) {
  const [from, start, end, to] = [
    Math.max(0, match.start - CONTEXT), match.start, match.end, match.end + CONTEXT
  ].map(doc.units);
  return {
    before: doc.text.slice(from, start),
    text: doc.text.slice(start, end),
    after: doc.text.slice(end, to),
    page: countBelow(doc.pages, match.start + 1),
    ocr: match.pieces.some(piece => piece.queryOcr),
    offset: start,
  };
}

// Surroundings without the word that their far end may have cut.
function trimContext(text, leading) {
  const characters = [...text];
  const room = languageOf(text) ? CONTEXT / 3 : CONTEXT;
  if (characters.length < room / 2) return text;
  const near = (leading ? characters.slice(-room) : characters.slice(0, room)).join('');
  return leading ? `… ${near.replace(/^\S{0,20}\s+/u, '')}` :
                   `${near.replace(/\s+\S{0,20}$/u, '')} …`;
}

function drawSide(heading, side, changes, paint) {
  const changed = (_, from, to) => el('span.differs', null, paint(from, to));
  const ends = changes.map(change => change.end);
  return el(
      'div.side', null,
      el('h3', null, heading, side.page > 0 && el('span.page-number', null, `page ${side.page}`),
         side.ocr && el('span.page-number', null, 'read by OCR')),
      el('p.prose', {dir: 'auto', lang: languageOf(side.text), tabindex: '0'},
         el('span.context', null, trimContext(side.before, true)),
         el('span.passage', null, walkRanges(changes, ends, 0, side.text.length, changed, paint)),
         side.cut ? el('span.context', null, ' […] The rest is too long to include.') :
                    el('span.context', null, trimContext(side.after, false))));
}

function drawSides(doc, match) {
  const paint = textPainter(doc);
  const left = querySide(doc, match);
  const paintLeft = (from, to) => paint(left.offset + from, left.offset + to);
  if (!match.source) {
    return el(
        'div.sides.hue-none', null, drawSide('This document', left, [], paintLeft),
        el('p.side.quiet', null, 'Its source is past the limit of the list. --limit 0 lists all.'));
  }
  const right = sourceSide(match);
  // With --unit char every letter is a word.
  const byLetter =
      (left.text.match(LETTERS)?.length ?? 0) <= match.words && /[a-z]{2}/i.test(left.text);
  // Nearly all of a loose passage differs, and marking that would only make it look alarming.
  const plain = match.identical || match.loose || right.cut;
  const changes = plain ? [[], []] : differences(left.text, right.text, byLetter);
  return el(
      `div.sides.${match.reason === Reason.loose ? 'hue-none' : hueOf(match.source)}`, null,
      drawSide('This document', left, changes[0], paintLeft),
      drawSide(
          [badge(match.source), sourceName(match.source)], right, changes[1],
          (from, to) => right.text.slice(from, to)));
}

function matchHeading(match) {
  return [
    el('strong', null, describeMatch(match)),
    match.reason > 0 ?
        el('span.tag', null, `Not counted: ${REASONS[match.shownReason]}`) :
        match.open < match.words && el('span.tag', null, `${formatCount(match.open)} counted`),
    match.loose && el('span.quiet.explanation', null, LOOSE),
    !match.identical && !match.loose &&
        el('span.quiet', null, el('span.differs', null, 'Words like this'), ' differ'),
  ];
}

// The panel at the foot of the window. `stretches` are those with a match, in order.
class Comparison {
  // `map` is what stays at the top of the window, over the text.
  constructor(doc, map) {
    this.doc = doc;
    this.map = map;
    this.stretches = [];
    this.matches = [];
    this.current = null;
    this.element = el('section.comparison', {
      hidden: true,
      tabindex: '-1',
      role: 'dialog',
      'aria-label': 'The passage beside its source',
      onkeydown: event => {
        const step = {ArrowLeft: -1, ArrowRight: 1}[event.key];
        if (!step || event.altKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        this.step(step);
      },
    });
  }

  // After the text was drawn anew. An open passage stays open if it is still there.
  reset(stretches) {
    const shown = this.current;
    this.stretches = stretches;
    this.matches = [...new Set(stretches.map(stretch => stretch.match))];
    this.select(stretches.find(one => one.match === shown?.match && one.end > shown.start));
  }

  open(stretch) {
    this.select(stretch);
    const {top, bottom} = stretch.elements[0].getBoundingClientRect();
    const covered = this.map.offsetHeight;
    if (top < covered || bottom > this.element.getBoundingClientRect().top) {
      stretch.elements[0].scrollIntoView({block: 'start'});
      scrollBy(0, stretch.elements[0].getBoundingClientRect().top - covered - 36);
    }
    if (!this.element.contains(document.activeElement)) this.element.focus({preventScroll: true});
  }

  close() {
    const mark = this.current?.elements[0];
    this.select(null);
    mark?.focus({preventScroll: true});
  }

  step(by) {
    const match =
        this.matches.at((this.matches.indexOf(this.current.match) + by) % this.matches.length);
    this.open(this.stretches.find(stretch => stretch.match === match));
  }

  // Keeps the two sides of a long passage at the same place, starting at the share `at` of it.
  linkScrolling(at) {
    const sides = [...this.element.querySelectorAll('.prose')];
    const range = side => side.scrollHeight - side.clientHeight;
    for (const side of sides) {
      side.scrollTop = at * range(side);
      side.addEventListener('scroll', () => {
        if (!side.matches(':hover, :focus')) return;
        for (const other of sides) {
          if (other !== side) other.scrollTop = side.scrollTop / range(side) * range(other);
        }
      });
    }
  }

  // `match` may be that of another source at the same place.
  select(stretch, match = stretch?.match) {
    for (const element of this.current?.elements ?? []) element.classList.remove('current');
    this.current = stretch;
    this.element.hidden = !stretch;
    if (!stretch) return;
    for (const element of stretch.elements) element.classList.add('current');
    const position = `${this.matches.indexOf(stretch.match) + 1} of ${this.matches.length}`;
    const control = (label, title, action) =>
        button(label, action, {title, 'aria-label': title, 'data-key': title.split(' ')[0]});
    redraw(
        this.element,
        el('header', null, el('div.facts', {role: 'status'}, matchHeading(match)),
           el('div.controls', null, control('‹', 'Previous passage', () => this.step(-1)),
              el('span.quiet', null, position), control('›', 'Next passage', () => this.step(1)),
              control('×', 'Close', () => this.close()))),
        drawSides(this.doc, match), this.alternatives(stretch, match));
    this.linkScrolling((this.doc.starts[stretch.first] - match.start) / (match.end - match.start));
  }

  alternatives(stretch, shown) {
    const overlap = ({firstWord, endWord}) => Math.max(
        0, Math.min(endWord, stretch.first + stretch.words) - Math.max(firstWord, stretch.first));
    const largest = source =>
        source.matches.includes(shown) ? shown : bestOf(source.matches, overlap);
    const covered = source => sumOf(source.matches, overlap);
    const holding =
        this.doc.sources.filter(source => 3 * covered(source) > stretch.words).map(largest);
    const others = holding.filter(match => !match.reason || match.reason === stretch.match.reason);
    return others.length > 1 &&
        el('footer', null, el('span.quiet', null, 'Found in'),
           others.map(
               match => button(
                   [badge(match.source), workName(match.source)], () => this.select(stretch, match),
                   {'aria-pressed': String(match === shown), 'data-key': `match${match.number}`})));
  }
}

// For paper, where nothing can be clicked: every marked match that counts.
function drawAppendix(doc, stretches) {
  const matches = new Set(stretches.filter(one => one.match && !one.reason).map(one => one.match));
  return matches.size > 0 && [
    el('h2', null, 'The passages beside their sources'),
    [...matches].map(
        match =>
            el('div.printed-match', null, el('div.facts', null, matchHeading(match)),
               drawSides(doc, match))),
  ];
}
