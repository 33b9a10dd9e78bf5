// Calls to the server, and how their progress and their errors are shown. The report's scripts come
// before these.

const byId = id => document.getElementById(id);

class CallError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

function explain(request) {
  if (request.status === 0) return 'The server did not answer. Check the connection and try again.';
  try {
    return JSON.parse(request.responseText).error.message;
  } catch {
    return `The server answered with error ${request.status}.`;
  }
}

// Posts `body`, a file or a message, and gives the text of the answer.
function post(path, body, {signal, onUpload} = {}) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    // Unlike fetch, it tells how far an upload is.
    const request = new XMLHttpRequest();
    request.open('POST', `v1/${path}`);
    const token = sessionStorage.getItem('token');
    if (token) request.setRequestHeader('Authorization', `Bearer ${token}`);
    if (onUpload) request.upload.onprogress = event => onUpload(event.loaded / event.total);
    const abort = () => request.abort();
    signal?.addEventListener('abort', abort);
    request.onloadend = () => {
      signal?.removeEventListener('abort', abort);
      if (request.status === 200)
        resolve(request.responseText);
      else
        reject(signal?.aborted ? signal.reason : new CallError(request.status, explain(request)));
    };
    // Pasted text may hold half of a surrogate pair, which is no Unicode.
    const mended = (_, value) =>
        typeof value === 'string' ? value.replace(/\p{Cs}/gu, '\ufffd') : value;
    request.send(body instanceof Blob ? body : JSON.stringify(body, mended));
  });
}

async function call(path, body, options) {
  return JSON.parse(await post(path, body, options));
}

// `kind` is "notice" for trouble and "remark" for the rest.
function tell(kind, text, details = []) {
  byId('messages')
      .append(
          el(`div.${kind}`, null, el('p', {dir: 'auto'}, printable(text)),
             details.length > 0 &&
                 el('ul', null,
                    details.slice(0, 100).map(line => el('li', {dir: 'auto'}, printable(line))),
                    details.length > 100 &&
                        el('li', null, `and ${formatCount(details.length - 100)} more`))));
  byId('messages').scrollIntoView({block: 'nearest'});
}

function showError(error) {
  if (error.name === 'AbortError') return tell('remark', 'Cancelled.');
  if (error.status === 401) return askForToken(error);
  // The server's messages start in lower case, or with a file's name, which must stay as it is.
  const sentence = !/^[^:]*\.\w+: /.test(error.message);
  tell(
      'notice', sentence ? error.message[0].toUpperCase() + error.message.slice(1) : error.message);
}

// Runs one job at a time, with a bar and a way to cancel. `work` gets {signal, show(text, share)}.
async function runJob(work) {
  const panel = byId('progress');
  if (!panel.hidden) return;
  const [label, bar, cancel] = panel.children;
  const controller = new AbortController();
  cancel.onclick = () => controller.abort();
  const show = (text, share) => {
    if (label.textContent !== text) label.textContent = text;
    if (Number.isFinite(share))
      bar.value = share;
    else
      bar.removeAttribute('value');
  };
  byId('messages').replaceChildren();
  show('Working…');
  panel.hidden = false;
  try {
    await work({signal: controller.signal, show});
  } catch (error) {
    showError(error);
  } finally {
    panel.hidden = true;
  }
}

// Gives whether the reader pressed the button `action`.
function ask(title, body, action) {
  const dialog = byId('question');
  const agree = event => {
    event.preventDefault();
    dialog.close('yes');
  };
  redraw(
      dialog,
      el('form', {onsubmit: agree}, el('h2', null, title), body,
         el('div.tools', null, button(action ? 'Cancel' : 'Close', () => dialog.close()),
            action && el('button.primary', null, action))));
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise(resolve => dialog.onclose = () => resolve(dialog.returnValue === 'yes'));
}
