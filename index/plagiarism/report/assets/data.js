// Reads what report_data.cc wrote. Offsets here count code points.

// As in plagiarism.proto. Of several reasons, the lowest is given.
const Reason = {
  source: 1,
  hidden: 2,
  template: 3,
  common: 4,
  bibliography: 5,
  quotation: 6,
  short: 7,
  loose: 8,
  // Only for marking what two classmates share: a source from outside the class has it too.
  outside: 100,
};
const UNCOUNTED = 1 << Reason.hidden | 1 << Reason.template | 1 << Reason.common;

const Trait = {
  identical: 1,
  loose: 2,
  classmate: 4,
  queryOcr: 8,
  sourceOcr: 16,
};

// The number of elements of `sorted` that are below `value`.
function countBelow(sorted, value) {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const sumOf = (list, value) => list.reduce((sum, one) => sum + value(one), 0);

// The first of those with the highest value.
const bestOf = (list, value) => list.reduce((a, b) => value(b) > value(a) ? b : a, list[0]);

function sumSteps(steps) {
  let sum = 0;
  return Uint32Array.from(steps, step => sum += step);
}

// The verbatim runs of a match as [first word, end word], in order. Its pieces may share one.
function loadRuns(pieces, starts) {
  const runs = [];
  for (const {start, runSteps} of pieces) {
    for (let n = 0, offset = start; n < runSteps.length; n += 2) {
      const first = countBelow(starts, offset += runSteps[n]);
      const end = countBelow(starts, offset += runSteps[n + 1]);
      if (!runs.length || first > runs.at(-1)[0]) runs.push([first, end]);
    }
  }
  return runs;
}

function loadMatches(passages, source, starts, excerpts) {
  const matches = new Map();
  for (const [number, start, end, sourceStart, score, traits, page, excerpt, runSteps] of
           passages) {
    if (!matches.has(number)) {
      matches.set(number, {
        number,
        source,
        score,
        identical: Boolean(traits & Trait.identical),
        loose: Boolean(traits & Trait.loose),
        classmate: Boolean(traits & Trait.classmate),
        pieces: [],
      });
    }
    matches.get(number).pieces.push({
      start,
      end,
      sourceStart,
      page,
      queryOcr: Boolean(traits & Trait.queryOcr),
      sourceOcr: Boolean(traits & Trait.sourceOcr),
      runSteps,
      excerpt: excerpts[excerpt],
      firstWord: countBelow(starts, start),
      endWord: countBelow(starts, end),
    });
  }
  for (const match of matches.values()) {
    match.pieces.sort((a, b) => a.start - b.start);
    match.start = match.pieces[0].start;
    match.end = match.pieces.at(-1).end;
    match.firstWord = match.pieces[0].firstWord;
    match.endWord = match.pieces.at(-1).endWord;
    match.words = match.endWord - match.firstWord;
    match.runs = loadRuns(match.pieces, starts);
  }
  return [...matches.values()].sort((a, b) => a.start - b.start);
}

function loadDocument(data, number, excerpts) {
  const starts = sumSteps(data.wordSteps);
  // For each word, a bit for each reason that could exclude it.
  const zones = new Uint8Array(starts.length);
  const addZone = ([start, end], reason) => {
    for (let word = countBelow(starts, start); starts[word] < end; word++)
      zones[word] |= 1 << reason;
  };
  for (const range of data.quotations) addZone(range, Reason.quotation);
  for (const range of data.bibliography) addZone(range, Reason.bibliography);
  for (const range of data.excluded)
    if (UNCOUNTED >> range[2] & 1) addZone(range, range[2]);

  const sources = data.sources.map(({id, submission, metadata = [], passages}) => {
    const source = {id, submission, metadata};
    source.matches = loadMatches(passages, source, starts, excerpts);
    source.classmate = source.matches.some(match => match.classmate);
    return source;
  });
  const [ngram, window, lead] = data.rule;
  return {
    ...data,
    number,
    starts,
    zones,
    sources,
    rule: {ngram, window, lead},
    givenWarnings: data.warnings,
    pages: sumSteps(data.pageSteps),
    flags: data.flags.map(([start, end, kind, words]) => ({start, end, kind, words})),
    matches: sources.flatMap(source => source.matches)
                 .concat(loadMatches(data.unlisted, null, starts, excerpts)),
  };
}

// Gives each document its `writer`, as {name, position, documents}, and returns them by name.
function groupByWriter(documents) {
  const writers = new Map();
  for (const doc of documents) {
    const name = doc.submission ?? doc.id;
    if (!writers.has(name)) writers.set(name, {name, position: writers.size, documents: []});
    doc.writer = writers.get(name);
    doc.writer.documents.push(doc);
  }
  return writers;
}

// `data.saved` has the switches of a report that was saved from the web page.
function loadReport(data) {
  const all = data.documents.flatMap(one => one.sources);
  const off = new Set(all.filter(source => source.off).map(source => source.id));
  for (const source of all)
    if (!source.off) off.delete(source.id);
  // No switch can stand for an id that is left out in one place and counts in another.
  const documents = data.documents.map(
      (one, index) => loadDocument(
          {...one, sources: one.sources.filter(source => !source.off || off.has(source.id))},
          index + 1, data.excerpts));
  const skipped = data.skipped.map((message, index) => {
    const id = data.skippedNames[index];
    return {unread: true, id, message, cause: id ? message.slice(id.length + 2) : message};
  });
  return {
    against: data.against,
    eachOther: data.eachOther,
    warnings: data.warnings,
    skipped,
    documents,
    // With no other row to show, it needs no overview.
    single: documents.length === 1 && !skipped.length,
    writers: groupByWriter(documents),
    switches: {...data.switches, loose: true, ...data.saved, off: new Set(data.saved?.off ?? off)},
  };
}
