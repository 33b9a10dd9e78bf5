// The form that leads to a report.

// The files to check and those to check them against, as {name, file}.
const chosenFiles = [];
const chosenSources = [];
const chosenStarters = [];
let shownReport = null;  // {before, data, after, controller, switches}

// Keeps in `files`, and shows in `list`, what the reader gives to `input`.
function collectFiles(input, list, files) {
  const draw = () => redraw(
      list,
      files.map(
          (chosen, index) =>
              el('li', null, nameOf(chosen.name), el('small', null, formatBytes(chosen.file.size)),
                 button(
                     'Remove', () => remove(index),
                     {class: 'plain', 'aria-label': `Remove ${chosen.name}`}))));
  const remove = index => {
    files.splice(index, 1);
    draw();
    input.focus();
  };
  acceptFiles(input, byId('check'), added => {
    files.push(...added);
    draw();
  });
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
  const {before, data, after, switches} = shownReport;
  const saved = {...switches, off: [...switches.off]};
  const json = JSON.stringify({...data, saved}).replaceAll('<', '\\u003c');
  saveFile('similarity-report.html', 'text/html', before + json + after);
}

// Whether a chosen source is one of the files to check, perhaps by another path. A browser tells no
// more of a file than this.
const isChecked = source => chosenFiles.some(
    ({file}) => ['name', 'size', 'lastModified'].every(fact => file[fact] === source.file[fact]));

// The chosen sources. One that could not be read concerns every document, and each gets a warning.
async function readSources(documents, job) {
  const read = await readFiles(
      chosenSources.filter(source => !isChecked(source)), job, byId('programs').checked);
  const lost = read.skipped.map(
      message => `it was not compared with a source that could not be read: ${message}`);
  for (const one of documents) one.warnings = (one.warnings ?? []).concat(lost);
  // Or a source would pass for the document of its name.
  numberRepeatedIds([...documents, ...read.documents]);
  const remarks = [
    ...read.skipped,
    ...read.warnings,
    ...chosenSources.filter(isChecked).map(
        ({name}) => `${name}: it is being checked, and so is no source for itself`),
  ];
  if (remarks.length) tell('notice', 'Noted while reading the sources:', remarks);
  return read.documents;
}

// The fields that a request on programs has besides the others.
async function readProgramOptions(job) {
  const {documents, skipped} = await readFiles(chosenStarters, job, byId('programs').checked);
  // Without a part of it, the scores would be wrong.
  const lost =
      skipped.find(message => !/: (the file is empty;|binary data|an image)/.test(message));
  if (lost) throw new Error(`The starter code could not be read: ${lost}`);
  return {
    unit: 'code',
    language: byId('language').value.trim(),
    exclusions: {templates: documents}
  };
}

// A collection that is made for programs must know it.
async function makeCollectionForPrograms(collection, job) {
  try {
    await call('CreateCollection', {collection, settings: {unit: 'code'}}, job);
  } catch (error) {
    if ((await call('GetStats', {collection}, job)).settings.unit === 'code') return;
    throw new Error(
        `The programs were not added, as the collection ${collection} is not one for programs.`);
  }
}

async function runCheck(job) {
  const text = byId('check-text').value;
  if (!chosenFiles.length && !text.trim()) throw new Error('Choose a file or paste a text first.');
  const {documents, skipped, warnings} =
      await readFiles(chosenFiles, job, byId('programs').checked);
  // Those that a document carries reach the report with it.
  const carried = [...new Set(documents.flatMap(one => one.warnings))];
  const others = warnings.filter(warning => !carried.some(one => warning.endsWith(one)));
  if (others.length) tell('notice', 'Noted while reading:', others);
  // A name of its own, or an earlier pasted text in the collection would pass for the same work.
  if (text.trim()) documents.push({id: `Text pasted ${new Date().toLocaleString('sv')}`, text});
  numberRepeatedIds(documents);
  if (!documents.length) return tell('notice', 'Nothing could be read.', skipped);
  const eachOther =
      (byId('each-other').checked || chosenSources.some(isChecked)) && documents.length > 1;
  const against = await readSources(documents, job);

  job.show(`Checking ${counted(documents.length, 'document')}`);
  const collection = currentCollection();
  const wanted = byId('use-collection').checked;
  // An empty collection is not searched, so that the report does not claim it as a source.
  const useCollection = wanted && (await call('GetStats', {collection}, job)).documents > 0;
  if (!eachOther && !against.length && !useCollection) {
    const cause = wanted ? `The collection ${collection} is empty. ` : '';
    const advice = 'Give sources, or two or more documents to compare with each other.';
    return tell('notice', cause + advice, skipped);
  }
  const request = {
    documents,
    skipped,
    against,
    collection,
    each_other: eachOther,
    use_collection: useCollection,
    submissions: byId('submissions').checked,
  };
  const programs = byId('programs').checked;
  if (programs) Object.assign(request, await readProgramOptions(job));
  openReport(await post('Report', request, job));
  if (!byId('add-after').checked) return;
  if (programs) await makeCollectionForPrograms(collection, job);
  await storeDocuments(collection, documents, job);
  await loadCollections();
}

function setUpCheck() {
  collectFiles(byId('check-files'), byId('chosen'), chosenFiles);
  collectFiles(byId('source-files'), byId('chosen-sources'), chosenSources);
  collectFiles(byId('starter-files'), byId('chosen-starters'), chosenStarters);
  byId('programs').onchange = () => byId('program-options').hidden = !byId('programs').checked;
  byId('programs').onchange();
  onSubmit('check', () => runJob(runCheck));
  byId('save-report').onclick = saveReport;
  byId('print-report').onclick = () => print();
}
