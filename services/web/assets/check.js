// The form that leads to a report.

let chosenFiles = [];
let shownReport = null;  // {before, data, after, controller, switches}

function drawChosen() {
  const remove = chosen => () => {
    chosenFiles = chosenFiles.filter(other => other !== chosen);
    drawChosen();
    byId('check-files').focus();
  };
  redraw(
      byId('chosen'),
      chosenFiles.map(
          chosen =>
              el('li', null, nameOf(chosen.name), el('small', null, formatBytes(chosen.file.size)),
                 button(
                     'Remove', remove(chosen),
                     {class: 'plain', 'aria-label': `Remove ${chosen.name}`}))));
}

// `html` is the report's own file. Its data has no "<" in it.
function openReport(html) {
  const opening = 'id="report-data">';
  const start = html.indexOf(opening) + opening.length;
  const end = html.indexOf('<', start);
  const data = JSON.parse(html.slice(start, end));
  shownReport?.controller.abort();
  shownReport = {
    before: html.slice(0, start),
    data,
    after: html.slice(end),
    controller: new AbortController()
  };
  history.pushState(null, '', '#report');
  showSection();
  shownReport.switches = showReport(byId('report'), data, shownReport.controller.signal);
  scrollTo(0, 0);
  byId('report').querySelector('h1').focus({preventScroll: true});
}

// The file opens with the switches as they stand.
function saveReport() {
  const {before, data, after, switches: {off, ...switches}} = shownReport;
  for (const source of data.documents.flatMap(one => one.sources)) source.off = off.has(source.id);
  const json = JSON.stringify({...data, switches}).replaceAll('<', '\\u003c');
  saveFile('similarity-report.html', 'text/html', before + json + after);
}

async function runCheck(job) {
  const text = byId('check-text').value;
  if (!chosenFiles.length && !text.trim()) throw new Error('Choose a file or paste a text first.');
  const eachOther = byId('check').elements.against.value === 'each-other';
  const storing = !eachOther && byId('add-first').checked;
  const {documents, skipped} = await readFiles(chosenFiles, job);
  // A name of its own, or an earlier pasted text in the collection would pass for the same work.
  if (text.trim()) documents.push({id: `Text pasted ${new Date().toLocaleString('sv')}`, text});
  numberRepeatedIds(documents);
  if (!documents.length) return tell('notice', 'Nothing could be read.', skipped);
  if (eachOther && documents.length < 2) {
    return tell(
        'notice', 'It takes at least two documents to compare them with each other.', skipped);
  }
  const collection = currentCollection();
  if (storing) await storeDocuments(collection, documents, job);
  job.show(`Checking ${counted(documents.length, 'document')}`);
  if (!eachOther && (await call('GetStats', {collection}, job)).documents === 0) {
    throw new Error(
        `The collection ${collection} is empty, so nothing could match. Add sources ` +
        'under Documents, or compare the files with each other.');
  }
  openReport(await post('Report', {collection, documents, skipped, each_other: eachOther}, job));
  if (storing) await loadCollections();
}

function setUpCheck() {
  acceptFiles(byId('check-files'), byId('check'), files => {
    chosenFiles.push(...files);
    drawChosen();
  });
  byId('check').addEventListener('change', () => {
    const eachOther = byId('check').elements.against.value === 'each-other';
    byId('add-first').disabled = byId('check-collection').disabled = eachOther;
  });
  onSubmit('check', () => runJob(runCheck));
  byId('save-report').onclick = saveReport;
  byId('print-report').onclick = () => print();
}
