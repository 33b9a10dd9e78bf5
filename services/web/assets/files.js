// From dropped files to documents, and from those into a collection.

const LARGEST_FILE = 136 * 2 ** 20;
const BATCH = {
  documents: 200,
  characters: 4e6
};
const MOST_COMPARED_NAMES = 1000;

function formatBytes(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

// The files in and below a dropped entry, as {name, file}.
async function filesOfEntry(entry) {
  if (entry.isFile) {
    return [
      {name: entry.fullPath.slice(1), file: await new Promise((...ends) => entry.file(...ends))}
    ];
  }
  const reader = entry.createReader();
  const files = [];
  for (let part; (part = await new Promise((...ends) => reader.readEntries(...ends))).length;) {
    for (const child of part) {
      if (!/^(\.|~\$|__MACOSX$)/.test(child.name)) files.push(...await filesOfEntry(child));
    }
  }
  return files.sort((a, b) => collator.compare(a.name, b.name));
}

// Calls `take` with the files that are chosen with `input`, or dropped while `area` shows: on the
// input's own box, or, if that is the area's first, anywhere but on another.
function acceptFiles(input, area, take) {
  const named = file => ({name: file.name, file});
  input.addEventListener('change', () => {
    take(Array.from(input.files, named));
    input.value = '';
  });
  const hover = on => input.parentElement.classList.toggle('over', on);
  const forFiles = action => event => {
    if (area.hidden || !event.dataTransfer.types.includes('Files')) return;
    const box = event.target.closest?.('.drop') ?? area.querySelector('.drop');
    if (box !== input.parentElement) return hover(false);
    event.preventDefault();
    action(event);
  };
  addEventListener('dragover', forFiles(() => hover(true)));
  addEventListener('dragleave', () => hover(false));
  addEventListener(
      'drop', forFiles(event => {
        hover(false);
        const found =
            [...event.dataTransfer.items].filter(item => item.kind === 'file').map(item => {
              const entry = item.webkitGetAsEntry();
              return entry?.isDirectory ? filesOfEntry(entry) : [named(item.getAsFile())];
            });
        Promise.all(found).then(lists => take(lists.flat()), showError);
      }));
}

// Of documents with one id, the later ones get a number, so that none hides another.
function numberRepeatedIds(documents) {
  const seen = new Set();
  for (const one of documents) {
    const {id} = one;
    for (let number = 2; seen.has(one.id); number++) one.id = `${id} (${number})`;
    seen.add(one.id);
  }
}

// Has the server read each file. Gives {documents, skipped, warnings}. Each document has its own
// warnings too.
async function readFiles(files, job, programs = false) {
  const all = {documents: [], skipped: [], warnings: []};
  const unit = programs ? '&unit=code' : '';
  for (const [index, {name, file}] of files.entries()) {
    const onUpload = share =>
        job.show(`Reading ${printable(name)}`, (index + share) / files.length);
    onUpload(0);
    try {
      if (file.size > LARGEST_FILE) throw new CallError(400, 'it is over 136 MiB, the limit here');
      const found =
          await call(`Extract?file=${encodeURIComponent(name)}${unit}`, file, {...job, onUpload});
      if (!found.documents.length && !found.skipped.length)
        throw new CallError(400, 'it holds no document');
      for (const list of Object.keys(all)) all[list].push(...found[list]);
    } catch (error) {
      if (error.status !== 400) throw error;
      all.skipped.push(
          error.message.startsWith(name) ? error.message : `${name}: ${error.message}`);
    }
  }
  return all;
}

// Throws unless the reader agrees to lose the stored texts that `documents` would replace.
async function confirmReplacing(collection, documents, job) {
  const replaced = [];
  const compared = documents.length <= MOST_COMPARED_NAMES ? documents : [];
  for (const [index, {id, text}] of compared.entries()) {
    job.show('Looking for documents of the same name', index / compared.length);
    try {
      if ((await call('GetDocument', {collection, id}, job)).text !== text) replaced.push(id);
    } catch (error) {
      if (error.status !== 404 && error.status !== 400) throw error;
    }
  }
  if (compared === documents && !replaced.length) return;
  const agreed = compared === documents ?
      await ask(
          `Replace ${counted(replaced.length, 'document')}?`,
          [
            el('p', null, 'The collection has other texts under these names:'),
            el('ul', null, replaced.map(id => el('li', null, nameOf(id))))
          ],
          'Replace') :
      await ask(
          `Add ${counted(documents.length, 'document')}?`,
          el('p', null, 'Each replaces any stored document of its name.'), 'Add');
  if (!agreed) throw new DOMException('', 'AbortError');
}

// Says what it stored, also if it is stopped part of the way.
async function storeDocuments(collection, documents, job) {
  await confirmReplacing(collection, documents, job);
  const totals = {added: 0, replaced: 0, unchanged: 0};
  const rejected = [];
  try {
    for (let start = 0, end = 0; start < documents.length; start = end) {
      let characters = 0;
      while (end < documents.length && end - start < BATCH.documents &&
             characters < BATCH.characters) {
        characters += documents[end++].text.length;
      }
      job.show(`Adding ${counted(documents.length, 'document')}`, start / documents.length);
      const answer =
          await call('PutDocuments', {collection, documents: documents.slice(start, end)}, job);
      for (const name of Object.keys(totals)) totals[name] += answer[name];
      for (const {index, reason} of answer.rejected)
        rejected.push(`${documents[start + index].id}: ${reason}`);
    }
  } finally {
    const parts = Object.entries(totals)
                      .filter(([, count]) => count > 0)
                      .map(([name, count]) => `${counted(count, 'document')} ${name}`);
    if (parts.length) tell('remark', `${parts.join(', ')} in ${collection}.`);
    if (rejected.length) tell('notice', 'Not added:', rejected);
  }
}
